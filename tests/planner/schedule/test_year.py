"""A quarter of the year benchmark, and checks that its plant and measures can tell a bad plan."""

import numpy as np
import pytest

from benchmarks import year_measures as measures
from benchmarks.year import Year, first_plan
from benchmarks.year_lines import round_the_clock
from benchmarks.year_plant import Order
from tests.reference import load_case


def quarter(spread):
    case = round_the_clock("L1", load_case("example-1"))
    rules = case.settings.plan.model_copy(update={"one_run": True})
    case = case._replace(settings=case.settings.model_copy(update={"plan": rules}))
    return Year(case, first_plan(case), spread, seed=1, weeks=13)


def test_with_demand_as_forecast_the_plant_settles_on_the_wheel():
    year = quarter(spread=0)
    plant, plans = year.by_planner()
    assert measures.stock_outs(plant, 500, year.end) == 0
    assert measures.cost_per_hour(plant, year.end - 1500, year.end) == pytest.approx(37.93, rel=0.05)
    assert measures.unchanged_share([each.plan for each in plans[2:]]) >= 0.95


def test_the_plant_moves_at_the_pace_of_its_slowest_unit():
    plant = quarter(spread=0).plant()
    plant.work([Order("P1", 15, 0), Order("P3", 5, 0)], until=100)
    first, second = plant.jobs
    assert first.end == pytest.approx(15 * 0.792 + 4 * 1.187)
    assert second.end == pytest.approx(first.end + 5 * 1.187)
    assert plant.stock("P3", np.array([100.0]))[0] == pytest.approx(plant.opening_stock["P3"] + 5 - 10)


def test_a_plant_that_builds_nothing_runs_out():
    plant = quarter(spread=0.25).plant()
    assert measures.stock_outs(plant, 0, 1000) == 4
    assert measures.fill_rate(plant, 500, 1000) == pytest.approx(0)
