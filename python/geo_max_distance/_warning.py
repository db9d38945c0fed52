import inspect
import warnings


class MeasureWarning(UserWarning):
    """A result is approximate or missing, or probably not what was meant."""


def warn(message: str) -> None:
    """As from the line that called this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MeasureWarning, stacklevel=level)
