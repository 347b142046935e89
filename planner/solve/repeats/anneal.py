"""Simulated annealing over sequences, as a race between several starts."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from planner.solve.repeats.estimate import Estimator, State
from planner.solve.repeats.moves import Neighbours
from planner.wheel import Ints

HOT, COLD = 0.2, 0.003  # temperatures, as shares of what one run costs
ROUNDS = 3  # a third of the starts go on to each next round
STRETCHED = 0.06  # the share of steps that try other cycle lengths
NOISE = 10
STEP_WORK = 60  # what a step costs whatever its size, in runs


@dataclass
class Annealer:
    estimator: Estimator
    rng: np.random.Generator
    deadline: float
    seen: dict[tuple[int, ...], float] = field(default_factory=dict)  # the estimates of sequences that fit
    cut_short: bool = False

    def race(self, starts: Iterable[Ints], work: float, hopeless: float) -> None:
        """Spend the work in equal rounds, each on the best states of the one before.

        The race ends early once no sequence with repeats has been estimated below `hopeless`.
        """
        size = len(self.estimator.problem.models)
        states = [self._stretched(State(order, np.ones(len(order))), 0.1) for order in starts]
        for _ in range(ROUNDS):
            states = [self._anneal(state, work / ROUNDS / len(states)) for state in states]
            states = sorted(states, key=lambda state: state.cost)[: math.ceil(len(states) / 3)]
            costs = (cost for order, cost in self.seen.items() if len(order) > size)
            if min(costs, default=math.inf) > hopeless:
                return

    def consider(self, orders: Ints, count: int) -> None:
        """Note the best of these sequences, all of one length."""
        for stretch in (0.8, 1.0, 1.15):
            found = self.estimator.estimate(orders, np.ones(orders.shape), np.full(len(orders), stretch))
            found = self.estimator.estimate(orders, found.idle, found.stretches)
            for row in found.costs.argsort(kind="stable")[: 2 * count]:
                self._note(found.state(row))

    def _anneal(self, state: State, work: float) -> State:
        best, near, done = state, Neighbours(self.estimator, state, self.rng), 0.0
        while done < work and not self.out_of_time(self.deadline):
            heat = HOT * (COLD / HOT) ** (done / work) * abs(best.cost) / len(state.order)
            done += STEP_WORK + len(state.order)
            moved = self._stretched(state, 0.03) if self.rng.random() < STRETCHED else self._step(near, heat)
            if moved is not state:
                state, near = moved, Neighbours(self.estimator, moved, self.rng)
                best = state if state.cost < best.cost else best
                if state.cost < best.cost + 0.01 * abs(best.cost):
                    self._note(state)
        return best

    def _step(self, near: Neighbours, heat: float) -> State:
        orders, idle = near.draw(NOISE * heat)
        if not len(orders):
            return near.state
        found = self.estimator.estimate(orders, idle, np.full(len(orders), near.state.stretch))
        row = int((found.costs - heat * self.rng.gumbel(size=len(orders))).argmin())
        accepted = found.costs[row] < near.state.cost + heat * self.rng.exponential()
        return found.state(row) if accepted else near.state

    def _stretched(self, state: State, spread: float) -> State:
        """The same sequence at the best of a few cycles near its own."""
        stretches = state.stretch * np.exp(spread * np.array([0, -1, -0.3, -0.1, 0.1, 0.3, 1, 3]))
        orders, idle = np.tile(state.order, (len(stretches), 1)), np.tile(state.idle, (len(stretches), 1))
        found = self.estimator.estimate(orders, idle, stretches)
        stretched = found.state(int(found.costs.argmin()))
        self._note(stretched)
        return stretched

    def _note(self, state: State) -> None:
        if state.fits:
            key = canonical(state.order.tolist())
            self.seen[key] = min(state.cost, self.seen.get(key, math.inf))

    def out_of_time(self, deadline: float) -> bool:
        late = time.monotonic() > deadline
        self.cut_short |= late
        return late


def canonical(order: list[int]) -> tuple[int, ...]:
    """One name for all rotations of a sequence."""
    return tuple(min(order[k:] + order[:k] for k, model in enumerate(order) if model == 0))
