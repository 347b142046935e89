"""taktwheel inside another pipeline. What `__all__` lists is the public API, and nothing else is."""

from connector.errors import InputError, TransientError
from planner.api import RunError, check, run, show, solve
from planner.report.frames import PlanTables
from planner.wheel import InfeasibleError, UnsupportedError

__all__ = [
    "InfeasibleError",
    "InputError",
    "PlanTables",
    "RunError",
    "TransientError",
    "UnsupportedError",
    "check",
    "run",
    "show",
    "solve",
]
