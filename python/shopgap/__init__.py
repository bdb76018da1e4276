"""Checked schedules, proven lower bounds and gaps for flow shops, job shops and open shops.

    result = shopgap.solve([[31, 7, 22], [12, 45, 9]], buffer=1)  # rows are jobs
    findings = shopgap.verify(lambda instance: my_order(instance.times), buffer=1)

An integer that stands for a job, a machine, a step or a factory is always an index from 0, and a string is a name.
"""

from ._bench import Experiment, bench
from ._bound import Bounds, bound
from ._check import Verdict, check
from ._errors import Error, FaultError, InputError, ProgramError, ShopWarning
from ._instance import Instance
from ._read import read
from ._report import Report, report
from ._result import Result
from ._solve import solve
from ._verify import Fault, Findings, verify

__all__ = [
    "Bounds",
    "Error",
    "Experiment",
    "Fault",
    "FaultError",
    "Findings",
    "InputError",
    "Instance",
    "ProgramError",
    "Report",
    "Result",
    "ShopWarning",
    "Verdict",
    "bench",
    "bound",
    "check",
    "read",
    "report",
    "solve",
    "verify",
]
