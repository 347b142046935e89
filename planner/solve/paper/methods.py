"""What each of the paper's methods accepts, and its answer as a wheel that can be run."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planner.solve.one_run import solve_one_run
from planner.solve.one_run.costs import TourCosts, to_wheel
from planner.solve.one_run.cycles import Cycles, allowed_cycles, whole_period
from planner.solve.one_run.diagnosis import check_load
from planner.solve.options import Options
from planner.solve.paper.nlp import closed_form
from planner.solve.solution import Solution
from planner.wheel import InfeasibleError, Ints, Pricing, Problem, UnsupportedError, evaluate


def solve_paper(problem: Problem, options: Options) -> Solution:
    """The wheel of `options.method`, priced exactly.

    The bound is our own solver's: the paper's objectives and its largest lot would each give a false one.
    """
    started = time.monotonic()
    check_load(problem)
    if (options.max_runs or 0) > len(problem.models):
        raise UnsupportedError(
            f"The method {options.method} runs each model once, and max_runs is {options.max_runs}. "
            "Leave max_runs out, or use the method wheel."
        )
    solution = (_solve_nlp if options.method == "nlp" else _solve_minlp)(problem, options)
    lower_bound = min(solution.lower_bound, solution.pricing.cost_per_hour)
    return replace(solution, lower_bound=lower_bound, solve_seconds=time.monotonic() - started)


def _solve_nlp(problem: Problem, options: Options) -> Solution:
    """The closed form has no sequence, so it borrows the best one, in the nearest cycle that it fits."""
    ideal, whole = closed_form(problem), options.lots == "whole"
    best = solve_one_run(problem, replace(options, lots="whole" if whole else "average"))
    order = np.array([problem.index[run.model] for run in best.pricing.runs])
    costs = TourCosts.of(problem, allowed_cycles(problem, whole=whole))
    _, cycle = costs.cycles.cheapest(ideal.cycle_hours**2, 1.0, costs.shortest_cycle(order))
    note = (
        f"The closed form gives a cycle of {ideal.cycle_hours:.4g} h. The cost is that of the nearest wheel that "
        f"can be run, with a cycle of {cycle:.4g} h. The lower bound is for wheels with one run a model."
    )
    pricing = _priced(problem, order, float(cycle), whole=whole)
    return Solution(pricing, best.lower_bound, objective=ideal.objective, notes=(note,))


def _solve_minlp(problem: Problem, options: Options) -> Solution:
    if reasons := list(_beyond_the_equations(problem, options)):
        raise UnsupportedError(
            f"The paper's equations cannot express this line: {'; '.join(reasons)}. Use the method wheel."
        )
    from planner.solve.paper.minlp import solve_minlp  # Pyomo is slow to load

    started = time.monotonic()
    best = solve_one_run(problem, replace(options, lots="whole", time_limit=options.time_limit / 2))
    largest_lot = _largest_lot(problem, options)
    seconds_left = max(1e-3, options.time_limit - (time.monotonic() - started))
    answer = solve_minlp(problem, replace(options, time_limit=seconds_left), largest_lot)
    pricing = _priced(problem, answer.order, answer.cycle, whole=True)

    notes = ["The lower bound is for wheels with one run a model and whole lots, as in the paper."]
    if (wanted := max(run.lot for run in best.pricing.runs)) > largest_lot:
        notes.append(f"The best such wheel needs a largest_lot of {wanted:g}, and it is {largest_lot}.")
    approximate = options.method == "minlp-approx"
    if approximate and problem.parts:
        notes.append("The approximate objective leaves out part stock. The cost includes it.")
    return Solution(
        pricing, best.lower_bound, objective=answer.objective if approximate else None, notes=tuple(notes)
    )


def _beyond_the_equations(problem: Problem, options: Options) -> Iterator[str]:
    for what, arcs in (
        ("changeover times", [c for c in problem.changeovers if c.time]),
        ("forbidden changeovers", [c for c in problem.changeovers if c.forbidden]),
    ):
        if arcs:
            yield f"it has {what}, such as from {arcs[0].from_model} to {arcs[0].to_model}"
    for what, names in (
        ("min_lot", [m.name for m in problem.models if (m.min_lot or 0) > problem.stations]),
        ("max_lot", [m.name for m in problem.models if m.max_lot]),
        ("lot_multiple", [m.name for m in problem.models if m.lot_multiple > 1]),
        ("place off the wheel", [m.name for m in problem.models if m.on_wheel is False]),
    ):
        if names:
            yield f"{names[0]} has a {what}"
    if problem.cycles or problem.max_cycle is not None:
        yield "its cycle is limited by cycles or max_cycle"
    if problem.reserved:
        yield "it reserves time for work off the wheel"
    if options.lots == "average":
        yield "lots is average, and they build whole lots only"
    elif whole_period(problem) == math.inf:
        yield "its demand rates give whole lots in no usable cycle"


def _largest_lot(problem: Problem, options: Options) -> int:
    """By default twice the closed form's, as the paper about takes, or twice that of the shortest cycle."""
    costs, fastest = TourCosts.of(problem, allowed_cycles(problem, whole=True)), problem.demand_rates.max()
    # Without changeover times, no sequence loses less time than that by cycle time.
    shortest = float(costs.cycles.at_least(costs.shortest_cycle(problem.cycle_times.argsort())))
    needed = round(fastest * shortest)
    if options.largest_lot is None:
        return max(2 * needed, math.ceil(2 * fastest * closed_form(problem).cycle_hours))
    if options.largest_lot < needed:
        raise InfeasibleError(
            f"largest_lot is {options.largest_lot}, and the shortest cycle with whole lots, {shortest:.6g} h, "
            f"has a lot of {needed}. Raise largest_lot to at least {needed}."
        )
    return options.largest_lot


def _priced(problem: Problem, order: Ints, cycle: float, *, whole: bool) -> Pricing:
    """This sequence in this cycle, with the idle time where it costs least."""
    tour = TourCosts.of(problem, Cycles(cycle, cycle)).price(order)
    return evaluate(problem, to_wheel(problem, replace(tour, cycle=cycle), whole=whole))
