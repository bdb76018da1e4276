"""Makes an instance of whatever the user has."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _data, _frames, _matrix
from ._errors import InputError, warn
from ._flags import flags, path
from ._instance import Instance
from ._keywords import Data, Problem, Reading, Rules, among, given
from ._program import run
from ._values import FilePath, is_frame, is_path, is_series, items, to_json

if TYPE_CHECKING:
    from typing_extensions import Unpack

Source: TypeAlias = Instance | FilePath | Iterable[Any]

UNNAMED = "instance"

_COUNTED_BY = {
    "due": ("tardiness", "tardy-jobs", "max-tardiness"),
    "due_factor": ("tardiness", "tardy-jobs", "max-tardiness"),
    "weights": ("flowtime", "completion", "tardiness", "tardy-jobs"),
}


def read(source: Source, /, **problem: Unpack[Problem]) -> Instance:
    """Returns the instance that `source` holds, changed as the keywords say.

    The source is a matrix of durations with a row for each job; a list of jobs, each a list of (machine, duration);
    a pandas data frame; a path; a built-in name such as "ta001"; instance JSON as a dict; or an Instance.
    """
    keywords = given(problem, Problem)
    rules, reading, data = among(keywords, Rules), among(keywords, Reading), among(keywords, Data)
    if "due" in data and "due_factor" in rules:
        raise InputError("due and due_factor both set the due dates: give only one")
    for key in data.keys() & {"job_names", "machine_names"}:
        data[key] = list(data[key]) if is_series(data[key]) else items(data[key], key)
    argument, text = "-", ""
    if is_path(source):
        argument = path(source, "the instance")
    elif is_frame(source) and _frames.has_labels(source):
        text = _frames.to_instance_csv(source)
        data.setdefault("name", UNNAMED)
    else:
        text = _as_json(source, reading, data, rules.get("levels"))
        reading = {}
    if "routes" in data:
        raise InputError("routes goes with a plain matrix of durations")
    if not data:
        return Instance(_export(argument, text, rules | reading))

    # The data goes in between two passes. The first has the rules already, since they decide how a file is read.
    # Stages wait, so that each passes its setups on to its machines. Due dates stand in for those still to come.
    early = {key: value for key, value in rules.items() if key != "stages"}
    late = {key: value for key, value in rules.items() if key in ("stages", "due_factor")}
    if "due" in data:
        early["due_factor"] = 1
    document = json.loads(_export(argument, text, early | reading), parse_float=Decimal)
    _data.put_names(document, data)
    _data.put_values(document, data, _frames.index(source) if is_frame(source) else [])
    return Instance(_export("-", to_json(document), late))


def read_to_search(source: Source, problem: Problem) -> Instance:
    """Unlike after `read`, no later call can choose an objective that counts the due dates or the weights."""
    instance = read(source, **problem)
    for key, objectives in _COUNTED_BY.items():
        if problem.get(key) is not None and instance.objective not in objectives:
            warn(f"{key} changes nothing for {instance.objective}, only for {', '.join(objectives)}")
    return instance


def _as_json(source: Any, reading: Mapping[str, Any], data: dict[str, Any], levels: object) -> str:
    """Instance JSON for a source that has no layout in doubt. It takes from data what it has used."""
    is_matrix = not isinstance(source, Instance | Mapping)
    for key in reading:
        if key != "rows" or not is_matrix:
            raise InputError(f"{key} is for reading a file, or a data frame with labels")
    if isinstance(source, Instance):
        return source._json()
    if isinstance(source, Mapping):
        if "jobs" not in source or "machines" not in source:
            raise InputError('a dict must be instance JSON, with "jobs" and "machines"')
        return to_json({"format": "shopgap-instance/1", **source, "name": source.get("name") or UNNAMED})
    table = _frames.rows(source) if is_frame(source) else source
    # With levels, the names are for fewer machines than the matrix has columns.
    machines = len(data.get("machine_names", ())) if levels is None else 0
    document = _matrix.document(table, data.pop("routes", None), reading.get("rows", "jobs"), machines)
    # The names go in at once, since a rule such as no_wait_jobs may use them.
    _data.put_names(document, {"name": UNNAMED} | {key: data.pop(key) for key in ("name", "job_names") if key in data})
    if machines:
        _data.put_names(document, {"machine_names": data.pop("machine_names")})
    return to_json(document)


def _export(argument: str, text: str, keywords: Mapping[str, object]) -> str:
    return run("export", flags(to="json", **keywords), [argument], text).text()
