"""Writes an answer for the program's checker.

The program guesses whether numbers count from 0 or from 1, and which kind of answer it has. Here neither is in
doubt, so jobs and machines go by name, and the kind goes with them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from ._errors import InputError
from ._instance import Instance
from ._result import Operation, Result
from ._roster import NoSuchMember, Roster
from ._values import is_frame, is_list, is_number, is_series, items, number, refuse, to_json, whole

Answer: TypeAlias = Result | Mapping[str, Any] | Iterable[Any]

# Part of a warning about names that look like numbers. It would mislead a user who gave indices.
TAKEN_AS_NAMES = "are taken as the names of"

_FORMS = ("sequence", "machine_orders", "factory_orders", "starts", "operations")
_TIMES = ("start", "end", "leave")


@dataclass(frozen=True)
class Written:
    """JSON on one line, and its kind for the flag --as."""

    text: str
    kind: str


def write(answer: Any, instance: Instance) -> Written:
    """Raises InputError for a value that is no answer, and NoSuchMember for one with a job that does not exist."""
    fields = _fields(answer)
    claim = fields.pop("objective", None)
    if len(fields) != 1 or next(iter(fields)) not in _FORMS:
        raise InputError(f"the answer has the keys {list(fields)}, expected one of {_FORMS}, and perhaps 'objective'")
    [(form, value)] = fields.items()
    # The function under test may have written in the lists that the instance gave it.
    jobs = Roster("job", instance._column("jobs", "name"))
    machines = Roster("machine", instance._column("machines", "name"))
    body: dict[str, Any]
    if form == "sequence":
        body = {form: _order(value, jobs)}
        steps = sum(map(len, instance._column("jobs", "operations")))
        # A list of the wrong length is judged as the kind whose length is nearer.
        kind = "operation-order" if len(body[form]) > (len(jobs.names) + steps) / 2 else "job-order"
        if instance._has_options() or instance.factories > 1 or instance.shop == "open":
            needed = "factory_orders" if instance.factories > 1 else "operations"
            raise InputError(f"one sequence leaves this shop's choices open; answer with a dict that has {needed!r}")
    elif form == "starts":
        rows = [items(row, "a row of starts") for row in items(value, form)]
        body, kind = {form: [[number(time, "a start") for time in row] for row in rows]}, form
    elif form == "operations":
        records = value.to_dict("records") if is_frame(value) else items(value, form)
        rows_of_table = [_operation(record, jobs, machines, instance.factories) for record in records]
        # Under the key "operations" the program wants start times, which a list in order does not need.
        body, kind = {"schedule": rows_of_table}, "table"
    else:
        orders = [_order(order, jobs) for order in items(value, form)]
        body, kind = {form: orders}, form.replace("_", "-")
        if form == "machine_orders" and len(orders) == len(machines.names) and not all(orders):
            # The program passes over an empty list, so the others need their machines' names.
            body = {form: {name: order for name, order in zip(machines.names, orders, strict=True) if order}}
    if claim is not None:
        body["objective"] = number(claim, "the claimed objective")
    return Written(to_json(body), kind)


def _fields(answer: Any) -> dict[str, Any]:
    if isinstance(answer, Result):
        return {"operations": answer.operations, "objective": answer.objective}
    if isinstance(answer, Mapping):
        return dict(answer)
    if is_frame(answer):
        return {"operations": answer}
    if not is_list(answer):
        raise refuse("the answer", answer, "a list of jobs, a pair (jobs, objective), or a dict")
    parts = items(answer, "the answer")
    if len(parts) == 2:
        for order, claim in parts, parts[::-1]:
            if is_list(order) and is_number(claim):
                return {"sequence": order, "objective": claim}
    if any(is_list(part) or is_series(part) or isinstance(part, Mapping) for part in parts):
        raise InputError(f"the answer is a list of lists or records; put it in a dict, under one of {_FORMS[1:]}")
    return {"sequence": parts}


def _order(value: object, jobs: Roster) -> list[str]:
    return [jobs.name(job, f"item {k} of the order") for k, job in enumerate(items(value, "an order"))]


def _operation(record: Any, jobs: Roster, machines: Roster, factories: int) -> dict[str, Any]:
    if isinstance(record, Operation):
        record = record._asdict()
    elif is_list(record):
        values = items(record, "an operation")
        if len(values) not in (3, 4):
            raise refuse("an operation", record, "(job, step, machine), perhaps with its start, or a dict")
        record = dict(zip(Operation._fields, values, strict=False))
    if not isinstance(record, Mapping) or "job" not in record or not set(record) <= set(Operation._fields):
        raise refuse("an operation", record, f"a dict with 'job' and any of {Operation._fields[1:]}")
    row: dict[str, Any] = {"job": jobs.name(record["job"], "an operation's job")}
    if "step" in record:
        row["step"] = _from_one(record["step"], "an operation's step")
    if "machine" in record:
        row["machine"] = machines.name(record["machine"], "an operation's machine")
    if "factory" in record and (factories > 1 or record["factory"] != 0):
        row["factory"] = _from_one(record["factory"], "an operation's factory", factories)
    return row | {key: number(record[key], f"an operation's {key}") for key in _TIMES if key in record}


def _from_one(value: object, what: str, count: int | None = None) -> int:
    """The program counts from 1 when it sees no 0."""
    index = whole(value, what)
    if index < 0 or (count is not None and index >= count):
        raise NoSuchMember(f"{what} is {index}, which is no index from 0 in this instance")
    return index + 1
