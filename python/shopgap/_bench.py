"""The command bench."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _frames
from ._answer import TAKEN_AS_NAMES
from ._errors import InputError, warn
from ._flags import flags, path
from ._host import hosting
from ._instance import Instance
from ._keywords import FileProblem, Reading, among, given
from ._lineup import Methods, lineup
from ._program import expect, run
from ._read import UNNAMED, Source, read
from ._values import FilePath, is_frame, is_list, is_path, items, refuse

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Experiment:
    """The state of an experiment's folder, in runs. It stands for that folder wherever a path is taken."""

    dir: Path
    done: int
    failed: int
    missing: int
    interrupted: bool
    failures: list[str] = field(repr=False)

    def __fspath__(self) -> str:
        return str(self.dir)

    def to_frame(self) -> pandas.DataFrame:
        """A row for each run, with its objective, its bound and its gap."""
        return runs_frame(run("report", ["--quiet", "--to=csv"], [str(self.dir)]).text())


def runs_frame(text: str) -> pandas.DataFrame:
    return _frames.from_csv(text, ["instance", "buffer", "method", "note", "job", "machine"])


def bench(
    instances: Source | Iterable[Source] | Mapping[str, Source],
    /,
    methods: Methods = "auto",
    *,
    dir: FilePath,
    runs: int = 1,
    seed: int = 1,
    time_limit: float | str = 10,
    bound_time: float | str | None = None,
    grace: float | str | None = None,
    buffers: Iterable[Any] | None = None,
    params: Mapping[str, float | Iterable[float]] | None = None,
    iterations: int | None = None,
    solver: str | None = None,
    model: str | None = None,
    cold: bool | None = None,
    threads: int = 1,
    parallel: int | None = None,
    certificates: bool = False,
    retry_failed: bool = False,
    memory: str | None = None,
    **problem: Unpack[FileProblem],
) -> Experiment:
    """Runs every method on every instance, with every buffer size and seed, and keeps each run in `dir`.

    `instances` is a path, a folder or a range such as "ta001-ta030"; or a list or a dict by name of what `read` takes.
    `methods` is a function as for `verify`, a built-in method's name, or a list or a dict by label of these.
    A function with a parameter `improved` gets a function to call with each better answer, for convergence curves.
    After an interrupt, the same call does the runs that are missing.
    """
    keywords, chosen = given(problem, FileProblem), lineup(methods)
    if chosen.functions and parallel not in (None, 1):
        raise refuse("parallel", parallel, "1, since a function is called for one instance at a time")
    folder = Path(path(dir, "dir")).absolute()
    options = flags(dir=folder, runs=runs, seed=seed, time_limit=time_limit, bound_time=bound_time, grace=grace)
    options += flags(buffers=buffers, param=params, iterations=iterations, solver=solver, model=model, cold=cold)
    options += flags(threads=threads, parallel=1 if chosen.functions else parallel, memory=memory)
    options += flags(certificates=certificates, retry_failed=retry_failed, **keywords)
    options += flags(methods=[f"{label}={name}" for label, name in chosen.built_in.items()] or None)
    with tempfile.TemporaryDirectory() as scratch, hosting(chosen.functions) as variables:
        arguments = _arguments(instances, keywords, scratch)
        options += ["--json", "--quiet", *chosen.heuristic_flags()]
        output = run("bench", options, arguments, variables=variables, searches=True, silenced=TAKEN_AS_NAMES)
    interrupted = output.interrupted and output.status != 0
    if interrupted:
        if not (folder / "experiment.json").exists():
            raise KeyboardInterrupt
        warn("bench was interrupted; the same call does the rest")
        output = run("bench", ["--json", "--status", *flags(dir=folder)])
    status = expect(json.loads(output.text()), "shopgap-status/1")
    if status["failures"]:
        warn(f"{len(status['failures'])} failed, and are done again only with retry_failed: {status['failures'][0]}")
    return Experiment(folder, status["done"], status["failed"], status["missing"], interrupted, status["failures"])


def _arguments(instances: Any, keywords: Mapping[str, Any], scratch: str) -> list[str]:
    """A path for each instance. Those in memory are saved in the folder scratch."""
    arguments, names = [], set()
    for k, (name, source) in enumerate(_named(instances)):
        if name is None and is_path(source):
            arguments.append(path(source, "an instance"))
            continue
        for key in among(keywords, Reading):
            raise InputError(f"{key} is only for a list of paths; give it to shopgap.read for each instance")
        # The objective decides which columns of a table must be read. The program applies all rules afterwards.
        instance = read(source, name=name, objective=keywords.get("objective"), due_factor=keywords.get("due_factor"))
        if instance.name == UNNAMED:
            instance = read(instance, name=f"{UNNAMED}-{k}")
        if instance.name in names:
            raise InputError(f"two instances are named {instance.name!r}; a dict gives each its own name")
        names.add(instance.name)
        arguments.append(os.path.join(scratch, f"{k}.json"))
        instance.save(arguments[-1])
    return arguments


def _named(instances: Any) -> list[tuple[str | None, Any]]:
    if isinstance(instances, Mapping):
        return list(instances.items())
    if is_path(instances) or is_frame(instances) or isinstance(instances, Instance):
        return [(None, instances)]
    sources = items(instances, "instances")
    if sources and all(map(_looks_like_a_job, sources)):
        raise InputError("instances may be the jobs of one shop, or several shops; put them in a dict by name")
    return [(None, source) for source in sources]


def _looks_like_a_job(source: Any) -> bool:
    """A row of durations is one. So is a list of pairs, though it might be a flow shop of two machines."""
    if getattr(source, "ndim", None) == 2:
        return False
    return is_list(source) and all(not is_list(step) or len(step) == 2 for step in source)
