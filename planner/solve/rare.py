"""Which models leave the wheel, in what lots, and why."""

import math
from bisect import bisect_left
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.wheel import Floats, InfeasibleError, OffWheel, Problem, Run, Wheel
from planner.wheel.detour import detour
from planner.wheel.feasibility import off_wheel_share

TIME_SHARES = (0.9, 0.6, 0.3)  # of the spare time, for changeovers; the next is tried if no wheel fits
OFF_TIME_SHARES = (0.9, 0.5, 0.15, 0.02)  # of the spare time, for off-wheel changeovers alone, after those
MOST_WORK_OFF = 0.2  # of the line's work; a wheel that leaves out more for cost alone is no longer the plan
MAY_STAY_OFF = 0.75  # of the longest cycle; so that a borderline model does not change sides every week


def allows_off_wheel(problem: Problem) -> bool:
    return problem.max_cycle is not None or any(model.on_wheel is False for model in problem.models)


def off_wheel_choices(problem: Problem) -> Iterator[tuple[OffWheel, ...]]:
    """The best choice of off-wheel models, and then those to fall back on if no wheel fits it."""
    if not allows_off_wheel(problem):
        yield ()
        return
    seen = set()
    for choice in Rarity.of(problem).choices():
        if (key := tuple((rare.model, rare.lot) for rare in choice)) not in seen:
            seen.add(key)
            yield choice


def may_be_off(problem: Problem) -> set[str]:
    """The models that the settings allow off the wheel."""
    by_hand = {model.name for model in problem.models if model.on_wheel is False}
    if problem.max_cycle is None:
        return by_hand
    rarity = Rarity.of(problem)
    covers = rarity.covers(rarity.time_price(TIME_SHARES[0]))
    slow = rarity.open & (rarity.outlasts | (rarity.minor & (covers > MAY_STAY_OFF * rarity.longest)))
    return by_hand | {problem.models[i].name for i in np.flatnonzero(slow)}


def on_wheel_part(problem: Problem, off_wheel: Collection[OffWheel]) -> Problem:
    """The line without these models, and with their time reserved."""
    if not off_wheel:
        return problem
    off = {rare.model for rare in off_wheel}
    names = [name for name in problem.index if name not in off]
    if not names:
        raise InfeasibleError("Every model is off the wheel. Set on_wheel to true for at least one.")
    share = off_wheel_share(problem, Wheel(tuple(Run(name, 0) for name in names), tuple(off_wheel)))
    return replace(problem.only(names), reserved=problem.reserved + share)


@dataclass(frozen=True)
class Rarity:
    """Each model as if it ran on a cycle of its own, with a price on the hours that its changeovers take."""

    problem: Problem
    longest: float  # the longest allowed cycle
    open: np.typing.NDArray[np.bool_]  # whether the solver may take the model off the wheel
    off_costs: Floats  # of one run that is slotted in
    off_hours: Floats
    on_costs: Floats  # of one run at a good place on the wheel
    on_hours: Floats

    @classmethod
    def of(cls, problem: Problem) -> "Rarity":
        size = len(problem.models)
        costs, hours, is_open = np.zeros(size), np.zeros(size), np.zeros(size, dtype=np.bool_)
        for i, model in enumerate(problem.models if size > 1 else ()):
            with suppress(InfeasibleError):
                way = detour(problem, model.name, problem.index.keys() - {model.name})
                costs[i], hours[i] = way.cost, max(0.0, way.added_hours - problem.q * model.cycle_time)
                is_open[i] = model.on_wheel is None

        def cheapest_ways(matrix: Floats) -> Floats:
            usable = np.where(problem.allowed, matrix, matrix.max())
            both: Floats = (usable.min(axis=0) + usable.min(axis=1)) / 2
            return both

        longest = math.inf if problem.max_cycle is None else problem.longest_cycle
        on_costs, on_hours = cheapest_ways(problem.changeover_costs), cheapest_ways(problem.lost_hours)
        return cls(problem, longest, is_open, costs, hours, on_costs, on_hours)

    @cached_property
    def work(self) -> Floats:
        """Each model's share of the line's work."""
        return self.problem.demand_rates * self.problem.cycle_times / self.problem.load

    @cached_property
    def minor(self) -> np.typing.NDArray[np.bool_]:
        """Whether a model may leave for its cost alone. The one with the most work never does."""
        minor = self.work <= MOST_WORK_OFF
        minor[self.work.argmax()] = False
        return minor

    @cached_property
    def outlasts(self) -> np.typing.NDArray[np.bool_]:
        """Whether a model's smallest lot lasts longer than any cycle."""
        return self.problem.min_covers > self.longest * (1 + 1e-9)

    def choices(self) -> Iterator[tuple[OffWheel, ...]]:
        """Those that leave the wheel more and more time, and last the one with the fewest models off."""
        prices = self.time_prices()
        for price in prices:
            yield self.lots(self.reasons(price, for_cost=True), price)
        yield from self.larger_lots(self.reasons(max(prices), for_cost=True))
        yield self.lots(self.reasons(prices[0], for_cost=False), prices[0])

    def larger_lots(self, reasons: dict[str, str]) -> Iterator[tuple[OffWheel, ...]]:
        """For a line too full for the estimates: lots whose own changeovers take less and less of it."""
        problem, prices = self.problem, self._prices(steps=70)
        work = sum(problem.model(name).demand_rate * problem.model(name).cycle_time for name in reasons)

        def spare(price: float) -> float:
            return 1 - problem.load + work - on_wheel_part(problem, self.lots(reasons, price)).reserved

        with suppress(InfeasibleError):  # no lot size mends a choice that leaves no wheel to slot into
            for share in OFF_TIME_SHARES:
                k = bisect_left(prices, (1 - share) * (1 - problem.load - problem.reserved), key=spare)
                if k < len(prices):
                    yield self.lots(reasons, prices[k])

    def covers(self, price: float) -> Floats:
        """The hours of demand that each model's best lot covers, off the wheel."""
        return self._best_covers(self.off_costs + price * self.off_hours)

    def time_prices(self) -> list[float]:
        """Prices for an hour of changeover, which leave the wheel more and more time."""
        return [self.time_price(share) for share in TIME_SHARES]

    def time_price(self, share: float) -> float:
        """The least price of an hour at which the changeovers fit into this share of the spare time."""
        problem = self.problem
        room = share * (1 - problem.load - problem.reserved)
        by_hand = np.array([model.on_wheel is False for model in problem.models])

        def fits(price: float) -> bool:
            on = self.on_hours / self._on_covers(price)
            off = by_hand | self._cheaper_off(price)
            return float(np.where(off, self.off_hours / self.covers(price), on).sum()) <= room

        return next(filter(fits, self._prices(steps=40)), 0.0)

    def _prices(self, steps: int) -> list[float]:
        usual = float(self.problem.stock_slopes @ self.covers(0.0)) or 1.0
        return [0.0, *usual * 1.2 ** np.arange(-30, steps)]

    def reasons(self, price: float, *, for_cost: bool) -> dict[str, str]:
        """Why each model leaves the wheel, by its name."""
        problem, covers, work = self.problem, self.covers(price), self.work
        lasts = problem.min_covers
        reasons = {m.name: "Its on_wheel is set to false." for m in problem.models if m.on_wheel is False}
        limit = f"the longest allowed cycle is {self.longest:,.0f} h."
        cheaper_off, work_off = self._cheaper_off(price), 0.0
        for i in np.argsort(-covers, kind="stable"):
            name = problem.models[i].name
            if self.open[i] and self.outlasts[i]:
                reasons[name] = (
                    f"Its smallest lot, {problem.min_lots[i]:,.0f}, lasts {lasts[i]:,.0f} h, and {limit}"
                )
            elif for_cost and cheaper_off[i] and work_off + work[i] <= MOST_WORK_OFF:
                reasons[name] = f"It is worth a run only about every {covers[i]:,.0f} h, and {limit}"
            work_off += work[i] * (name in reasons)
        if len(reasons) == len(problem.models):  # a wheel needs a model: the solver will name the obstacle
            return {m.name: reasons[m.name] for m in problem.models if m.on_wheel is False}
        return reasons

    def lots(self, reasons: dict[str, str], price: float) -> tuple[OffWheel, ...]:
        """The best whole lot of each of these models, given the others on the wheel."""
        problem, costs, hours = self.problem, self.off_costs.copy(), self.off_hours.copy()
        on_wheel = problem.index.keys() - reasons.keys()
        for name in reasons if on_wheel else ():
            with suppress(InfeasibleError):  # raised again, to the user, when the time is reserved
                way, i = detour(problem, name, on_wheel), problem.index[name]
                costs[i], hours[i] = way.cost, max(0.0, way.added_hours - problem.q * problem.cycle_times[i])
        steps = np.array([model.lot_multiple for model in problem.models])
        lots = np.round(problem.demand_rates * self._best_covers(costs + price * hours) / steps) * steps
        lots = np.clip(lots, np.ceil(problem.min_lots), np.floor(problem.max_lots))
        return tuple(
            OffWheel(name, float(lots[i]), reasons[name])
            for name, i in problem.index.items()
            if name in reasons
        )

    def _best_covers(self, run_costs: Floats) -> Floats:
        problem, slopes = self.problem, self.problem.stock_slopes
        # Stock that costs nothing to hold has no best lot: the longest cycle's demand, or the least, will do.
        free = np.full(len(slopes), self.longest if self.longest < math.inf else 0, dtype=np.float64)
        best = np.sqrt(np.divide(run_costs, slopes, out=free**2, where=slopes > 0))
        return np.clip(best, problem.min_covers, problem.max_covers)

    def _on_covers(self, price: float) -> Floats:
        return np.minimum(self._best_covers(self.on_costs + price * self.on_hours), self.longest)

    def _cheaper_off(self, price: float) -> np.typing.NDArray[np.bool_]:
        slopes, off, on = self.problem.stock_slopes, self.covers(price), self._on_covers(price)
        cost_off = (self.off_costs + price * self.off_hours) / off + slopes * off
        cost_on = (self.on_costs + price * self.on_hours) / on + slopes * on
        return self.open & (self.outlasts | (self.minor & (off > self.longest) & (cost_off < cost_on)))
