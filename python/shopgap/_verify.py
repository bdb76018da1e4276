"""The command verify."""

from __future__ import annotations

import json
import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _frames
from ._call import TRACEBACK, Function
from ._errors import warn
from ._flags import flags
from ._host import hosting
from ._instance import Instance
from ._keywords import Rules, given
from ._lineup import lineup
from ._program import expect, run
from ._values import FilePath, refuse

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Fault:
    """One kind of fault, which showed `count` times. The other fields are those of the shrunk `instance`.

    `traceback` says where a function raised, or where it was when its time was up.
    `erratic` means that a second run did not show the fault.
    """

    kind: Literal["infeasible", "wrong-objective", "crash", "timeout", "unreadable"]
    count: int
    message: str
    instance: Instance
    traceback: str | None = field(repr=False)
    cause: str | None = field(repr=False)
    departure: str | None = field(repr=False)
    erratic: bool = field(repr=False)

    def __str__(self) -> str:
        shop = self.instance
        steps = shop.options if shop._has_options() else shop.times
        lines = [f"{self.kind}, in {self.count} of the runs: {self.message}"]
        lines += [f"{title}: {text}" for title, text in (("cause", self.cause), ("departs", self.departure)) if text]
        lines += [f"on {shop!r}", *(f"  {name}  {row}" for name, row in zip(shop.job_names, steps, strict=True))]
        return "\n".join([*lines, self.traceback or ""]).strip()


@dataclass(frozen=True)
class Findings:
    """What `verify` found. It is true exactly when there is no fault and it was not interrupted.

    The gaps are fractions over the `measured` instances: those with a feasible answer and a proven optimum.
    `worst` is a shrunk instance with a gap at least as large as `worst_gap`.
    """

    faults: list[Fault]
    instances: int
    optimal: int
    measured: int
    mean_gap: float | None
    worst_gap: float | None
    worst: Instance | None
    probes: int
    interrupted: bool
    _table: str = field(repr=False)

    def __bool__(self) -> bool:
        return not self.faults and not self.interrupted

    def to_frame(self) -> pandas.DataFrame:
        """A row for each instance, with its optimum and the heuristic's objective."""
        return _frames.from_csv(self._table, ["heuristic", "instance", "fault"])

    def __str__(self) -> str:
        lines = [f"optimal on {self.optimal} of {self.instances} instances" + ", then interrupted" * self.interrupted]
        if self.mean_gap is not None and self.worst_gap is not None:
            lines.append(f"mean gap {100 * self.mean_gap:.2f} %, worst gap {100 * self.worst_gap:.2f} %")
        return "\n\n".join(["\n".join(lines), *([f"fault: {fault}" for fault in self.faults] or ["no faults"])])

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))


def verify(
    heuristic: Function | str,
    /,
    *,
    count: int = 300,
    seed: int = 1,
    jobs: int | tuple[int, int] | range | None = None,
    machines: int | tuple[int, int] | range | None = None,
    min_time: int | None = None,
    max_time: int | None = None,
    options: int | None = None,
    setups: int | None = None,
    first_setups: bool | None = None,
    releases: float | None = None,
    weights: int | None = None,
    time_limit: float | str | None = None,
    grace: float | str | None = None,
    bound_time: float | str | None = None,
    shrink_time: float | str | None = None,
    no_shrink: bool = False,
    iterations: int | None = None,
    params: Mapping[str, float] | None = None,
    threads: int | None = None,
    dir: FilePath | None = None,
    table: FilePath | None = None,
    **rules: Unpack[Rules],
) -> Findings:
    """Tests a function, or a built-in method by name, against proven optima on small random instances.

    The function gets an Instance, and returns any answer that `check` takes. If it has parameters named `seed` and
    `time_limit`, it gets those too. The keywords are the command's flags: `options`, `setups`, `releases` and
    `weights` say how much of each to draw. No file is kept unless `dir` or `table` is given.
    """
    if not isinstance(heuristic, str) and not callable(heuristic):
        raise refuse("the heuristic", heuristic, "a function, or the name of a built-in method")
    methods = lineup(heuristic)
    if methods.functions and threads not in (None, 1):
        raise refuse("threads", threads, "1, since a function is called for one instance at a time")
    chosen = flags(count=count, seed=seed, jobs=jobs, machines=machines, min_time=min_time, max_time=max_time)
    chosen += flags(options=options, setups=setups, first_setups=first_setups, releases=releases, weights=weights)
    chosen += flags(time_limit=time_limit, grace=grace, bound_time=bound_time, shrink_time=shrink_time)
    chosen += flags(no_shrink=no_shrink, iterations=iterations, param=params, table=table, **given(rules, Rules))
    chosen += flags(method=heuristic, threads=threads) if methods.built_in else flags(threads=1)
    with tempfile.TemporaryDirectory() as scratch, hosting(methods.functions) as variables:
        chosen += flags(dir=scratch if dir is None else dir) + methods.heuristic_flags()
        output = run("verify", ["--json", "--quiet", *chosen], variables=variables, searches=True)
        if output.interrupted and output.stdout:
            warn("verify was interrupted, so its findings are not complete")
            return _findings(json.loads(output.stdout), interrupted=True)
        return _findings(output.verdict(), interrupted=False)


def _findings(document: Any, interrupted: bool) -> Findings:
    fields = expect(document, "shopgap-verify/1")
    worst = fields["heuristics"][0]["worst"]
    return Findings(
        **{key: fields[key] for key in ("instances", "optimal", "measured", "mean_gap", "worst_gap", "probes")},
        faults=[_fault(fault) for fault in fields["faults"]],
        worst=_saved(worst) if worst else None,
        interrupted=interrupted,
        _table=Path(fields["table"]).read_text(encoding="utf-8"),
    )


def _fault(fields: Any) -> Fault:
    message, *traceback = re.split(f"\n(?={re.escape(TRACEBACK)})", fields["message"], maxsplit=1)
    return Fault(
        **{key: fields.get(key) for key in ("kind", "count", "cause", "departure", "erratic")},
        message=message,
        traceback=traceback[0] if traceback else None,
        instance=_saved(fields),
    )


def _saved(case: Any) -> Instance:
    return Instance(Path(case["instance"]).read_text(encoding="utf-8"))
