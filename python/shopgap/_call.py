"""One call of a user's function, in a thread of its own so that it can be given up."""

import contextvars
import ctypes
import inspect
import sys
import threading
import time
import traceback
from collections.abc import Callable
from types import FrameType
from typing import Any

from . import _answer
from ._errors import InputError
from ._instance import Instance
from ._roster import NoSuchMember

Function = Callable[..., _answer.Answer]

TRACEBACK = "Traceback (most recent call last):\n"


class _Stop(BaseException):
    """Raised inside a function whose time is up. It passes through `except Exception`."""


def keywords_of(function: Function) -> set[str]:
    """Which of seed, time_limit and improved a function asks for, after its instance."""
    parameters = list(inspect.signature(function).parameters)[1:]
    return {"seed", "time_limit", "improved"}.intersection(parameters)


class Call(threading.Thread):
    """When it has ended, `reply` holds the answer or the fault, in the fields of a host's reply."""

    def __init__(self, function: Function, instance: Instance, seed: int, seconds: float, trace: str) -> None:
        # A function that cannot be stopped must not keep Python from ending.
        super().__init__(daemon=True, name="shopgap-heuristic")
        self._function, self._instance, self._trace = function, instance, trace
        offered = {"seed": seed, "time_limit": seconds, "improved": self._improved}
        self._keywords = {key: offered[key] for key in keywords_of(function)}
        self._variables = contextvars.copy_context()
        self._wanted = True
        self.reply: dict[str, Any] = {}

    def run(self) -> None:
        try:
            self.reply = self._variables.run(self._outcome)
        except _Stop:
            return

    def _outcome(self) -> dict[str, Any]:
        try:
            answer = self._function(self._instance, **self._keywords)
            # A generator's code runs only now, so this too may hang or raise.
            return self._written(answer)
        except _Stop:
            raise
        except BaseException as error:  # Even sys.exit() is a fault to report.
            summary = "".join(traceback.format_exception_only(error)).strip()
            frames = error.__traceback__.tb_next if error.__traceback__ else None
            whole = "".join(traceback.format_exception(type(error), error, frames)).strip()
            return {"fault": "crash", "message": f"{summary}\n{whole}" if TRACEBACK in whole else summary}

    def _written(self, answer: object) -> dict[str, Any]:
        try:
            written = _answer.write(answer, self._instance)
        except InputError as error:
            return {"fault": "infeasible" if isinstance(error, NoSuchMember) else "unreadable", "message": str(error)}
        return {"answer": written.text, "as": written.kind}

    def _improved(self, answer: _answer.Answer) -> None:
        line = _answer.write(answer, self._instance).text
        if self._wanted:
            with open(self._trace, "a", encoding="utf-8") as trace:
                trace.write(line + "\n")

    def where(self) -> str:
        """The stack of a function that still runs, without the frames below it."""
        frames: list[tuple[FrameType, int]] = []
        for frame, line in traceback.walk_stack(sys._current_frames().get(self.ident or 0) or sys._getframe()):
            if frame.f_code is Call._outcome.__code__:
                return TRACEBACK + "".join(traceback.StackSummary.extract(reversed(frames)).format())
            frames.append((frame, line))
        return ""

    def give_up(self) -> None:
        """Raises an exception in the function. One that sleeps or is in compiled code gets it when that returns."""
        self._wanted = False
        # It is raised several times, since a bare `except:` may swallow it.
        deadline = time.monotonic() + 0.25
        while self.where() and time.monotonic() < deadline:
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self.ident or 0), ctypes.py_object(_Stop))
            self.join(0.01)
