"""A schedule with its bound."""

from __future__ import annotations

import json
import tempfile
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _frames
from ._errors import InputError
from ._flags import flags
from ._instance import Instance
from ._program import expect, run
from ._values import FilePath, refuse, to_json

if TYPE_CHECKING:
    import pandas


class Operation(NamedTuple):
    """A job frees its machine at `leave`, which is after `end` if it was blocked."""

    job: int
    step: int
    machine: int
    start: float
    end: float
    leave: float
    factory: int


class Improvement(NamedTuple):
    seconds: float
    objective: float
    lower_bound: float
    by: str


@dataclass(frozen=True)
class Result:
    """The fields of result JSON, with indices from 0. `gap` is (objective - lower_bound) / objective.

    `sequence` is None unless the shop is a permutation flow shop, and `factory_orders` unless it has several factories.
    """

    status: Literal["optimal", "feasible"]
    objective: float
    lower_bound: float
    gap: float
    sequence: list[int] | None
    interrupted: bool
    factory_orders: list[list[int]] | None = field(repr=False)
    operations: list[Operation] = field(repr=False)
    seconds: float = field(repr=False)
    found_by: str = field(repr=False)
    proved_by: str = field(repr=False)
    bound_basis: str = field(repr=False)
    certified_bound: float = field(repr=False)
    improvements: list[Improvement] = field(repr=False)
    milp: dict[str, Any] | None = field(repr=False)
    instance: Instance = field(repr=False)
    _text: str = field(repr=False)

    def to_frame(self) -> pandas.DataFrame:
        """A row for each operation, with its job and its machine by name."""
        jobs, machines = self.instance.job_names, self.instance.machine_names
        records = [op._asdict() | {"job": jobs[op.job], "machine": machines[op.machine]} for op in self.operations]
        frame = _frames.from_records(records)
        return frame if self.instance.factories > 1 else frame.drop(columns="factory")

    def save(self, path: FilePath) -> None:
        """Writes result JSON to a .json file, and the Gantt chart to .svg, .png, .pdf or .html."""
        suffix = Path(path).suffix.lower()
        if suffix == ".json":
            Path(path).write_text(self._text, encoding="utf-8")
        elif suffix in (".svg", ".png", ".pdf", ".html"):
            self._report(flags(output=path))
        else:
            raise refuse("the path", path, "one that ends in .json, .svg, .png, .pdf or .html")

    def _repr_svg_(self) -> str | None:
        try:
            return self._report(flags(to="svg"))
        except InputError:
            return None  # The shop is too large to draw, so the notebook shows the figures.

    def _report(self, options: list[str]) -> str:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "result.json")
            self.save(file)
            return run("report", options, [str(file)]).text()


def parse(text: str) -> Result:
    fields = expect(json.loads(text), "shopgap-result/1")
    instance = Instance(to_json(json.loads(text, parse_float=Decimal)["problem"]))
    jobs = {name: j for j, name in enumerate(instance.job_names)}
    machines = {name: i for i, name in enumerate(instance.machine_names)}
    copied = "status objective lower_bound gap interrupted seconds found_by proved_by bound_basis certified_bound"
    return Result(
        **{key: fields[key] for key in copied.split()},
        sequence=[jobs[name] for name in fields["sequence"]] if fields.get("sequence") else None,
        factory_orders=[[jobs[name] for name in order] for order in fields.get("factory_orders", [])] or None,
        operations=[
            Operation(
                job=jobs[op["job"]],
                step=op["step"] - 1,
                machine=machines[op["machine"]],
                start=op["start"],
                end=op["end"],
                leave=op["leave"],
                factory=op.get("factory", 1) - 1,
            )
            for op in fields["operations"]
        ],
        improvements=[Improvement(*(step[key] for key in Improvement._fields)) for step in fields["improvements"]],
        milp=fields.get("milp"),
        instance=instance,
        _text=text,
    )
