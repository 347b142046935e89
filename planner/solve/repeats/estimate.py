"""A quick price for many sequences at once. It guides the search; only the evaluator's price is shown.

Each lot lasts until its model's next run. Times are shares of the cycle, and arrays have a row a sequence.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from planner.wheel import Floats, Ints, Problem

T = TypeVar("T", bound=np.generic)

IDLE_STEPS = 3
CARRIES = 3
MISFIT = 10.0  # what a sequence that fits no cycle pays, in multiples of its cost


@dataclass(frozen=True)
class State:
    """A sequence with a rough timing."""

    order: Ints
    idle: Floats  # after each run, as shares of all the idle time
    stretch: float = 1.0  # of the cycle, against the best one for even lots
    cycle: float = math.nan
    cost: float = math.inf  # without what no wheel can change
    fits: bool = False


@dataclass(frozen=True)
class Estimates:
    orders: Ints
    idle: Floats
    stretches: Floats
    cycles: Floats
    costs: Floats
    misfits: Floats

    def state(self, row: int) -> State:
        figures = float(self.stretches[row]), float(self.cycles[row]), float(self.costs[row])
        return State(self.orders[row], self.idle[row], *figures, not self.misfits[row])


@dataclass(frozen=True)
class Estimator:
    problem: Problem
    cycles: Floats  # those allowed, in order; empty allows any
    most_runs: int
    run_fee: float  # the share of the cost that a further run must save

    @cached_property
    def spare(self) -> float:
        return max(1e-12, 1 - self.problem.load - self.problem.reserved)

    def fee(self, runs: int) -> float:
        return 1 + self.run_fee * (runs - len(self.problem.models))

    def estimate(self, orders: Ints, idle: Floats, stretches: Floats) -> Estimates:
        problem, (rows, runs), size = self.problem, orders.shape, len(self.problem.models)
        arcs = orders * size + _following(orders)
        lost, changeovers = problem.lost_hours.take(arcs), problem.changeover_costs.take(arcs).sum(axis=1)
        counts = np.bincount((orders + size * np.arange(rows)[:, None]).ravel(), minlength=rows * size)
        counts = counts.reshape(rows, size)
        cycles, stretches, misfits = self._cycles(counts, changeovers, lost.sum(axis=1), stretches)

        hours, gaps = cycles[:, None], _Gaps(orders, counts)
        lost /= hours
        total_idle = np.maximum(0, 1 - problem.load - lost.sum(axis=1, keepdims=True))
        idle = idle + 1e-12
        idle *= total_idle / idle.sum(axis=1, keepdims=True)
        stock = _Stock(self, orders, hours)
        cover = gaps.settle(gaps.even, stock.busy, lost + idle)
        steps = IDLE_STEPS if total_idle.max() > 1e-4 else 1
        for _ in range(steps):
            cover = gaps.settle(cover, stock.busy, lost + idle)
            cover = stock.move_idle(gaps, cover, idle)
        cover = gaps.settle(cover, stock.busy, lost + idle)

        costs = (changeovers / cycles + stock.cost(gaps, cover, lost + idle)) * self.fee(runs)
        costs += np.abs(costs) * MISFIT * (misfits + 0.05 * (misfits > 0))
        return Estimates(orders, idle, stretches, cycles, costs, misfits)

    def _cycles(
        self, counts: Ints, changeovers: Floats, lost: Floats, stretches: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Each row's cycle, its stretch as far as the limits allow, and how badly it misses them."""
        problem = self.problem
        least, most = problem.min_covers, problem.max_covers
        shortest = np.maximum(lost / self.spare, (counts * least).max(axis=1))
        limits = np.minimum(counts * most, problem.longest_cycle)
        longest = limits.min(axis=1)
        slope = (problem.stock_slopes / counts).sum(axis=1)
        economic = np.sqrt(changeovers) / np.sqrt(slope + 1e-200)
        even = np.maximum(shortest, np.minimum(longest, economic))
        cycles = np.maximum(shortest, np.minimum(longest, even * stretches))
        stretches = cycles / even
        if len(self.cycles):
            above = np.searchsorted(self.cycles, cycles * (1 - 1e-9)).clip(0, len(self.cycles) - 1)
            up, down = self.cycles[above], self.cycles[np.maximum(above - 1, 0)]
            nearer = (up * down > cycles**2) | (up > longest * (1 + 1e-9))
            cycles = np.where(nearer & (down >= shortest * (1 - 1e-9)), down, up)
        misfits = np.maximum(0, cycles[:, None] / limits - 1 - 1e-9).sum(axis=1)
        misfits += np.maximum(0, shortest / cycles - 1 - 1e-9) + max(0, counts[0].sum() / self.most_runs - 1)
        return np.maximum(cycles, shortest), stretches, misfits


class _Gaps:
    """The way from each run to its model's next one."""

    def __init__(self, orders: Ints, counts: Ints) -> None:
        rows, runs = orders.shape
        self.places = np.arange(runs)
        first = runs * np.arange(rows)[:, None]
        by_model = ((np.sort((orders << 16 | self.places).astype(np.int32), axis=1) & 0xFFFF) + first).ravel()
        ends = counts.cumsum()
        following = np.concatenate([by_model[1:], by_model[:1]])
        following[ends - 1] = by_model[ends - counts.ravel()]
        self.next, self.previous = np.empty_like(orders), np.empty_like(orders)
        self.next.ravel()[by_model], self.previous.ravel()[following] = following, by_model
        self.wraps = (self.next <= first + self.places).astype(np.float64)
        self.even = 1 / counts.take(orders + counts.shape[1] * np.arange(rows)[:, None])

    def settle(self, cover: Floats, busy: Floats, windows: Floats) -> Floats:
        """One Jacobi step towards lots that last exactly until the next run."""
        building = busy * cover
        spans = building + windows
        opens = spans.cumsum(axis=1) - spans
        settled: Floats = (opens.take(self.next) - opens + self.wraps - building) / (1 - busy)
        return settled


class _Stock:
    """The cost of stock, given how long each run's lot lasts."""

    def __init__(self, estimator: Estimator, orders: Ints, hours: Floats) -> None:
        problem = estimator.problem
        least, most = problem.min_covers, problem.max_covers
        rates = problem.demand_rates
        self.busy = np.minimum(rates * problem.cycle_times, 1 - 1e-9).take(orders)
        self.slope = problem.stock_slopes.take(orders) * hours
        self.parts = (rates * problem.part_holding_costs / 2).take(orders) * hours
        self.draining = (problem.q / 2 * problem.holding_costs).take(orders)
        self.filling = (problem.q * problem.cycle_times).take(orders) / hours
        self.least, self.most = least.take(orders) / hours, most.take(orders) / hours
        self.early = (rates * problem.holding_costs).take(orders) * hours

    def cost(self, gaps: _Gaps, cover: Floats, slack: Floats) -> Floats:
        """A lot outside its limits is priced as the early stock that would bring it inside."""
        parts = self.parts * cover
        after = _following(parts)
        per_run = self.slope * cover**2 + self.early * self.least * _carried(
            self.least - cover, gaps.previous
        )
        if (cover > self.most).any():
            per_run += self.early * np.minimum(self.most, 1) * _carried(cover - self.most, gaps.next)
        per_run += (parts + after - self.draining) * slack + after * self.filling
        total: Floats = per_run.sum(axis=1)
        return total

    def move_idle(self, gaps: _Gaps, cover: Floats, idle: Floats) -> Floats:
        """Move idle time, in place, from where it costs most to where it costs least. Returns the covers."""
        rows, parts = np.arange(len(cover)), self.parts * cover
        longer = 2 * self.slope * cover - self.early * self.least * (cover < self.least)
        longer /= 1 - self.busy
        price = (longer - longer.take(gaps.previous)).cumsum(axis=1)
        price += parts + _following(parts) - self.draining
        taker = price.argmin(axis=1)
        price -= price[rows, taker][:, None]
        giver = (price * np.sqrt(idle)).argmax(axis=1)
        delay = (gaps.places > taker[:, None]).astype(np.float64) - (gaps.places > giver[:, None])
        change = (delay.take(gaps.next) - delay) / (1 - self.busy)
        curvature = 2 * (self.slope * change**2).sum(axis=1) + 1e-300
        moved = np.minimum(idle[rows, giver] * curvature, price[rows, giver]) / curvature
        idle[rows, giver] = np.maximum(0, idle[rows, giver] - moved)
        idle[rows, taker] += moved
        shifted: Floats = cover + moved[:, None] * change
        return shifted


def _carried(excess: Floats, source: Ints) -> Floats:
    """What a run cannot take is passed on to the model's next run in turn, for a few runs."""
    carried = np.maximum(0, excess)
    for _ in range(CARRIES if carried.any() else 0):
        carried = np.maximum(0, excess + carried.take(source))
    return carried


def _following(values: np.typing.NDArray[T]) -> np.typing.NDArray[T]:
    return np.concatenate([values[:, 1:], values[:, :1]], axis=1)
