import inspect
import warnings


class MeasureWarning(UserWarning):
    """A result is approximate or missing, or probably not what was meant."""


def is_dask_trial() -> bool:
    """Whether Dask is calling with lines that it made up, only to learn the type of the result."""
    frame = inspect.currentframe()
    while frame is not None:
        if "emulate" in frame.f_code.co_name and frame.f_globals.get("__name__", "").startswith("dask."):
            return True
        frame = frame.f_back
    return False


def warn(message: str) -> None:
    """As from the line that called this package."""
    if is_dask_trial():
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MeasureWarning, stacklevel=level)
