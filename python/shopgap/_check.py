"""The command check."""

from __future__ import annotations

import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from . import _answer, _result
from ._errors import InputError
from ._flags import flags, path
from ._keywords import Problem
from ._program import expect, run
from ._read import Source, read_to_search
from ._values import FilePath, is_path

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Violation(NamedTuple):
    rule: str
    jobs: list[int]
    machine: int | None
    time: float | None
    message: str


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true exactly when it is `valid`.

    `objective` is the true one, or None if the schedule is infeasible. `result` has all the times of a valid
    answer, unless that was a file. `cause` says why an answer may be wrong, or what is wrong with a certificate.
    """

    valid: bool
    objective: float | None
    lower_bound: float | None
    gap: float | None
    best_found: float | None
    violations: list[Violation]
    cause: str | None
    departure: str | None = field(repr=False)
    read_as: str = field(repr=False)
    result: _result.Result | None = field(repr=False)

    def __bool__(self) -> bool:
        return self.valid


def check(
    source: Source,
    answer: _answer.Answer | FilePath,
    /,
    *,
    kind: str | None = None,
    time_limit: float | str = 1,
    threads: int | None = None,
    **problem: Unpack[Problem],
) -> Verdict:
    """Checks an answer, and searches `time_limit` seconds for a bound to hold it against.

    The answer is a list of jobs, a pair (jobs, objective), a Result, a data frame of operations, or a dict with one of
    "sequence", "machine_orders", "factory_orders", "starts" and "operations", and perhaps "objective". It may also be
    the path of a schedule or a certificate; `kind` is then the flag --as. The rest is as for `read`.
    """
    instance = read_to_search(source, problem)
    options = ["--json", "--quiet", *flags(time_limit=time_limit, threads=threads)]
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder, "result.json")
        if is_path(answer):
            file = Path(path(answer, "the answer")).absolute()
        elif kind is not None:
            raise InputError("kind is for a file; in a dict, the key says which kind of answer it is")
        else:
            written = _answer.write(answer, instance)
            file, kind = Path(folder, "answer.json"), written.kind
            file.write_text(written.text, encoding="utf-8")
            options += flags(output=saved)
        options += flags(**{"as": kind})
        silenced = None if is_path(answer) else _answer.TAKEN_AS_NAMES
        output = run("check", options, ["-", str(file)], instance._json(), searches=True, silenced=silenced)
        fields = expect(output.verdict(), "shopgap-check/1")
        result = _result.parse(saved.read_text(encoding="utf-8")) if saved.exists() else None
    jobs = {name: j for j, name in enumerate(instance.job_names)}
    machines = {name: i for i, name in enumerate(instance.machine_names)}
    return Verdict(
        **{key: fields.get(key) for key in ("valid", "objective", "lower_bound", "gap", "best_found", "departure")},
        violations=[
            Violation(
                v["rule"], [jobs[name] for name in v["jobs"]], machines.get(v["machine"]), v["time"], v["message"]
            )
            for v in fields.get("violations", [])
        ],
        cause=fields.get("cause", fields.get("problem")),
        read_as=fields["read_as"],
        result=result,
    )
