"""The command report."""

from __future__ import annotations

import html
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _frames
from ._bench import runs_frame
from ._errors import warn
from ._flags import flags, path, several
from ._instance import Instance
from ._keywords import FileProblem, given
from ._program import run
from ._result import Result
from ._values import FilePath, is_frame

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Report:
    """Tables and charts. It prints as Markdown, and a notebook shows its page."""

    markdown: str = field(repr=False)
    html: str = field(repr=False)
    _table: str = field(repr=False)

    def to_frame(self) -> pandas.DataFrame:
        """The program's CSV: a row for each run."""
        return runs_frame(self._table)

    def __str__(self) -> str:
        return self.markdown

    def _repr_html_(self) -> str:
        # In a frame of its own, the page's styles leave the notebook alone.
        style = "width: 100%; height: 40em; border: 0; background: white"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


def report(
    *sources: FilePath | Result | Instance,
    runs: FilePath | pandas.DataFrame | None = None,
    reference: FilePath | pandas.DataFrame | None = None,
    output: FilePath | Iterable[FilePath] | None = None,
    only: str | Iterable[str] | None = None,
    methods: str | Iterable[str] | Mapping[str, str] | None = None,
    buffers: Iterable[Any] | None = None,
    seed: int | None = None,
    group: Literal["class", "jobs", "machines", "levels", "instance"] | None = None,
    baseline: str | Iterable[str] | None = None,
    divide_by: Literal["objective", "bound", "best"] | None = None,
    target: float | None = None,
    values: Iterable[str] | None = None,
    where: Mapping[str, str] | None = None,
    bound_time: float | str | None = None,
    threads: int | None = None,
    charts: FilePath | None = None,
    chart_format: Literal["svg", "png", "pdf"] | None = None,
    tables: FilePath | None = None,
    supplement: FilePath | None = None,
    **problem: Unpack[FileProblem],
) -> Report:
    """Makes gap tables, tests and charts from experiments, from a table of `runs`, or from one result.

    The sources are experiments, results, and the instances that `runs` names. `output` also saves the report, as .md,
    .tex, .html, .xlsx or .csv. A fault, such as a value below a proven bound, raises FaultError once that is saved.
    """
    if isinstance(methods, Mapping):
        methods = [f"{name}={label}" for name, label in methods.items()]
    options = flags(output=output, only=only, methods=methods, buffers=buffers, seed=seed, group=group, values=values)
    options += flags(baseline=baseline, divide_by=divide_by, target=target, where=where, bound_time=bound_time)
    options += flags(threads=threads, charts=charts, chart_format=chart_format, tables=tables, supplement=supplement)
    options += flags(**given(problem, FileProblem))
    with tempfile.TemporaryDirectory() as scratch:
        options += flags(runs=_table(runs, Path(scratch, "runs.csv")))
        options += flags(reference=_table(reference, Path(scratch, "reference.csv")))
        listed = [source for given_source in sources for source in several(given_source, "a source")]
        arguments = [_argument(source, Path(scratch, f"source-{k}.json")) for k, source in enumerate(listed)]
        pages = [Path(scratch, name) for name in ("report.md", "report.html", "report.csv")]
        done = run("report", ["--quiet", *options, *flags(output=pages)], arguments, searches=True)
        if done.status != 0:
            raise done.error()
        if done.interrupted:
            warn("report was interrupted, so some instances have only their quick bounds")
        return Report(*(page.read_text(encoding="utf-8") for page in pages))


def _table(table: object, file: Path) -> str | None:
    if is_frame(table):
        file.write_text(_frames.to_csv(table, missing=""), encoding="utf-8")
        return str(file)
    return None if table is None else path(table, file.stem)


def _argument(source: object, file: Path) -> str:
    if isinstance(source, Result | Instance):
        source.save(file)
        return str(file)
    return path(source, "a source")
