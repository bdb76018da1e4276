"""The command bound."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from . import _frames
from ._flags import flags
from ._keywords import Problem
from ._program import expect, run
from ._read import Source, read_to_search
from ._values import FilePath

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack


class Bound(NamedTuple):
    name: str
    value: float
    seconds: float
    basis: str
    reason: str


@dataclass(frozen=True)
class Bounds:
    """The best lower bound, and in `bounds` each one by name. `optimal` means that a schedule meets it."""

    lower_bound: float
    proved_by: str
    bound_basis: str
    certified_bound: float
    optimal: bool
    interrupted: bool
    bounds: list[Bound] = field(repr=False)

    def to_frame(self) -> pandas.DataFrame:
        """A row for each bound."""
        return _frames.from_records([each._asdict() for each in self.bounds])


def bound(
    source: Source,
    /,
    *,
    time_limit: float | str = 10,
    threads: int | None = None,
    no_search: bool = False,
    certificate: FilePath | None = None,
    memory: str | None = None,
    **problem: Unpack[Problem],
) -> Bounds:
    """Computes every lower bound that applies. The source and further keywords are as for `read`."""
    instance = read_to_search(source, problem)
    options = flags(time_limit=time_limit, threads=threads, no_search=no_search, certificate=certificate, memory=memory)
    output = run("bound", ["--json", "--quiet", *options], ["-"], instance._json(), searches=True)
    fields = expect(json.loads(output.text()), "shopgap-bounds/1")
    return Bounds(
        **{key: fields[key] for key in ("lower_bound", "proved_by", "bound_basis", "certified_bound", "optimal")},
        interrupted=output.interrupted,
        bounds=[Bound(*(each[key] for key in Bound._fields)) for each in fields["bounds"]],
    )
