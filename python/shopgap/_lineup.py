"""Names the functions and built-in methods that verify and bench are to run."""

import functools
import hashlib
import inspect
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from types import CodeType
from typing import TypeAlias

from ._call import Function, keywords_of
from ._errors import InputError
from ._flags import several
from ._values import refuse

Methods: TypeAlias = Function | str | Iterable[Function | str] | Mapping[str, Function | str]

# The program makes file names of these.
_NAME = re.compile(r"\w[\w.+-]*")


@dataclass
class Lineup:
    """Each by its label."""

    built_in: dict[str, str] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)

    def heuristic_flags(self) -> list[str]:
        return [f"--heuristic={label}={_command(function)}" for label, function in self.functions.items()]


def lineup(methods: Methods) -> Lineup:
    if isinstance(methods, Mapping):
        labelled = list(methods.items())
    else:
        labelled = [(_label(method), method) for method in several(methods, "methods")]
    if not labelled:
        raise InputError("there is no method to run")
    found = Lineup()
    for label, method in labelled:
        if label in found.built_in or label in found.functions:
            raise InputError(f"two methods are named {label!r}; a dict gives each its own name")
        if not isinstance(label, str) or not _NAME.fullmatch(label):
            raise refuse("a method's name", label, "letters, digits and _ . + -")
        if isinstance(method, str):
            found.built_in[label] = method
        else:
            _check_signature(label, method)
            found.functions[label] = method
    return found


def _label(method: object) -> str:
    if isinstance(method, str):
        return method
    name = getattr(method, "__name__", "")
    return name if _NAME.fullmatch(name) else "heuristic"


def _check_signature(label: str, function: Function) -> None:
    if not callable(function):
        raise refuse("a method", function, "a function, or the name of a built-in method")
    try:
        inspect.signature(function).bind(None, **dict.fromkeys(keywords_of(function)))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{label} must take an instance, and may take seed, time_limit and improved: {error}"
        ) from None


def _command(function: Function) -> str:
    """What an experiment stores. It changes with the code, so the runs of an edited function do not join the old."""
    digest = hashlib.sha256(_fingerprint(function).encode()).hexdigest()[:12]
    return f"(function) python:{digest}" + (" {trace}" if "improved" in keywords_of(function) else "")


def _fingerprint(value: object) -> str:
    """Text that is the same in every process, so it has no address and no order of a set."""
    if value is None or isinstance(value, int | float | str | bytes):
        return repr(value)
    if isinstance(value, frozenset):
        return str(sorted(map(_fingerprint, value)))
    if isinstance(value, tuple):
        return "(" + ",".join(map(_fingerprint, value)) + ")"
    if isinstance(value, functools.partial):
        return _fingerprint((value.func, value.args, tuple(sorted(value.keywords.items()))))
    if isinstance(value, CodeType):
        return _fingerprint((value.co_code, value.co_consts, value.co_names))
    if inspect.ismethod(value):
        return _fingerprint(value.__func__)
    if inspect.isfunction(value):
        plain = inspect.unwrap(value)
        defaults = getattr(plain, "__defaults__", None), tuple((getattr(plain, "__kwdefaults__", None) or {}).items())
        return _fingerprint((getattr(plain, "__code__", None), defaults))
    return type(value).__qualname__
