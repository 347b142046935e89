"""The bound's linear program: how often each changeover happens, with no sequence.

Its columns are the changeovers an hour, and for each model its runs an hour, those of them off the wheel,
and the sums of its squared lots and squared gaps. Each round adds cuts, and each round's value is a bound.
"""

import math
import time
from collections.abc import Collection

import highspy
import numpy as np

from planner.solve.bound.gaps import GapCut, gap_cuts
from planner.solve.bound.rates import Rates
from planner.wheel import Floats, Ints, Problem

MOST_ROUNDS = 30
ARC_ROUNDS = 100_000  # rounds times changeovers: a wide line gets fewer rounds
SOLVER_SLACK = 1e-6  # given up, as a share, for HiGHS's tolerances


def lower_bound(
    problem: Problem, may_be_off: Collection[str] = (), *, one_run: bool = False, deadline: float = math.inf
) -> float:
    """No wheel with at most these models off it costs less an hour. Infinite if there is provably none."""
    program, bound = _Program(problem, Rates.of(problem, may_be_off)), problem.constant_cost
    if one_run:
        program.share_one_frequency()
    for _ in range(max(3, min(MOST_ROUNDS, ARC_ROUNDS // len(problem.models) ** 2))):
        value = program.solve(deadline - time.monotonic())
        bound = max(bound, value)
        if math.isinf(value) or not program.add_cuts():
            break
    return bound


class _Program:
    """Time is counted in a usual cycle and money in a usual cost, to suit the solver's tolerances."""

    def __init__(self, problem: Problem, rates: Rates) -> None:
        self.problem, self.rates, size = problem, rates, len(problem.models)
        self.tails, self.heads = np.nonzero(rates.arcs)
        self.runs, self.off, self.lots, self.gaps = len(self.tails) + np.arange(4 * size).reshape(4, size)
        self.busy = problem.demand_rates * problem.cycle_times
        covers = self._usual_covers()
        self.hours = float(np.exp(np.log(covers).mean()))
        self.money = float(
            problem.stock_slopes @ covers + problem.changeover_costs.mean() * (1 / covers).sum()
        )
        self.money = self.money / size or 1.0

        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("presolve", "off")
        self._add_columns()
        self._add_balances()
        for i, cover in enumerate(covers / self.hours):
            self._row([(self.gaps[i : i + 1], 1), (self.lots[i : i + 1], -1)], 0)
            for factor in 1.3 ** np.arange(-4, 7):
                self._tangent(i, cover * factor)

    def share_one_frequency(self) -> None:
        columns = self.runs[self.rates.surely_on]
        for k in range(1, len(columns)):
            self._row([(columns[k - 1 : k + 1], np.array([1.0, -1.0]))], 0, 0)

    def solve(self, seconds: float) -> float:
        """The program's value: infinite if it has no solution, and minus infinity if it was not solved."""
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(0.05, seconds))
        self.highs.run()
        status = self.highs.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            return math.inf if status == highspy.HighsModelStatus.kInfeasible else -math.inf
        value = float(self.highs.getObjectiveValue()) * self.money
        return self.rates.constant + value - SOLVER_SLACK * abs(value)

    def add_cuts(self) -> bool:
        """Cut off the last solution, if it understates any model's stock."""
        x, size = np.array(self.highs.getSolution().col_value), len(self.runs)
        runs = np.maximum(x[self.runs], 0.5 / np.maximum(x[self.lots], 1e-3))
        flows = np.zeros((size, size))
        flows[self.tails, self.heads] = x[: len(self.tails)]
        understated = np.flatnonzero((x[self.lots] * runs < 1 - 2e-5) & (self.problem.stock_slopes > 0))
        for i in understated:
            self._tangent(int(i), 1 / runs[i])
        cuts = list(gap_cuts(flows, runs, x[self.gaps], self.busy, self.busy * self.rates.surely_on))
        for cut in cuts:
            self._gap_cut(cut)
        return bool(len(understated) or cuts)

    def _usual_covers(self) -> Floats:
        problem = self.problem
        slopes = np.where(problem.stock_slopes > 0, problem.stock_slopes, np.inf)
        economic = np.sqrt(problem.changeover_costs.mean(axis=0) / slopes)
        crowded = problem.lost_hours.mean() * len(slopes) / max(1e-3, 1 - problem.load - problem.reserved)
        covers = np.minimum(np.maximum(economic, crowded / 2), problem.max_covers)
        usual: Floats = np.maximum(covers, problem.min_covers)
        return usual

    def _add_columns(self) -> None:
        problem, rates, demand = self.problem, self.rates, self.problem.demand_rates
        costs = np.zeros(self.gaps[-1] + 1)
        costs[: len(self.tails)] = rates.arc_costs[self.tails, self.heads] / self.hours
        costs[self.off] = rates.off_costs / self.hours
        costs[self.lots] = demand * problem.part_holding_costs * self.busy / 2 * self.hours
        costs[self.gaps] = demand * problem.holding_costs * np.maximum(0, 1 - self.busy) / 2 * self.hours
        lower, upper = np.zeros(len(costs)), np.full(len(costs), np.inf)
        lower[self.runs] = (
            np.maximum(demand / problem.max_lots, rates.surely_on / problem.longest_cycle) * self.hours
        )
        upper[self.runs] = demand / problem.min_lots * self.hours
        upper[self.off[rates.surely_on]] = 0
        self.highs.addVars(len(costs), lower, upper)
        self.highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs / self.money)

    def _add_balances(self) -> None:
        """Each run on the wheel has a changeover in and one out, and all changeovers fit the spare time."""
        for i in range(len(self.runs)):
            for ends in (self.tails, self.heads):
                arcs = np.flatnonzero(ends == i)
                self._row([(arcs, 1), (self.off[i : i + 1], 1), (self.runs[i : i + 1], -1)], 0, 0)
        lost = self.problem.lost_hours[self.tails, self.heads]
        terms = [(np.arange(len(lost)), lost / self.hours), (self.off, self.rates.off_hours / self.hours)]
        self._row(list(terms), -math.inf, 1 - self.problem.load - self.problem.reserved)

    def _tangent(self, model: int, cover: float) -> None:
        """Even lots have the least sum of squares, `1 / runs`; this is its tangent."""
        self._row([(self.lots[model : model + 1], 1 / cover), (self.runs[model : model + 1], cover)], 2)

    def _gap_cut(self, cut: GapCut) -> None:
        # The rest is left as often as the set. Count by the smaller: its runs, less the changeovers in it.
        side = cut.inside if 2 * cut.inside.sum() <= len(cut.inside) else ~cut.inside
        weights = np.zeros(self.gaps[-1] + 1)
        weights[np.flatnonzero(side[self.tails] & side[self.heads])] = -cut.per_exit
        weights[self.runs[side]], weights[self.off[side]] = cut.per_exit, -cut.per_exit
        weights[self.off[cut.model]] += cut.per_exit
        weights[self.runs[cut.model]] += cut.per_run
        weights[self.gaps[cut.model]] = 1
        used = np.flatnonzero(weights)
        self._row([(used, weights[used] / cut.level)], 1)

    def _row(self, terms: list[tuple[Ints, Floats | float]], least: float, most: float = math.inf) -> None:
        columns = np.concatenate([own for own, _ in terms]).astype(np.int32)
        weights = np.concatenate([np.full(len(own), weight, dtype=np.float64) for own, weight in terms])
        self.highs.addRow(least, most, len(columns), columns, weights)
