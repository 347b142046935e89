"""A checked wheel with its times and costs, as the evaluator returns it."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from planner.wheel.wheel import Wheel

Kind = Literal["changeover", "finished_stock", "part_stock"]
Scope = Literal["wheel", "off_wheel", "safety_stock"]
KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass(frozen=True)
class TimedRun:
    """A run in hours from the first launch. Its windows lie either side of its pure phase."""

    model: str
    lot: float
    start: float  # the first unit enters
    pure_start: float
    pure_end: float  # the next run starts
    end: float  # the last unit leaves
    idle: float
    opening_stock: float  # at `pure_start`, above the safety stock


@dataclass(frozen=True)
class Cost:
    """One row of the breakdown. A changeover belongs to the model that it launches."""

    kind: Kind
    scope: Scope
    model: str
    per_hour: float
    part: str | None = None
    from_model: str | None = None


@dataclass(frozen=True)
class Pricing:
    wheel: Wheel
    cycle_hours: float
    runs: tuple[TimedRun, ...]
    costs: tuple[Cost, ...]

    @property
    def cost_per_hour(self) -> float:
        return math.fsum(cost.per_hour for cost in self.costs)

    @property
    def by_kind(self) -> dict[Kind, float]:
        return {kind: math.fsum(c.per_hour for c in self.costs if c.kind == kind) for kind in KINDS}
