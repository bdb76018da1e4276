"""An instance, as a view of the program's JSON."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._program import expect
from ._values import FilePath


class Instance:
    """A shop with all its rules. `read` makes one, and its keywords make a changed copy.

    Lists are by job and then by step, or by machine. Times are int, or float if they have decimals.
    """

    def __init__(self, text: str) -> None:
        self._text = text
        self._fields = expect(json.loads(text), "shopgap-instance/1")

    @cached_property
    def name(self) -> str:
        return str(self._fields["name"])

    @cached_property
    def shop(self) -> str:
        """The kind: flow, job or open. A hybrid flow shop counts as a job shop."""
        return str(self._fields["shop"])

    @cached_property
    def objective(self) -> str:
        return str(self._fields["objective"])

    @cached_property
    def levels(self) -> int:
        return int(self._fields["levels"])

    @cached_property
    def factories(self) -> int:
        return int(self._fields.get("factories", 1))

    @cached_property
    def no_swaps(self) -> bool:
        return not self._fields.get("swaps", True)

    @cached_property
    def jobs(self) -> int:
        return len(self._fields["jobs"])

    @cached_property
    def machines(self) -> int:
        return len(self._fields["machines"])

    @cached_property
    def job_names(self) -> list[str]:
        return self._column("jobs", "name")

    @cached_property
    def machine_names(self) -> list[str]:
        return self._column("machines", "name")

    @cached_property
    def options(self) -> list[list[list[tuple[int, float]]]]:
        """options[job][step] has a pair (machine, duration) for each machine that can do the step."""
        return [
            [[(way["machine"], way["duration"]) for way in step.get("options", [step])] for step in steps]
            for steps in self._column("jobs", "operations")
        ]

    @cached_property
    def times(self) -> list[list[float]]:
        """times[job][step] is a duration. With a choice of machines there are only `options`."""
        return self._without_choice("duration")

    @cached_property
    def routes(self) -> list[list[int]]:
        """routes[job][step] is a machine. With a choice of machines there are only `options`."""
        return self._without_choice("machine")

    @cached_property
    def buffers(self) -> list[int | None]:
        """The places after each machine, or None if they are unlimited."""
        return self._column("machines", "buffer")

    @cached_property
    def no_wait(self) -> list[bool]:
        return self._column("jobs", "no_wait", False)

    @cached_property
    def no_idle(self) -> list[bool]:
        return self._column("machines", "no_idle", False)

    @cached_property
    def release(self) -> list[float]:
        return self._column("jobs", "release", 0)

    @cached_property
    def due(self) -> list[float | None]:
        return self._column("jobs", "due")

    @cached_property
    def weights(self) -> list[int]:
        return self._column("jobs", "weight", 1)

    @cached_property
    def setups(self) -> list[list[list[float]]]:
        """setups[machine][a][b] is the time between job a and job b, and 0 where the instance has none."""
        return [rows or [[0] * self.jobs for _ in range(self.jobs)] for rows in self._column("machines", "setups")]

    @cached_property
    def first_setups(self) -> list[list[float]]:
        """first_setups[machine][b] is the time before job b if it is the machine's first."""
        return [row or [0] * self.jobs for row in self._column("machines", "first_setups")]

    def save(self, path: FilePath) -> None:
        """Writes instance JSON, which keeps every rule."""
        Path(path).write_text(self._json(), encoding="utf-8")

    def __repr__(self) -> str:
        size = f"{self.jobs} jobs, {self.machines} machines"
        return f"<Instance {self.name!r}: {self.shop} shop, {size}, {self.objective}>"

    def _column(self, records: str, key: str, default: object = None) -> list[Any]:
        return [record.get(key, default) for record in self._fields[records]]

    def _has_options(self) -> bool:
        return any("options" in step for steps in self._column("jobs", "operations") for step in steps)

    def _without_choice(self, key: str) -> list[list[Any]]:
        if self._has_options():
            raise InputError("this shop has a choice of machines, so it has `options` in place of `times` and `routes`")
        return [[step[key] for step in steps] for steps in self._column("jobs", "operations")]

    def _json(self) -> str:
        """The text for the program. A heuristic may write in its lists, but then they are not what would be solved."""
        fresh = Instance(self._text)
        for key, value in vars(self).items():
            if not key.startswith("_") and (not hasattr(fresh, key) or getattr(fresh, key) != value):
                raise InputError(f"the instance's {key} was changed in place; shopgap.read makes a changed copy")
        return self._text
