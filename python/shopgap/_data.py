"""Puts names, dates, weights and setups into instance JSON. The program has no flags for these."""

from collections.abc import Mapping, Sequence
from typing import Any

from . import _frames
from ._errors import InputError
from ._roster import Roster
from ._values import Number, is_frame, is_list, is_series, items, number, refuse, whole


def put_names(document: dict[str, Any], data: Mapping[str, Any]) -> None:
    if "name" in data:
        document["name"] = _name(data["name"], "name")
    for key, records in ("job_names", document["jobs"]), ("machine_names", document["machines"]):
        if key in data:
            for record, name in zip(records, _counted(data[key], len(records), key), strict=True):
                record["name"] = _name(name, f"an item of {key}")


def put_values(document: dict[str, Any], data: Mapping[str, Any], row_labels: Sequence[object]) -> None:
    """Each keyword replaces all that the instance had of it. row_labels is the index of its data frame, if any."""
    jobs = Roster("job", [job["name"] for job in document["jobs"]], row_labels)
    machines = Roster("machine", [machine["name"] for machine in document["machines"]])
    for key, field, convert in ("release", "release", number), ("due", "due", number), ("weights", "weight", whole):
        if key in data:
            values = _for_each(data[key], jobs, key)
            _put(document["jobs"], field, [v if v is None else convert(v, f"{key}[{j}]") for j, v in enumerate(values)])
    for key, depth, convert_all in ("setups", 2, _matrix), ("first_setups", 1, _row):
        if key in data:
            values = _for_machines(data[key], depth, machines, key)
            _put(document["machines"], key, [v if v is None else convert_all(v, jobs, key) for v in values])


def _put(records: list[dict[str, Any]], field: str, values: Sequence[object]) -> None:
    for record, value in zip(records, values, strict=True):
        record.pop(field, None)
        if value is not None:
            record[field] = value


def _name(value: object, what: str) -> str:
    if not isinstance(value, str) or not value:
        raise refuse(what, value, "a name")
    return value


def _counted(values: list[Any], count: int, what: str) -> list[Any]:
    if len(values) != count:
        raise InputError(f"{what} has {len(values)} items, expected {count}")
    return values


def _for_each(value: Any, roster: Roster, what: str) -> list[Any]:
    """A list goes by position, a dict by name or index, and a series by its labels."""
    if is_series(value):
        values = value.to_numpy()
        return [values[k] for k in roster.align(value.index, what)]
    if isinstance(value, Mapping):
        by_index = {roster.index(key, f"a key of {what}"): item for key, item in value.items()}
        if len(by_index) < len(value):
            raise InputError(f"{what} has a {roster.noun} twice, by its name and by its index")
        return [by_index.get(k) for k in range(len(roster.names))]
    return _counted(items(value, what), len(roster.names), f"{what}, which is by {roster.noun},")


def _depth(value: Any) -> int:
    """How many indices lead to a number."""
    if is_frame(value) or is_series(value):
        return int(value.ndim)
    if isinstance(value, Mapping):
        return 1
    if is_list(value):
        return 1 + next((_depth(item) for item in items(value, "a list") if item is not None), 0)
    return 0


def _for_machines(value: Any, depth: int, machines: Roster, what: str) -> list[Any]:
    """A value of the given depth holds for every machine. Otherwise there is one for each."""
    value = items(value, what) if is_list(value) else value
    if not isinstance(value, Mapping) and _depth(value) == depth:
        return [value] * len(machines.names)
    return _for_each(value, machines, what)


def _row(value: Any, jobs: Roster, what: str) -> list[Number]:
    return [number(time, f"a time in {what}") for time in _for_each(value, jobs, f"a row of {what}")]


def _matrix(value: Any, jobs: Roster, what: str) -> list[list[Number]]:
    if is_frame(value):
        value = _frames.rows(value.iloc[jobs.align(value.index, what), jobs.align(value.columns, what)])
    return [_row(row, jobs, what) for row in _for_each(value, jobs, f"a matrix of {what}")]
