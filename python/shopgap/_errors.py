"""An exception for each of the program's exit statuses, and its warnings."""

import sys
import warnings
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """The base of this package's exceptions."""


class FaultError(Error):
    """The data of an experiment or a report has a fault, such as a value below a proven bound. Exit status 1."""


class InputError(Error, ValueError):
    """An instance, an answer or a keyword's value cannot be used. Exit status 2."""


class ProgramError(Error, RuntimeError):
    """Anything else, such as a missing MILP solver or a full disk. Exit status 3.

    If `solve` ended its search and then failed to save a file, `result` is what it found.
    """

    def __init__(self, message: str, result: "Result | None" = None) -> None:
        super().__init__(message)
        self.result = result


class ShopWarning(UserWarning):
    """Something was guessed, left out or cut short."""


def warn(message: str) -> None:
    """Warns at the caller's line outside this package, so that Python does not take two calls for a repeat."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, ShopWarning, stacklevel=level)
