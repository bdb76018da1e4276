"""Writes keywords as the program's flags."""

import math
import os
from collections.abc import Callable, Mapping
from typing import Any

from ._values import is_list, is_number, is_path, items, number, refuse, switch, to_json, whole


def flags(**keywords: object) -> list[str]:
    """Leaves out those that are None. A value follows "=", so it is never taken for a flag."""
    return [
        f"--{key.replace('_', '-')}={text}"
        for key, value in keywords.items()
        if value is not None
        for text in _WRITERS.get(key, _single)(value, key)
    ]


def path(value: Any, what: str) -> str:
    if not is_path(value) or not os.fspath(value):
        raise refuse(what, value, "a path")
    # To the program, "-" alone is a standard stream.
    return "./-" if os.fspath(value) == "-" else str(os.fspath(value))


def several(value: object, what: str) -> list[Any]:
    """A list's items, or a single value as the only one."""
    return items(value, what) if is_list(value) else [value]


def _word(value: object, what: str) -> str:
    if isinstance(value, str) and value:
        return value
    if not is_number(value):
        raise refuse(what, value, "a number or a word")
    return to_json(number(value, what))


def _quoted(words: list[str]) -> list[str]:
    """The program reads a list as a row of CSV."""
    return [",".join('"' + word.replace('"', '""') + '"' for word in words)]


def _single(value: object, what: str) -> list[str]:
    return [_word(value, what)]


def _switch(value: object, what: str) -> list[str]:
    return [str(switch(value, what)).lower()]


def _paths(value: object, what: str) -> list[str]:
    return [path(item, what) for item in several(value, what)]


def _repeated(value: object, what: str) -> list[str]:
    return [_word(item, what) for item in several(value, what)]


def _words(value: object, what: str) -> list[str]:
    return _quoted(_repeated(value, what))


def _counts(value: object, what: str) -> list[str]:
    return [",".join(str(whole(item, what)) for item in several(value, what))]


def _is_unlimited(value: object) -> bool:
    return value is None or (is_number(value) and value == math.inf)


def _places(value: object, what: str) -> list[str]:
    places = ["inf" if _is_unlimited(item) else _word(item, what) for item in several(value, what)]
    if not places:
        raise refuse(what, value, "a capacity, or one for each machine")
    return places


def _buffer(value: object, what: str) -> list[str]:
    return [",".join(_places(value, what))]


def _buffers(value: object, what: str) -> list[str]:
    return [",".join("/".join(_places(item, what)) for item in several(value, what))]


def _member(value: object, what: str) -> str:
    """A name, or an index as the program's position from 1. The sign keeps "+2" from being taken for the name "2"."""
    if isinstance(value, str):
        return value
    if whole(value, what) < 0:
        raise refuse(what, value, "a name, or an index from 0")
    return f"+{whole(value, what) + 1}"


def _members(value: object, what: str) -> list[str]:
    return _quoted([_member(item, f"an item of {what}") for item in items(value, what)])


def _pairs(value: object, what: str) -> list[str]:
    if not isinstance(value, Mapping):
        raise refuse(what, value, "a dict")
    return [f"{key}={','.join(_repeated(item, f'{what}[{key!r}]'))}" for key, item in value.items()]


def _headings(value: object, what: str) -> list[str]:
    # The program would count a column's position from 1.
    if not isinstance(value, Mapping) or not all(isinstance(heading, str) for heading in value.values()):
        raise refuse(what, value, "a dict whose values are headings")
    return _quoted(_pairs(value, what))


def _span(value: object, what: str) -> list[str]:
    if isinstance(value, range) and value and value.step == 1:
        return [f"{value[0]}-{value[-1]}"]
    if isinstance(value, tuple) and len(value) == 2:
        return [f"{whole(value[0], what)}-{whole(value[1], what)}"]
    return _single(value, what)


_WRITERS: dict[str, Callable[[object, str], list[str]]] = {
    **dict.fromkeys(["no_wait", "no_idle", "no_swaps", "any_order", "first_setups"], _switch),
    **dict.fromkeys(["cold", "no_search", "no_shrink", "certificates", "retry_failed"], _switch),
    **dict.fromkeys(["certificate", "checkpoint", "log", "dir", "table", "output"], _paths),
    **dict.fromkeys(["reference", "charts", "tables", "supplement"], _paths),
    **dict.fromkeys(["skip", "methods", "only", "values"], _words),
    **dict.fromkeys(["no_wait_jobs", "no_idle_machines"], _members),
    **dict.fromkeys(["param", "where"], _pairs),
    **dict.fromkeys(["jobs", "machines"], _span),
    "baseline": _repeated,
    "buffer": _buffer,
    "buffers": _buffers,
    "instance": lambda value, what: [_member(value, what)],
    "map": _headings,
    "stages": _counts,
}
