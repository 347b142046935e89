"""The best average lots for a sequence."""

from collections.abc import Sequence

from planner.solve.timing.sequence import Timing
from planner.wheel import Pricing, evaluate


def average_lots(timing: Timing) -> Pricing | None:
    """The sequence's cheapest wheel at any allowed cycle, or None if it fits none."""
    problem = timing.problem
    if not problem.cycles:
        return evaluate(problem, timing.best()) if timing.fits(timing.cycle_range[0]) else None
    cycles = [hours for hours in problem.cycles if timing.fits(hours)]
    if len(cycles) > 2:
        first = problem.models[0]
        built = sum(run.lot for run in timing.best().runs if run.model == first.name)
        cycles = either_side(cycles, built / first.demand_rate)
    return cheapest([evaluate(problem, timing.best(hours)) for hours in cycles])


def either_side(cycles: Sequence[float], hours: float) -> list[float]:
    ordered = sorted(cycles)
    return [c for c in ordered if c <= hours][-1:] + [c for c in ordered if c > hours][:1]


def cheapest(pricings: Sequence[Pricing | None]) -> Pricing | None:
    return min(filter(None, pricings), key=lambda pricing: pricing.cost_per_hour, default=None)
