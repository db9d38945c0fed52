"""Lets Ctrl-C through while compiled code runs."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from ._native import Work

Result = TypeVar("Result")


def interruptibly(task: Callable[[Work], Result], *, is_brief: bool = False) -> Result:
    """Python handles signals only on its main thread, so that one waits while another makes the call."""
    work = Work()
    if is_brief or threading.current_thread() is not threading.main_thread():
        return task(work)
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(task(work))
        except BaseException as error:  # noqa: BLE001 (the waiting thread raises it)
            future.set_exception(error)

    try:
        threading.Thread(target=run, daemon=True).start()
        # On Windows a wait without an end cannot be interrupted.
        while not wait([future], timeout=0.1).done:
            pass
    except BaseException:
        work.stop()
        raise
    return future.result()
