"""The keywords that several functions share. Those of Rules and Reading are the program's flags of the same name."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict


class Rules(TypedDict, total=False):
    shop: Literal["flow", "job", "open"] | None
    objective: Literal["makespan", "flowtime", "completion", "tardiness", "tardy-jobs", "max-tardiness"] | None
    buffer: float | str | Iterable[float | str | None] | None
    no_wait: bool | None
    no_wait_jobs: Iterable[int | str] | None
    no_idle: bool | None
    no_idle_machines: Iterable[int | str] | None
    no_swaps: bool | None
    due_factor: float | None
    levels: int | None
    stages: int | Iterable[int] | None
    factories: int | None
    any_order: bool | None


class Reading(TypedDict, total=False):
    instance: str | int | None
    format: str | None
    map: Mapping[str, str] | None
    skip: str | Iterable[str] | None
    zeros: Literal["keep", "skip"] | None
    rows: Literal["jobs", "machines"] | None
    columns: Literal["steps", "machines", "positions"] | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None


class Data(TypedDict, total=False):
    name: str | None
    job_names: Iterable[str] | None
    machine_names: Iterable[str] | None
    routes: Iterable[Iterable[int]] | None
    release: Iterable[float | None] | Mapping[Any, float] | None
    due: Iterable[float | None] | Mapping[Any, float] | None
    weights: Iterable[int | None] | Mapping[Any, int] | None
    setups: Iterable[Any] | None
    first_setups: Iterable[Any] | None


class FileProblem(Rules, Reading, total=False):
    """For functions that take many instances."""


class Problem(Rules, Reading, Data, total=False):
    """For functions that take one instance."""


def given(keywords: Mapping[str, object], kind: type) -> dict[str, Any]:
    """The keywords that are not None. Python does not check those after **, so this does."""
    known: frozenset[str] = vars(kind)["__optional_keys__"]
    for key in keywords:
        if key not in known:
            raise TypeError(f"unexpected keyword {key!r}; those that shape the problem are {', '.join(sorted(known))}")
    return {key: value for key, value in keywords.items() if value is not None}


def among(keywords: Mapping[str, Any], kind: type) -> dict[str, Any]:
    return {key: value for key, value in keywords.items() if key in vars(kind)["__optional_keys__"]}
