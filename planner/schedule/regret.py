"""How much worse some bookings are than the wheel in its steady state, to choose between them.

The unit is the cost of the wheel's mean run. This steers the search, and is never shown as a cost.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from planner.schedule.booking import Booking
from planner.schedule.outlook import Outlook
from planner.wheel import Model

STOCK_OUT = 10.0  # for running out at all
LOT_SHORT = 50.0  # for each lot's worth of demand that has to wait
LOT_WAITING = 5.0  # for each lot's worth, and each time that it waits as long as a lot lasts
FOLLOWING_ITSELF = 0.5  # for a second campaign where one might do, though no changeover lies between
SAFETY_STOCK_USED = 3.0  # for using all of it; half of it counts a quarter


@dataclass
class Regret:
    shortage: float = 0.0
    rest: float = 0.0  # changeovers, stock, and safety stock used
    late: dict[str, tuple[float, float]] = field(default_factory=dict)
    """By model that runs low: its regret, and the most hours that a campaign of it comes too late."""

    @property
    def total(self) -> float:
        return self.shortage + self.rest


class Judge:
    def __init__(self, outlook: Outlook) -> None:
        self.outlook = outlook
        line, rhythm = outlook.line, outlook.rhythm
        self.models = {model.name: model for model in line.problem.models}
        costs, units = dict.fromkeys(self.models, 0.0), dict.fromkeys(self.models, 0.0)
        for k, turn in enumerate(rhythm.turns):
            costs[turn.model] += self._cost(
                rhythm.turns[k - 1].model, turn.model, turn.lot, turn.opening_stock
            )
            units[turn.model] += turn.lot
        self.run_cost = sum(costs.values()) / len(rhythm.turns) or 1.0
        for model, lot in rhythm.off_wheel.items():
            costs[model], units[model] = self._cost(rhythm.turns[0].model, model, lot, 0), lot
        self.unit_costs = {model: costs[model] / units[model] for model in self.models}

    def regret(self, bookings: Iterable[Booking]) -> Regret:
        outlook, regret = self.outlook, Regret()
        supply, since = dict(outlook.stock), dict.fromkeys(self.models, 0.0)
        for booking in bookings:
            name = booking.model
            if name not in self.models:
                continue
            if booking.running:
                supply[name] += booking.output - booking.finished(outlook.line.q)
                continue
            pace = self.models[name].cycle_time
            needed = outlook.demand[name].ahead_of(booking.pure_start, booking.quantity, pace)
            spare = supply[name] - needed - outlook.safety[name]
            cost = self._cost(booking.from_model, name, booking.quantity, max(spare, -0.5))
            regret.rest += (cost - self.unit_costs[name] * booking.quantity) / self.run_cost
            if booking.from_model == name and len(outlook.rhythm.turns) > 1:
                regret.rest += FOLLOWING_ITSELF
            if spare < outlook.floor[name] - outlook.safety[name] - 0.1:
                self._add_lateness(regret, self.models[name], -spare, booking.pure_start - since[name])
            supply[name] += booking.quantity
            since[name] = booking.pure_start
        return regret

    def _cost(self, before: str | None, name: str, lot: float, opening_stock: float) -> float:
        model = self.models[name]
        mean_stock = opening_stock + lot * (1 - model.demand_rate * model.cycle_time) / 2
        holding = model.holding_cost * mean_stock * lot / model.demand_rate
        return self.outlook.line.changeover(before, name).cost + holding

    def _add_lateness(self, regret: Regret, model: Model, lacking: float, hours_since_run: float) -> None:
        safety, lot, rate = (
            self.outlook.safety[model.name],
            self.outlook.rhythm.lots[model.name],
            model.demand_rate,
        )
        # Stock is counted in whole units, so the last one below the mark may be no lack at all.
        dip, shortage = SAFETY_STOCK_USED * min(1.0, lacking / (safety + 3)) ** 2, 0.0
        if (short := lacking - safety) >= whole_unit(rate) - rate * model.cycle_time:
            waiting = min(short, rate * hours_since_run)
            unit_hours = (
                waiting / rate * (short - waiting / 2) + short * min(short, lot) * model.cycle_time / 2
            )
            shortage = (LOT_SHORT * waiting + LOT_WAITING * unit_hours * rate / lot) / lot
            shortage += STOCK_OUT if waiting == short else 0.0
        regret.rest += dip
        regret.shortage += shortage
        so_far, hours = regret.late.get(model.name, (0.0, 0.0))
        regret.late[model.name] = so_far + dip + shortage, max(hours, lacking / rate)


def whole_unit(rate: float) -> float:
    """The least that counts as a stock-out: a unit, or what is lost in dating a plan to the second."""
    return max(1.0, rate * 2 / 3600)
