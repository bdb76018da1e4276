"""The command solve."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from . import _answer, _result
from ._errors import ProgramError
from ._flags import flags, path
from ._keywords import Problem
from ._program import run
from ._read import Source, read_to_search
from ._values import FilePath, is_path

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    source: Source,
    /,
    *,
    method: str = "auto",
    time_limit: float | str = 10,
    threads: int | None = None,
    seed: int = 1,
    iterations: int | None = None,
    params: Mapping[str, float] | None = None,
    solver: str | None = None,
    model: str | None = None,
    cold: bool | None = None,
    start: _answer.Answer | FilePath | None = None,
    certificate: FilePath | None = None,
    checkpoint: FilePath | None = None,
    log: FilePath | None = None,
    memory: str | None = None,
    **problem: Unpack[Problem],
) -> _result.Result:
    """Finds the best schedule, a proven lower bound and the gap, within `time_limit` seconds.

    The source and further keywords are as for `read`, and `start` is any answer that `check` takes.
    An interrupt ends the search, and the best result so far is returned with `interrupted` set.
    """
    instance = read_to_search(source, problem)
    options = flags(method=method, time_limit=time_limit, threads=threads, seed=seed, iterations=iterations)
    options += flags(param=params, solver=solver, model=model, cold=cold)
    options += flags(certificate=certificate, checkpoint=checkpoint, log=log, memory=memory)
    with tempfile.TemporaryDirectory() as folder:
        if is_path(start):
            options += flags(start=path(start, "start"))
        elif start is not None:
            file = Path(folder, "start.json")
            file.write_text(_answer.write(start, instance).text, encoding="utf-8")
            options += flags(start=str(file))
        silenced = None if is_path(start) else _answer.TAKEN_AS_NAMES
        output = run(
            "solve", ["--json", "--quiet", *options], ["-"], instance._json(), searches=True, silenced=silenced
        )
    if output.status != 0 and output.stdout.endswith("}\n"):
        # A file could not be saved, which is no reason to lose the search.
        raise ProgramError(output.complaint, _result.parse(output.stdout))
    return _result.parse(output.text())
