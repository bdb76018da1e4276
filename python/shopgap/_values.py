"""Turns Python's and NumPy's values into plain ones, or refuses them. `what` names the value in a message."""

import json
import math
import numbers
import os
import reprlib
import sys
from collections.abc import Iterator, KeysView, Mapping, Sequence, ValuesView
from contextlib import suppress
from decimal import Decimal
from typing import Any, TypeAlias

from ._errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]
Number: TypeAlias = int | Decimal


def refuse(what: str, value: object, expected: str) -> InputError:
    shown = f"a pandas {type(value).__name__}" if is_frame(value) or is_series(value) else reprlib.repr(value)
    return InputError(f"{what} is {shown}, expected {expected}")


def is_instance_of(value: object, package: str, name: str) -> bool:
    """isinstance for a package that need not be installed."""
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def is_frame(value: object) -> bool:
    return is_instance_of(value, "pandas", "DataFrame")


def is_series(value: object) -> bool:
    return is_instance_of(value, "pandas", "Series")


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_number(value: object) -> bool:
    # NumPy counts a span of time as an integer, but its unit would be lost.
    return (
        isinstance(value, numbers.Real | Decimal)
        and not isinstance(value, bool)
        and not is_instance_of(value, "numpy", "timedelta64")
    )


def is_list(value: Any) -> bool:
    """Whether a value has an order and no labels. A set lacks the first, and a series has the second."""
    if isinstance(value, Sequence | Iterator | KeysView | ValuesView):
        return not isinstance(value, str | bytes)
    return (is_instance_of(value, "numpy", "ndarray") or is_instance_of(value, "pandas", "Index")) and value.ndim > 0


def items(value: Any, what: str) -> list[Any]:
    if not is_list(value):
        raise refuse(what, value, "a list or an array")
    # The rows of a numpy.matrix are matrices again.
    return list(value.A if is_instance_of(value, "numpy", "matrix") else value)


def number(value: Any, what: str) -> Number:
    """A number as it prints, so that 0.1 is a tenth in any precision."""
    if type(value) is int:
        return value
    if not is_number(value) or not math.isfinite(value):
        raise refuse(what, value, "a finite number")
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        exact = Decimal(int(value.numerator)) / int(value.denominator)
    else:
        exact = Decimal(str(value))
    return int(exact) if exact == int(exact) else exact


def whole(value: object, what: str) -> int:
    exact = number(value, what) if is_number(value) else None
    if not isinstance(exact, int):
        raise refuse(what, value, "a whole number")
    return exact


def switch(value: object, what: str) -> bool:
    if not isinstance(value, bool) and not is_instance_of(value, "numpy", "bool_"):
        raise refuse(what, value, "True or False")
    return bool(value)


def to_json(value: object) -> str:
    """json.dumps for NumPy's values too, and for a Decimal, which keeps all its digits."""
    with suppress(TypeError, ValueError):  # Plain values, as most are, go many times faster this way.
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{to_json(str(key))}: {to_json(item)}" for key, item in value.items()) + "}"
    if is_list(value):
        return "[" + ", ".join(map(to_json, items(value, "a list"))) + "]"
    return format(Decimal(number(value, "a value")), "f")
