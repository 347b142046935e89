"""Why no allowed cycle is long enough, in words, and the changes that would allow one."""

import math
from collections.abc import Iterator

from planner.solve.one_run.cycles import LONGEST_WHOLE_CYCLE, ROUNDING, Cycles, allowed_cycles, whole_period
from planner.wheel import Problem


def cycle_obstacles(problem: Problem, lost: float, *, whole: bool) -> Iterator[str]:
    """For a line whose quickest sequence loses `lost` hours a cycle and fits no allowed cycle."""
    step = whole_period(problem) if whole else None
    if step == math.inf:
        yield (
            f"These demand rates give whole lots in no cycle up to {LONGEST_WHOLE_CYCLE:,.0f} h. "
            "Set lots to average or auto, or round the rates."
        )
        return
    covers = problem.min_covers
    slowest = int(covers.argmax())
    for_changeovers = lost / (1 - problem.load - problem.reserved) if lost else 0.0
    needed = max(float(covers[slowest]), for_changeovers)
    longest, limit = min(_limits(problem), default=(math.inf, ""))

    if for_changeovers > longest * (1 + ROUNDING):
        yield _shortfall(problem, lost, longest, limit)
    if covers[slowest] > longest * (1 + ROUNDING):
        yield (
            f"The smallest lot of {problem.models[slowest].name} is {problem.min_lots[slowest]:g} (by the "
            f"stations, min_lot and lot_multiple) and covers {covers[slowest]:.6g} h of demand, but {limit} "
            f"allows a cycle of only {longest:.6g} h. With on_wheel set to false, it is slotted in as needed."
        )
    if step and allowed_cycles(problem, whole=False).at_least(needed) < math.inf:
        yield (
            f"Lots are whole only in a multiple of {step:.6g} h, and no such cycle is both allowed and at "
            f"least {needed:.6g} h long. Set lots to average or auto, or change the cycle."
        )
    elif needed <= longest * (1 + ROUNDING):
        yield (
            f"The line needs a cycle of at least {needed:.6g} h, {limit} allows at most {longest:.6g} h, "
            "and cycles lists none in between."
        )
    yield _remedy(problem, needed, step)


def _limits(problem: Problem) -> Iterator[tuple[float, str]]:
    if problem.cycles:
        yield max(problem.cycles), "the cycles setting"
    if problem.max_cycle is not None:
        yield problem.max_cycle, "max_cycle"
    for model, most in zip(problem.models, problem.max_lots, strict=True):
        if most < math.inf:
            yield most / model.demand_rate, f"the max_lot of {model.name}"


def _shortfall(problem: Problem, lost: float, cycle: float, limit: str) -> str:
    runs, reserved = problem.load * cycle, problem.reserved * cycle
    off_wheel = f", work off the wheel {reserved:.6g} h" if reserved else ""
    return (
        f"A cycle of {cycle:.6g} h, the longest that {limit} allows, is too short by "
        f"{runs + reserved + lost - cycle:.6g} h: the runs take {runs:.6g} h{off_wheel} and the quickest "
        f"round of changeovers, back to the first model, {lost:.6g} h."
    )


def _remedy(problem: Problem, needed: float, step: float | None) -> str:
    """All the changes that together allow the shortest cycle that would do."""
    enough = float(Cycles(0.0, math.inf, step).at_least(needed)) if step else _round_up(needed)
    changes = []
    if problem.cycles:
        changes.append(f"add it to cycles (now {', '.join(f'{hours:g}' for hours in problem.cycles)})")
    if problem.max_cycle is not None and problem.max_cycle < enough * (1 - ROUNDING):
        changes.append(f"raise max_cycle from {problem.max_cycle:g} to {_round_up(enough):.10g}")
    for model, most in zip(problem.models, problem.max_lots, strict=True):
        if (lot := model.demand_rate * enough * (1 - ROUNDING)) > most:
            raised = math.ceil(lot / model.lot_multiple) * model.lot_multiple
            changes.append(f"raise the max_lot of {model.name} from {model.max_lot:g} to {raised}")
    return f"A cycle of {enough:.10g} h would be enough: {', and '.join(changes)}."


def _round_up(hours: float) -> float:
    """To six digits, so that the figure in a message is still enough when typed back in."""
    unit = 10.0 ** (math.floor(math.log10(hours)) - 5)
    return math.ceil(hours / unit * (1 - 1e-12)) * unit
