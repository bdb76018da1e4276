"""Writes lists and arrays as instance JSON, so that the program has no layout to guess."""

from collections.abc import Mapping
from typing import Any

from ._errors import InputError
from ._values import Number, is_list, is_number, items, number, refuse, whole

Option = tuple[int, Number]


def document(source: Any, routes: object, rows: str, machines: int | None) -> dict[str, Any]:
    """A matrix of durations is a flow shop. With routes, or with a machine in each step, it is a job shop."""
    if not is_list(source):
        raise refuse("the instance", source, "a list of jobs, a NumPy array, a pandas data frame, a path or a name")
    if getattr(source, "ndim", 2) != 2 and source.dtype != object:
        raise InputError(f"the array has {source.ndim} dimensions, expected 2; a job shop's machines go in routes=")
    table = [items(row, f"row {j} of the instance") for j, row in enumerate(items(source, "the instance"))]
    if not table or not all(table):
        raise InputError("the instance is empty, or has an empty row")
    has_machines = is_list(table[0][0]) or isinstance(table[0][0], Mapping)
    if rows not in ("jobs", "machines") or (rows == "machines" and (has_machines or routes is not None)):
        raise refuse("rows", rows, '"jobs", or for the matrix of a flow shop "machines"')
    if has_machines and routes is not None:
        raise InputError("the steps name their machines, so there is no use for routes")
    if has_machines:
        jobs = [[_options(step, f"step {k} of job {j}") for k, step in enumerate(row)] for j, row in enumerate(table)]
    elif routes is not None:
        jobs = _routed(_durations(table), items(routes, "routes"))
    else:
        jobs = _flow(_durations(table), rows)
    return {
        "format": "shopgap-instance/1",
        "shop": "job" if has_machines or routes is not None else "flow",
        "machines": [{} for _ in range(machines or _count_machines(jobs))],
        "jobs": [{"operations": [_operation(options) for options in job]} for job in jobs],
    }


def _durations(table: list[list[Any]]) -> list[list[Number]]:
    return [[number(cell, f"the duration [{j}][{k}]") for k, cell in enumerate(row)] for j, row in enumerate(table)]


def _flow(times: list[list[Number]], rows: str) -> list[list[list[Option]]]:
    for j, row in enumerate(times):
        if len(row) != len(times[0]):
            raise InputError(
                f"row {j} has {len(row)} durations and row 0 has {len(times[0])}; "
                "if the routes differ, give routes= or pairs (machine, duration)"
            )
    by_job = zip(*times, strict=True) if rows == "machines" else times
    return [[[option] for option in enumerate(row)] for row in by_job]


def _routed(times: list[list[Number]], routes: list[Any]) -> list[list[list[Option]]]:
    table = [items(route, f"routes[{j}]") for j, route in enumerate(routes)]
    if list(map(len, table)) != list(map(len, times)):
        raise InputError("routes must have a row for each job, with a machine for each of its durations")
    return [
        [[(whole(machine, f"routes[{j}][{k}]"), times[j][k])] for k, machine in enumerate(route)]
        for j, route in enumerate(table)
    ]


def _options(step: Any, what: str) -> list[Option]:
    expected = "a pair (machine, duration), a list of such pairs, or a dict {machine: duration}"
    pairs = list(step.items()) if isinstance(step, Mapping) else items(step, what) if is_list(step) else []
    if pairs and is_number(pairs[0]):
        pairs = [pairs]
    pairs = [items(pair, what) if is_list(pair) else [] for pair in pairs]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        raise refuse(what, step, expected)
    return [(whole(i, f"the machine of {what}"), number(time, f"the duration of {what}")) for i, time in pairs]


def _count_machines(jobs: list[list[list[Option]]]) -> int:
    """A gap in the numbers most likely means that they count from 1, or that the pairs are the other way round."""
    used = {machine for job in jobs for options in job for machine, _ in options}
    unused = set(range(len(used))) - used
    if unused:
        raise InputError(
            f"no job visits machine {min(unused)}: machines count from 0, and come first in a pair; "
            "if one is really unused, list them all in machine_names"
        )
    return len(used)


def _operation(options: list[Option]) -> dict[str, Any]:
    ways = [{"machine": machine, "duration": duration} for machine, duration in options]
    return ways[0] if len(ways) == 1 else {"options": ways}
