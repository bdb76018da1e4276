"""Finds jobs or machines by index, by name or by a label of pandas."""

from collections.abc import Sequence
from typing import Any

from . import _frames
from ._errors import InputError
from ._values import refuse, whole


class NoSuchMember(InputError):
    """An index or a name that the instance lacks."""


class Roster:
    def __init__(self, noun: str, names: list[str], row_labels: Sequence[object] = ()) -> None:
        self.noun = noun
        self.names = names
        self._by_name = {name: k for k, name in enumerate(names)}
        self._row_labels = row_labels

    def index(self, value: object, what: str) -> int:
        """A string is a name and a number is an index from 0, whatever the names are."""
        if isinstance(value, str):
            if value not in self._by_name:
                raise NoSuchMember(f"{what} is {value!r}, which is no {self.noun}'s name")
            return self._by_name[value]
        index = whole(value, what)
        if not 0 <= index < len(self.names):
            raise NoSuchMember(f"{what} is {index}, but the {self.noun}s count from 0 to {len(self.names) - 1}")
        return index

    def name(self, value: object, what: str) -> str:
        return self.names[self.index(value, what)]

    def align(self, axis: Any, what: str) -> list[int]:
        """For each member, its place along an axis of pandas. Only the default labels go by position."""
        found, count = list(axis), len(self.names)
        is_default = found == list(range(count))
        # Numbers that pandas made up must not be matched with names that happen to be numbers.
        names = _frames.labels(axis) or []
        candidates: list[tuple[Sequence[object], Sequence[object]]] = [(names, self.names), (found, self._row_labels)]
        if not is_default:
            candidates.append(([str(label) for label in found], self.names))
        for have, want in candidates:
            if len(have) == len(want) == len(set(have)) == count and set(have) == set(want):
                place = {label: k for k, label in enumerate(have)}
                return [place[label] for label in want]
        if is_default:
            return list(range(count))
        raise refuse(f"the index of {what}", found, f"the {self.noun}s' names; to go by position, use .to_numpy()")
