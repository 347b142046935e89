"""Batches of sequences next to a given one.

Most moves cut the sequence into pieces and join them anew. Hundreds are drawn, and priced on their
changeovers alone by running totals; only the most promising are written out.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from planner.solve.repeats.estimate import Estimator, State
from planner.wheel import Floats, Ints

BATCH = 32
DRAWN = 400
Batch = tuple[Ints, Floats]  # sequences of one length, and their idle time
Piece = tuple[Ints, Ints | int]  # where it starts on the tape, and its length


class Neighbours:
    def __init__(self, estimator: Estimator, state: State, rng: np.random.Generator) -> None:
        problem, order = estimator.problem, state.order
        self.estimator, self.state, self.rng, self.runs = estimator, state, rng, len(order)
        self.counts = np.bincount(order)
        self.stock = problem.stock_slopes * state.cycle**2  # of a cycle, with one run
        self.barred = 1e4 * (abs(state.cost) * state.cycle + problem.changeover_costs.max()) + 1e-300
        arcs = problem.changeover_costs + self._time_price() * problem.lost_hours
        self.arcs = np.where(problem.allowed, arcs, self.barred)
        # Two turns of the wheel forwards and two backwards, so that any piece is a slice.
        self.tape = np.concatenate([order, order, order[::-1], order[::-1]])
        self.idle = np.concatenate([state.idle, state.idle, state.idle[::-1], state.idle[::-1]])
        self.totals = _totals(self.arcs[self.tape[:-1], self.tape[1:]])

    def draw(self, noise: float) -> Batch:
        """Sequences made by one kind of move. `noise` blurs the first choice, in cost an hour."""
        self.noise = noise * self.state.cycle
        moves: list[Callable[[], Batch]] = [self.shift] * 4 + [
            self.swap,
            self.swap,
            self.reverse,
            self.substitute,
        ]
        moves += [self.drop, self.respace, self.respace] + [self.copy] * (
            self.runs < self.estimator.most_runs
        )
        return moves[self.rng.integers(len(moves))]()

    def shift(self) -> Batch:
        """Two neighbouring stretches change places."""
        at, first, second = self._places(), self._lengths(), self._lengths()
        rest = self.runs - first - second
        return self._join([(at + first, second), (at, first), (at + first + second, rest)])

    def swap(self) -> Batch:
        """Two short stretches change places across a third."""
        at, between = self._places(), self._lengths()
        first, last = 1 + (self.rng.random((2, DRAWN)) ** 4 * 3).astype(np.intp)
        end = at + first + between + last
        pieces = [(end - last, last), (at + first, between), (at, first), (end, at + self.runs - end)]
        return self._join(list(pieces))

    def reverse(self) -> Batch:
        at, length = self._places(), self._lengths() + 1
        return self._join([(4 * self.runs - at - length, length), (at + length, self.runs - length)])

    def copy(self) -> Batch:
        """A few runs in a row get a second place."""
        source, length = self._places(), min(self._few(), self.estimator.most_runs - self.runs)
        saving = self._gained[source + length] - self._gained[source]
        return self._join([(self._places(), self.runs), (source, length)], -saving)

    def drop(self) -> Batch:
        at, length = self._places(), min(self._few(), self.runs - 1)
        return self._join([(at + length, self.runs - length)], self._lost[at + length] - self._lost[at])

    def substitute(self) -> Batch:
        """One run goes to another model."""
        at, source = self._places(), self._places()
        change = np.diff(self._lost)[at] - np.diff(self._gained)[source]
        change[self.tape[at] == self.tape[source]] = self.barred
        return self._join([(at + 1, self.runs - 1), (source, 1)], change)

    def respace(self) -> Batch:
        """One model's runs are laid out afresh at even distances, perhaps more or fewer of them."""
        problem, state, rng = self.estimator.problem, self.state, self.rng
        model = rng.integers(len(self.counts))
        had, kept = int(self.counts[model]), state.order != model
        others, idle = state.order[kept], state.idle[kept]
        wanted = (had, had, had + 1, had + 1, had - 1, had - 1, 2 * had, had // 2)[rng.integers(8)]
        count = max(1, min(wanted, len(others), self.estimator.most_runs - len(others)))
        following = np.concatenate([others[1:], others[:1]])
        detours = self.arcs[others, model] + self.arcs[model, following] - self.arcs[others, following]
        spans = (problem.demand_rates * problem.cycle_times / self.counts)[others] + idle
        spans += problem.lost_hours[others, following] / state.cycle
        times = spans.cumsum() / spans.sum()
        aims = (rng.random((BATCH // 2, 1)) + np.arange(count)) / count
        misses = (times - aims[:, :, None] + 0.5) % 1 - 0.5
        noise = self.noise * rng.random((BATCH // 2, 1, len(others)))
        after = (detours + noise + 2 * self.stock[model] * misses**2).argmin(axis=2)
        keys = np.hstack([np.broadcast_to(np.arange(len(others)), (len(after), len(others))), after + 0.5])
        source = keys.argsort(axis=1, kind="stable")
        return self._valid(np.append(others, [model] * count)[source], np.append(idle, [0] * count)[source])

    def _join(self, pieces: list[Piece], change: Floats | float = 0.0) -> Batch:
        starts, lengths = np.empty((2, len(pieces), DRAWN), dtype=np.intp)
        for k, piece in enumerate(pieces):
            starts[k], lengths[k] = piece
        lasts = starts + lengths - 1
        heads, tails = self.tape.take(starts, mode="clip"), self.tape.take(lasts, mode="clip")
        costs = self.totals.take(lasts, mode="clip") - self.totals.take(starts, mode="clip")
        costs += self.arcs[tails, np.concatenate([heads[1:], heads[:1]])]
        guess = costs.sum(axis=0) + change + self.noise * self.rng.random(DRAWN)
        guess[lengths.min(axis=0) < 1] = np.inf
        best = guess.argpartition(BATCH)[:BATCH]
        best = np.sort(best[guess[best] < np.inf])
        starts, lengths = starts.T[best].ravel(), lengths.T[best].ravel()
        source = np.repeat(starts - lengths.cumsum() + lengths, lengths) + np.arange(lengths.sum())
        source = source.reshape(len(best), -1 if len(best) else 1)
        return self._valid(self.tape.take(source), self.idle.take(source))

    def _valid(self, orders: Ints, idle: Floats) -> Batch:
        """Those rows that hold every model and no forbidden changeover."""
        following = np.concatenate([orders[:, 1:], orders[:, :1]], axis=1)
        present = np.zeros((len(orders), len(self.counts)), dtype=np.bool_)
        present[np.arange(len(orders))[:, None], orders] = True
        valid = self.estimator.problem.allowed[orders, following].all(axis=1) & present.all(axis=1)
        return orders[valid], idle[valid]

    def _time_price(self) -> float:
        """What an hour of changeover costs, where such hours set the cycle."""
        problem, order, cycle = self.estimator.problem, self.state.order, self.state.cycle
        arcs = order, np.concatenate([order[1:], order[:1]])
        if problem.lost_hours[arcs].sum() < 0.98 * self.estimator.spare * cycle:
            return 0.0
        surplus = (self.stock / self.counts).sum() - problem.changeover_costs[arcs].sum()
        return max(0.0, float(surplus / cycle / self.estimator.spare))

    @cached_property
    def _gained(self) -> Floats:
        """Running totals of the stock that one more run of each model on the tape saves."""
        return _totals((self.stock / self.counts / (self.counts + 1))[self.tape])

    @cached_property
    def _lost(self) -> Floats:
        dearer = self.stock / self.counts / np.maximum(1, self.counts - 1)
        return _totals(np.where(self.counts > 1, dearer, self.barred)[self.tape])

    def _places(self) -> Ints:
        return (self.rng.random(DRAWN) * self.runs).astype(np.intp)

    def _lengths(self) -> Ints:
        """Mostly short."""
        lengths: Ints = ((self.runs / 2 + 1) ** self.rng.random(DRAWN)).astype(np.intp)
        return lengths

    def _few(self) -> int:
        return (1, 1, 1, 2, 2, 3)[self.rng.integers(6)]


def _totals(values: Floats) -> Floats:
    return np.concatenate([[0.0], values.cumsum()])
