"""A tour that can be run, or what is in the way of every tour and what would be enough."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planner.solve.one_run.costs import Ints, TourCosts, arcs_of
from planner.solve.one_run.cycles import LONGEST_WHOLE_CYCLE, ROUNDING, Cycles, allowed_cycles, whole_period
from planner.solve.one_run.local_search import first_tour
from planner.solve.one_run.search import ENUMERATED, Effort, search
from planner.wheel import Floats, InfeasibleError, Problem

NAMED = 5  # models in one message


def feasible_tour(problem: Problem, costs: TourCosts, effort: Effort, *, whole: bool) -> Ints:
    """Some tour that fits an allowed cycle, or `InfeasibleError`."""
    if reasons := [*_overload(problem), *_crossed_lots(problem)]:
        raise InfeasibleError(*reasons)
    order = np.arange(costs.size)
    if costs.size > ENUMERATED and costs.allowed.any():
        order = first_tour(costs).order
    if not costs.cycles.empty and costs.price(order).cost != math.inf:
        return order

    order = _permitted_tour(problem, order, effort)
    room = costs.usable * costs.cycles.high if costs.usable and not costs.cycles.empty else 0.0
    quickest, bound = search(
        TourCosts.plain(costs.windows, costs.allowed),
        order,
        replace(effort, gap=ROUNDING, good_enough=costs.overlap + room),
    )
    if not costs.cycles.empty and costs.price(quickest.order).cost != math.inf:
        return quickest.order
    reasons = list(_obstacles(problem, costs, quickest.order, whole=whole))
    if not costs.cycles.empty and bound < costs.overlap + room and not effort.seconds_left:
        reasons.append("The time limit ended the search, so a quicker sequence may fit. Raise time_limit.")
    raise InfeasibleError(*reasons)


def _overload(problem: Problem) -> Iterator[str]:
    if (load := problem.load + problem.reserved) > 1 + ROUNDING:
        yield (
            f"The line is loaded to {_percent(load)}, {_percent(load - 1)} more than its working time, before "
            f"any changeover. {_takers(problem)} Cut demand or cycle times by more than "
            f"{_percent(1 - 1 / load)}, or add more than {_percent(load - 1)} of working time."
        )


def _takers(problem: Problem) -> str:
    shares = problem.demand_rates * problem.cycle_times
    largest = np.argsort(-shares, kind="stable")
    takers = [f"{problem.models[i].name} {_percent(shares[i])}" for i in largest[:NAMED]]
    if len(rest := largest[NAMED:]):
        takers.append(f"the other {len(rest)} {_percent(shares[rest].sum())}")
    if problem.reserved:
        takers.append(f"work off the wheel {_percent(problem.reserved)}")
    return f"The time goes to {', '.join(takers)}."


def _crossed_lots(problem: Problem) -> Iterator[str]:
    for model, least, most in zip(problem.models, problem.min_lots, problem.max_lots, strict=True):
        if least > most:
            yield (
                f"{model.name} has a max_lot of {model.max_lot:g}, and the stations, min_lot and lot_multiple "
                f"make its smallest lot {least:g}. Raise max_lot to {least:g}."
            )


def _permitted_tour(problem: Problem, start: Ints, effort: Effort) -> Ints:
    """A tour without a forbidden changeover, found as the one with the fewest."""
    if problem.allowed[arcs_of(start)].all():
        return start
    counts = TourCosts.plain(1.0 - problem.allowed, ~np.eye(len(start), dtype=np.bool_))
    # Counts are whole, so a bound that is nearly one short of the best is a proof.
    tour, bound = search(counts, start, replace(effort, gap=0.5 / len(start), good_enough=0.0))
    if not tour.cost:
        return tour.order
    names = [model.name for model in problem.models]
    needed = [
        f"{names[i]} to {names[j]}"
        for i, j in zip(*arcs_of(tour.order), strict=True)
        if not problem.allowed[i, j]
    ]
    obstacle = (
        "The forbidden changeovers leave no sequence that runs each model once."
        if bound > ROUNDING
        else "No sequence without a forbidden changeover was found within time_limit, though one may exist."
    )
    raise InfeasibleError(f"{obstacle} Allowing {' and '.join(needed)} would give one.")


def _obstacles(problem: Problem, costs: TourCosts, quickest: Ints, *, whole: bool) -> Iterator[str]:
    """Each limit that keeps the cycle shorter than the least that would do."""
    lost = float(costs.lost_hours(quickest))
    if lost and not costs.usable:
        yield (
            f"The line is loaded to 100%, which leaves nothing for the {lost:.6g} h that changeovers take in "
            f"each cycle. {_takers(problem)} Cut demand or cycle times, or add working time."
        )
        return
    step = whole_period(problem) if whole else None
    if step == math.inf:
        yield (
            f"These demand rates give whole lots in no cycle up to {LONGEST_WHOLE_CYCLE:,.0f} h. "
            "Set lots to average or auto, or round the rates."
        )
        return

    covers = problem.min_lots / problem.demand_rates
    slowest, for_changeovers = int(covers.argmax()), lost / costs.usable if lost else 0.0
    needed = max(float(covers[slowest]), for_changeovers)
    enough = float(Cycles(needed, math.inf, step).at_least(needed))
    longest = allowed_cycles(problem, whole=False).high
    if longest >= needed * (1 - ROUNDING) and step:
        yield f"Lots are whole only in a multiple of {step:.6g} h, and none that fits is allowed. Set lots to average or auto."
        needed = enough
    else:
        longest = min(
            max(problem.cycles, default=math.inf), problem.max_cycle or math.inf, *_lot_covers(problem)
        )
        if for_changeovers > longest * (1 + ROUNDING):
            yield _shortfall(problem, costs, quickest, longest)
        if covers[slowest] > longest * (1 + ROUNDING):
            yield (
                f"The smallest lot of {problem.models[slowest].name}, {problem.min_lots[slowest]:g} (set by the "
                f"stations, min_lot and lot_multiple), covers {covers[slowest]:.6g} h of demand, and the cycle may "
                f"last only {longest:.6g} h."
            )
    yield _remedy(problem, enough, step)


def _shortfall(problem: Problem, costs: TourCosts, quickest: Ints, cycle: float) -> str:
    lost, runs, reserved = float(costs.lost_hours(quickest)), problem.load * cycle, problem.reserved * cycle
    off_wheel = f", work off the wheel {reserved:.6g} h" if reserved else ""
    return (
        f"A cycle of {cycle:.6g} h is too short by {runs + reserved + lost - cycle:.6g} h: the runs take "
        f"{runs:.6g} h{off_wheel} and the quickest round of changeovers, back to the first model, {lost:.6g} h."
    )


def _remedy(problem: Problem, enough: float, step: float | None) -> str:
    """All the changes that together allow a cycle of `enough` hours, or the next listed one."""
    listed = allowed_cycles(
        replace(problem, max_cycle=None, models=tuple(replace(m, max_lot=None) for m in problem.models)),
        whole=bool(step),
    )
    changes = []
    if problem.cycles and (next_listed := float(listed.at_least(enough))) < math.inf:
        enough = next_listed
    else:
        enough = enough if step else _round_up(enough)
        if problem.cycles:
            changes.append(f"add {enough:.10g} to cycles (now {', '.join(f'{c:g}' for c in problem.cycles)})")
    if problem.max_cycle and problem.max_cycle < enough * (1 - ROUNDING):
        changes.append(f"raise max_cycle from {problem.max_cycle:g} to {enough:.10g}")
    for model, cover in zip(problem.models, _lot_covers(problem), strict=True):
        if cover < enough * (1 - ROUNDING):
            multiples = math.ceil(model.demand_rate * enough / model.lot_multiple * (1 - ROUNDING))
            changes.append(
                f"raise the max_lot of {model.name} from {model.max_lot:g} to {multiples * model.lot_multiple}"
            )
    return f"A cycle of {enough:.10g} h would be enough: {', and '.join(changes)}."


def _lot_covers(problem: Problem) -> Floats:
    """The hours of demand in each model's largest lot."""
    return problem.max_lots / problem.demand_rates


def _round_up(hours: float) -> float:
    """To six digits, so that the figure in a message is still enough when typed back in."""
    unit = 10.0 ** (math.floor(math.log10(hours)) - 5)
    return math.ceil(hours / unit * (1 - 1e-12)) * unit


def _percent(share: float) -> str:
    return f"{100 * share:.4g}%"
