"""A wheel, its cost and how sure we are of it."""

from planner.report.terminal.console import PlainConsole, figure, money
from planner.solve.solution import Solution


def headline(solution: Solution, currency: str = "XXX") -> str:
    pricing = solution.pricing
    proof = "proven optimal" if solution.status == "optimal" else f"at most {solution.gap:.2%} above the best"
    return f"{money(pricing.cost_per_hour, currency)} an hour, cycle {figure(pricing.cycle_hours)} h, {proof}"


def print_runs(console: PlainConsole, solution: Solution) -> None:
    console.table(
        [">Run", "Model", ">Lot", ">Start (h)", ">End (h)", ">Idle after (h)"],
        (
            [str(k), run.model, figure(run.lot), f"{run.start:.2f}", f"{run.end:.2f}", f"{run.idle:.2f}"]
            for k, run in enumerate(solution.pricing.runs, 1)
        ),
    )
    if off_wheel := solution.pricing.wheel.off_wheel:
        console.table(
            ["Off the wheel", ">Lot", "Why"], ([o.model, figure(o.lot), o.reason] for o in off_wheel)
        )


def print_costs(console: PlainConsole, solution: Solution, hours_per_year: float | None = None) -> None:
    pricing = solution.pricing
    rows: dict[str, float] = {}
    for cost in sorted(pricing.costs, key=lambda cost: cost.scope != "wheel"):
        kind = cost.kind.replace("_", " ").capitalize()
        label = {"wheel": kind, "off_wheel": f"{kind}, off the wheel", "safety_stock": "Safety stock"}[
            cost.scope
        ]
        rows[label] = rows.get(label, 0.0) + cost.per_hour
    rows["Total"] = pricing.cost_per_hour
    periods = {">An hour": 1.0, ">A cycle": pricing.cycle_hours}
    if hours_per_year:
        periods[">A year"] = hours_per_year
    console.table(
        ["Cost", *periods],
        ([label, *(money(cost * hours) for hours in periods.values())] for label, cost in rows.items()),
    )


def print_solution(console: PlainConsole, solution: Solution) -> None:
    console.say(headline(solution), "bold")
    console.say()
    print_runs(console, solution)
    print_costs(console, solution)
    console.say(f"Lower bound: {money(solution.lower_bound)} an hour")
    if solution.one_run_cost is not None:
        saving = 1 - solution.pricing.cost_per_hour / solution.one_run_cost if solution.one_run_cost else 0
        console.say(f"With one run a model: {money(solution.one_run_cost)} an hour; this saves {saving:.1%}")
    if solution.objective is not None:
        console.say(f"The method's own objective: {money(solution.objective)}")
    for note in solution.notes:
        console.say(f"Note: {note}")
