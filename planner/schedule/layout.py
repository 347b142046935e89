"""Size and time the campaigns that follow the firm ones, for one way of joining the wheel.

Each lot lasts until its model's next turn. Larger lots delay the turns after them, which calls for larger
lots before those, so sizing and timing are repeated until no turn comes later than its lot expected.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from planner.schedule.booking import Booking
from planner.schedule.line import CRUMB
from planner.schedule.outlook import Outlook

MAX_SWEEPS = 40
SPARE_TURNS = 60  # laid out beyond the plan's end, or a cycle if that is more, so that it ends in good shape


@dataclass(frozen=True)
class Approach:
    entry: int  # the position of the first turn
    hour: float  # when the wheel would have that turn; if the line is not free by then, it hurries after it
    expedited: frozenset[str] = frozenset()  # models that may run out of turn
    patience: int = 0  # but not before so many turns have passed
    stretch: float = math.inf  # no lot exceeds the wheel's by more than this factor
    stretched: float = math.inf  # among so many first campaigns
    thrift: float = 0.02  # a turn is skipped if it needs less than this share of its lot


class Order(NamedTuple):
    model: str
    quantity: int
    due: float  # the latest hour for its pure phase
    turn: int | None  # counted from the entry


def lay_out(outlook: Outlook, approach: Approach, until: float) -> list[Booking]:
    rhythm, size = outlook.rhythm, len(outlook.rhythm.turns)
    cycles = max(0.0, max(until, outlook.free) - approach.hour) / rhythm.cycle
    turns = math.ceil(cycles * size) + max(size, SPARE_TURNS)
    shift = approach.hour - rhythm.hour(approach.entry)
    beat = [shift + rhythm.hour(approach.entry + turn) for turn in range(turns + 2 * size)]
    expected = [max(hour, outlook.free) for hour in beat]
    for sweep in range(MAX_SWEEPS):
        orders = _Sizing(outlook, approach, beat, expected).run(turns)
        hours = _time(outlook, orders)
        # Overshooting more each time ends what would be a slow creep on a full line.
        if not _postpone(outlook, expected, beat, orders, hours, turns, overshoot=sweep / 4):
            break
    return _book(outlook, approach, orders, hours)


class _Sizing:
    """One pass over the turns, given the hour at which each is expected."""

    def __init__(
        self, outlook: Outlook, approach: Approach, beat: list[float], expected: list[float]
    ) -> None:
        self.outlook, self.approach, self.beat, self.expected = outlook, approach, beat, expected
        self.rhythm = outlook.rhythm
        self.spare = {model: supply - outlook.floor[model] for model, supply in outlook.supply.items()}
        self.due = {
            model: outlook.demand[model].exceeds(units + CRUMB) for model, units in self.spare.items()
        }
        self.watched = sorted({*self.rhythm.off_wheel, *approach.expedited})
        self.orders: list[Order] = []
        self.last = outlook.last_model

    def run(self, turns: int) -> list[Order]:
        alarm = -math.inf
        for turn in range(turns):
            model, lot, _, _ = self.rhythm.turns[self._position(turn)]
            if alarm < self.expected[turn + 1]:
                self._slot_in_before(turn, model)
                alarm = min((self.due[other] for other in self.watched), default=math.inf)
            need = self._need(model, self._next(turn))
            if need > CRUMB + self.approach.thrift * lot:
                self._order(model, need, turn)
        return self.orders

    def _slot_in_before(self, turn: int, own: str) -> None:
        """Run whatever cannot wait until this turn is over, unless the turn's own model runs out first."""
        deadline = self._runs_out(own) if self.due[own] < self.expected[turn] else math.inf
        urgent = [m for m in self.watched if self.due[m] < self.expected[turn + 1] and m != own]
        for model in sorted(urgent, key=self._runs_out):
            may_run = turn >= self.approach.patience or model not in self.approach.expedited
            if may_run and self._runs_out(model) < deadline:
                self._order(model, self._need_out_of_turn(model, turn), None)

    def _runs_out(self, model: str) -> float:
        """With its safety stock used, so that topping one up never ranks with a backlog."""
        return self.outlook.demand[model].exceeds(self.spare[model] + self.outlook.safety[model] + CRUMB)

    def _need_out_of_turn(self, model: str, turn: int) -> float:
        lot, demand = self.rhythm.lots[model], self.outlook.demand[model]
        if model in self.rhythm.off_wheel:
            backlog = max(0.0, demand.by(self.outlook.free) - self.spare[model])
            return max(lot + backlog, demand.by(self.expected[turn + 1]) - self.spare[model])
        own = turn + min(
            (k - self._position(turn)) % len(self.rhythm.turns) for k in self.rhythm.positions[model]
        )
        near = self.beat[own] - self.beat[turn] < (self.beat[self._next(own)] - self.beat[own]) / 2
        return self._need(model, self._next(own) if near else own)

    def _need(self, model: str, turn: int) -> float:
        """The units that bring the model to that turn with the stock that the wheel has there."""
        opening_stock = self.rhythm.turns[self._position(turn)].opening_stock
        return self.outlook.demand[model].by(self.expected[turn]) + opening_stock - self.spare[model]

    def _order(self, model: str, need: float, turn: int | None) -> None:
        line = self.outlook.line
        for via in line.bridge(self.last, model):
            self._add(Order(via, line.lot(via, 0), math.inf, None))
        if len(self.orders) < self.approach.stretched:
            need = min(need, self.approach.stretch * self.rhythm.lots[model])
        lot = line.lot(model, need)
        # The dip that is allowed for rounding is no reason to keep a model waiting that has nothing at all.
        spare, dip = self.spare[model], self.outlook.safety[model] - self.outlook.floor[model]
        spare = spare + CRUMB if spare > dip + CRUMB else min(spare, 0.0)
        due = self.outlook.demand[model].latest_start(spare, lot, line.cycle_time(model))
        self._add(Order(model, lot, due if turn is None else min(due, self.beat[turn]), turn))

    def _add(self, order: Order) -> None:
        self.orders.append(order)
        self.last = model = order.model
        self.spare[model] += order.quantity
        self.due[model] = self.outlook.demand[model].exceeds(self.spare[model] + CRUMB)

    def _position(self, turn: int) -> int:
        return (self.approach.entry + turn) % len(self.rhythm.turns)

    def _next(self, turn: int) -> int:
        return turn + self.rhythm.steps_to_next[self._position(turn)]


def _time(outlook: Outlook, orders: list[Order]) -> list[float]:
    """When each pure phase opens: as late as every due hour allows, and never before the line can."""
    line, earliest, last = outlook.line, [], outlook.last_model
    hour = outlook.free_for(orders[0].model) if orders else outlook.free
    for order in orders:
        hour += line.window(last, order.model)
        earliest.append(hour)
        hour += line.pure_hours(order.model, order.quantity)
        last = order.model
    hours, wait = earliest[:], math.inf
    for k in reversed(range(len(orders))):
        wait = max(0.0, min(wait, orders[k].due - earliest[k]))
        hours[k] += wait
    return hours


def _postpone(
    outlook: Outlook,
    expected: list[float],
    beat: list[float],
    orders: list[Order],
    hours: list[float],
    turns: int,
    overshoot: float,
) -> bool:
    """Expect each turn no earlier than it came. Says whether any lot was found wanting."""
    wanting, lag = False, 0.0
    for (model, _, _, turn), hour in zip(orders, hours, strict=True):
        if turn is not None:
            late = hour - expected[turn]
            if late * outlook.demand[model].rate > CRUMB:
                expected[turn], wanting = hour + overshoot * late, True
            lag = hour - beat[turn]
    for turn in range(1, len(expected)):
        expected[turn] = max(expected[turn], expected[turn - 1], beat[turn] + (lag if turn >= turns else 0))
    return wanting


def _book(outlook: Outlook, approach: Approach, orders: list[Order], hours: list[float]) -> list[Booking]:
    line, rhythm, last, bookings = outlook.line, outlook.rhythm, outlook.last_model, list[Booking]()
    for (model, quantity, _, turn), hour in zip(orders, hours, strict=True):
        position = None if turn is None else (approach.entry + turn) % len(rhythm.turns)
        booking = line.book(last, model, quantity, hour - line.window(last, model), position)
        if bookings and last == model and math.isclose(booking.start, bookings[-1].pure_end, abs_tol=1e-6):
            before, total = bookings[-1], bookings[-1].quantity + quantity
            if line.lot(model, total) == total:
                bookings.pop()
                position = before.position if position is None else position
                booking = line.book(before.from_model, model, total, before.start, position)
        bookings.append(booking)
        last = model
    return bookings
