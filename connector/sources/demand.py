"""Each line's demand rates: as given, from the orders of the window, or from a forecast over the horizon."""

import math
from calendar import monthrange
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from statistics import median

from connector.errors import Fault, InputError
from connector.sources.cells import tidy
from connector.sources.findings import Findings
from connector.sources.line_data import Origin
from connector.sources.models import given_rate
from connector.sources.names import counted, in_order, listing
from connector.sources.orders import Orders, dead_status, read_orders, unit_complaints
from connector.sources.period import DAY, Period, Periods
from connector.sources.plant import Plant
from connector.sources.records import Record
from connector.sources.tables import Table
from connector.sources.units import Units
from connector.sources.working_time import WorkingTime

QUIET_DAYS = 7  # a shorter gap at either end of the window is no news
COMPLAINTS_PER_MODEL = 3
LONGEST_PERIOD = {"day": 1, "week": 7, "month": 31}

Daily = dict[str, dict[date, float]]


@dataclass
class Demand:
    rates: dict[str, float]
    past: Daily = field(default_factory=dict)
    forecast: Daily = field(default_factory=dict)
    lack: str = "demand. Give one of them a demand_rate above 0."  # what to say if there is none


def demand_source(table: Table, plant: Plant, periods: Periods, forecast: str | None) -> "Rates | Dated":
    has_rates = any(header.startswith("demand_rate") for header in table.headers)
    dated = {"date", "quantity"} & set(table.headers)
    if has_rates and len(dated) < 2 and not forecast:
        return Rates(table.records(), plant)
    if len(dated) == 2 and not has_rates:
        return Dated(table, plant, periods, forecast)
    wanted = (
        "A forecast needs date and quantity" if forecast else "Give either demand_rate, or date and quantity"
    )
    raise InputError(Fault("demand", "", f"has the columns {', '.join(table.headers)}. {wanted}."))


class Rates:
    def __init__(self, records: list[Record], plant: Plant) -> None:
        groups = defaultdict(list)
        for record in records:
            line = plant.line_names.match(record.get("line", ""))
            if not dead_status(record):
                groups[line, plant.model_names.match(record.get("model", ""))].append(record)
        self._rows: dict[str, list[tuple[str, list[Record], float]]] = defaultdict(list)
        for (named, model), rows in sorted(groups.items()):
            for line, share in plant.shares("demand", named, model).items():
                self._rows[line].append((model, rows, share))

    def of(self, line: str, calendar: WorkingTime, units: Units) -> Demand:
        rates: dict[str, float] = defaultdict(float)
        for model, rows, share in self._rows[line]:
            record = units.findings.take_one(rows)
            units.findings.faults += map(record.fault, unit_complaints(record))
            rates[model] += given_rate(record, units, share)
        return Demand(dict(rates))


class Dated:
    def __init__(self, table: Table, plant: Plant, periods: Periods, forecast: str | None) -> None:
        self._source, self._forecast = table.source, forecast
        self._period = read = periods.horizon if forecast else periods.window
        if forecast:  # a week or a month that began earlier may reach into the horizon
            read = replace(read, first=read.first - (LONGEST_PERIOD[forecast] - 1) * DAY)
        self._orders: dict[str, dict[str, list[tuple[Orders, float]]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for (named, model), orders in sorted(read_orders(table, read, plant.model_names).items()):
            for line, share in plant.shares("demand", named, model).items():
                self._orders[line][model].append((orders, share))

    def of(self, line: str, calendar: WorkingTime, units: Units) -> Demand:
        orders, findings = self._orders[line], units.findings
        daily = {model: self._by_day(orders[model]) for model in in_order(orders)}
        dates = sorted(set().union(*daily.values()))
        period = self._covered(dates, findings) if self._forecast else self._window(dates, findings)
        if (hours := calendar.hours_between(period.start, period.end)) <= 0:
            longer = "horizon_days" if self._forecast else "demand_window_days"
            findings.faults.append(
                Fault("demand", "", f"the line has no working time from {period}. Raise {longer}.")
            )
            hours = math.nan
        rates = {
            model: self._rate(model, orders[model], days, period, hours, findings)
            for model, days in daily.items()
        }
        if dead := sum((part.dead for parts in orders.values() for part, _ in parts), Counter[str]()):
            statuses = listing([f"{dead[status]:,} {status}" for status in sorted(dead)])
            findings.notes.append(f"Order lines left out for their status: {statuses}.")
        zeros = dict.fromkeys(period.days, 0.0)
        daily = {model: zeros | days for model, days in daily.items()}
        if self._forecast:
            return Demand(
                rates, forecast=daily, lack=f"forecast from {period}. Check the as-of time and the dataset."
            )
        remedy = 'Check the as-of time and demand_window_days; for a forecast, set forecast = "day", "week" or "month".'
        return Demand(rates, past=daily, lack=f"order from {period}. {remedy}")

    def _by_day(self, parts: Iterable[tuple[Orders, float]]) -> dict[date, float]:
        days: dict[date, float] = defaultdict(float)
        for orders, share in parts:
            for day, quantity in _spread(orders.days, self._forecast, self._period).items():
                days[day] += quantity * share
        return {day: quantity if quantity.is_integer() else tidy(quantity) for day, quantity in days.items()}

    def _rate(
        self,
        model: str,
        parts: list[tuple[Orders, float]],
        days: dict[date, float],
        period: Period,
        hours: float,
        findings: Findings,
    ) -> float:
        complaints = sorted(complaint for orders, _ in parts for complaint in orders.complaints)[
            :COMPLAINTS_PER_MODEL
        ]
        if len(units := sorted({unit for orders, _ in parts for unit in orders.bare_units})) > 1:
            complaints.append(
                f"is ordered in {listing(units)}. Add unit_factor, the pieces in one such unit."
            )
        if complaints:
            findings.faults += [Fault("demand", model, complaint) for complaint in complaints]
            return math.nan
        total = tidy(math.fsum(days.values()))
        if total < 0:
            findings.warnings.append(f"The demand for {model} adds up to {total:g}, and is taken as none.")
        if total <= 0:
            return 0.0
        words = f"{total:,.10g} {''.join(units) or 'units'} from {counted(sum(orders.rows for orders, _ in parts), 'row')}"
        if factors := sorted({factor for orders, _ in parts for factor in orders.factors} - {1}):
            words += f" (with unit_factor {listing([f'{factor:g}' for factor in factors])})"
        words += "".join(f" (a share of {share:.4g})" for _, share in parts if share != 1)
        words += f", {period}, over {hours:,.6g} working hours"
        findings.origins.append(Origin("demand", model, "demand_rate", total / hours, self._source, words))
        return total / hours

    def _window(self, dates: list[date], findings: Findings) -> Period:
        window = self._period
        usual_gap = median([(later - day).days for day, later in pairwise(dates)] or [0])
        quiet = max(QUIET_DAYS, 2 * usual_gap) * DAY
        too_low = "so the rates may be too low"
        if dates and window.stop - DAY - dates[-1] > quiet:
            findings.warnings.append(
                f"The orders stop on {dates[-1]}, {(window.stop - DAY - dates[-1]).days} days before the window does, "
                f"{too_low}. Check that the source is up to date."
            )
        if dates and dates[0] - window.first > quiet:
            findings.warnings.append(
                f"The orders start on {dates[0]}, {(dates[0] - window.first).days} days after the window does, "
                f"{too_low}. Shorten demand_window_days if the records are that young."
            )
        return window

    def _covered(self, dates: list[date], findings: Findings) -> Period:
        """A forecast that ends early says nothing of the days after it."""
        horizon = self._period
        if not dates:
            return horizon
        late, early = (dates[0] - horizon.first).days, (horizon.stop - DAY - dates[-1]).days
        slack = QUIET_DAYS if self._forecast == "day" else 0  # days off need no row
        first, stop = (
            horizon.first + late * (late > slack) * DAY,
            horizon.stop - early * (early > slack) * DAY,
        )
        if (covered := Period(first, stop, horizon.zone)) != horizon:
            findings.warnings.append(
                f"The forecast covers only {covered} of the horizon, so the rates rest on those days."
            )
        return covered


def _spread(quantities: dict[date, float], forecast: str | None, horizon: Period) -> dict[date, float]:
    """Each quantity evenly over the days of its period, as far as they lie in the horizon."""
    if not forecast:
        return quantities
    days: dict[date, float] = defaultdict(float)
    for first, quantity in sorted(quantities.items()):
        length = monthrange(first.year, first.month)[1] if forecast == "month" else LONGEST_PERIOD[forecast]
        for day in Period(
            max(first, horizon.first), min(first + length * DAY, horizon.stop), horizon.zone
        ).days:
            days[day] += quantity / length
    return days
