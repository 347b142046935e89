"""What a planner must look at: one alert for each matter, however many campaigns it touches."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from planner.schedule.calendar import Calendar
from planner.schedule.changes import Change
from planner.schedule.outlook import Outlook
from planner.schedule.plan import Alert, Campaign
from planner.schedule.projection import Shortage, StockCurve
from planner.schedule.regret import whole_unit
from planner.schedule.wording import count, some
from planner.wheel import Problem

HIGH_LOAD = 0.9


def stock_outs(
    outlook: Outlook, curves: Mapping[str, StockCurve], campaigns: Sequence[Campaign], calendar: Calendar
) -> list[Alert]:
    """The earliest first."""
    alerts = []
    for model, curve in curves.items():
        if shortages := list(curve.shortages(whole_unit(outlook.demand[model].rate))):
            first, *later = shortages
            when, units = calendar.moment(first.start), math.ceil(round(first.units, 1))
            until = "beyond the horizon" if first.end is None else calendar.label(calendar.moment(first.end))
            message = (
                f"{model} is out of stock from {calendar.label(when)} until {until}, "
                f"and up to {count(units, 'unit')} short. "
            ) + _cause(outlook, model, first, campaigns, calendar)
            if later:
                worst = count(math.ceil(max(shortage.units for shortage in later)), "unit")
                message += f" It runs out {count(len(later), 'more time')}, by up to {worst}."
            alerts.append((first.start, Alert("stock_out", model, message, when, units)))
    return [alert for _, alert in sorted(alerts, key=lambda dated: dated[0])]


def _cause(
    outlook: Outlook, model: str, shortage: Shortage, campaigns: Sequence[Campaign], calendar: Calendar
) -> str:
    if outlook.stock[model] < 0 and not shortage.start:
        return f"It starts with a backlog of {count(math.ceil(-outlook.stock[model]), 'unit')}."
    when = calendar.moment(shortage.start)
    firm = [b for b in outlook.firm if b.pure_end > shortage.start]
    if frozen := next((b for b in firm if b.model == model and not b.running), None):
        start = calendar.label(calendar.moment(frozen.start, "start"))
        return f"Its campaign on {start} is frozen, and does not deliver soon enough."
    if any(b.model != model for b in firm):
        until = calendar.label(calendar.moment(outlook.free))
        if outlook.firm[-1].running:
            return f"The running campaign holds the line until {until}."
        return f"Frozen campaigns fix the plan until {until}, and none is added ahead of them."
    own = next((c for c in campaigns if c.model == model and c.pure_ends_at > when), None)
    if own and own.starts_at <= when:
        return "Its campaign is under way by then, and does not deliver soon enough."
    ahead = [c.model for c in campaigns if c.pure_ends_at > when and (not own or c.starts_at < own.starts_at)]
    if ahead:
        return f"Its stock does not last until its turn: the line is needed for {some(ahead)} first."
    return "Its stock does not last until the line can be changed over to it."


def overstocks(outlook: Outlook, curves: Mapping[str, StockCurve], calendar: Calendar) -> Iterator[Alert]:
    """Stock above twice the wheel's peak, which the demand of a week will not bring down."""
    for model, curve in curves.items():
        demand, peak = outlook.demand[model], int(curve.units.argmax())
        hour, units = float(curve.hours[peak]), float(curve.units[peak])
        openings = (turn.opening_stock for turn in outlook.rhythm.turns if turn.model == model)
        usual = outlook.safety[model] + outlook.rhythm.lots[model] + max(openings, default=0.0)
        soon = max(calendar.hours_per_week, outlook.rhythm.longest_gap(model))
        if units > 2 * usual + demand.by(hour + soon) - demand.by(hour):
            weeks = (demand.exceeds(demand.by(hour) + units) - hour) / calendar.hours_per_week
            message = (
                f"{model} has {count(units, 'unit')} in stock on {calendar.label(calendar.moment(hour))}, "
                f"enough for {count(weeks, 'week')}. The wheel needs {usual:,.0f} at most."
            )
            yield Alert("overstock", model, message, calendar.moment(hour), round(units - usual))


def unwanted(problem: Problem, campaigns: Sequence[Campaign], calendar: Calendar) -> Iterator[Alert]:
    """Frozen campaigns of a model that has been dropped since."""
    firsts = {c.model: c for c in reversed(campaigns) if not c.running and c.model not in problem.index}
    for model, first in firsts.items():
        message = (
            f"{model} has no demand on this line any more, but its campaign of "
            f"{count(first.quantity, 'unit')} on {calendar.label(first.starts_at)} is frozen, and stays."
        )
        yield Alert("overstock", model, message, first.starts_at, first.quantity)


def high_load(problem: Problem) -> Iterator[Alert]:
    if problem.load >= HIGH_LOAD:
        message = (
            f"Demand takes {problem.load:.0%} of the line's time, before changeovers. "
            "A stoppage or a backlog will be slow to make up."
        )
        yield Alert("high_load", None, message)


def late_releases(campaigns: Sequence[Campaign], calendar: Calendar) -> Iterator[Alert]:
    late = [
        (campaign, supply)
        for campaign in campaigns
        for supply in campaign.supplies
        if supply.release_at < calendar.as_of and not supply.carried_forward
    ]
    if late:
        first, last = late[0][0], late[-1][0]
        earliest, models = min(supply.release_at for _, supply in late), {c.model for c, _ in late}
        which = f"{first.model} on {calendar.label(first.starts_at)}"
        if last is not first:
            number = len({campaign.sequence_no for campaign, _ in late})
            which = f"{number} campaigns up to {calendar.label(last.starts_at)}"
        message = (
            f"The release of {some(supply.part for _, supply in late)} for {which} is overdue, "
            f"the earliest since {calendar.label(earliest)}. Check that the parts will be there."
        )
        yield Alert("late_release", first.model if len(models) == 1 else None, message, earliest)


def released_changes(pairs: Sequence[Change], calendar: Calendar) -> Iterator[Alert]:
    by_model = defaultdict(list)
    for pair in pairs:
        released = pair.before and any(supply.release_at < calendar.as_of for supply in pair.before.supplies)
        if released and (pair.moved or pair.added_units < 0):
            by_model[pair.campaign.model].append(pair)
    for model, (first, *later) in by_model.items():
        message = f"{first.describe(calendar)} Its parts have been released already."
        if later:
            message += f" The same goes for {count(len(later), 'later campaign')} of {model}."
        yield Alert("released_campaign_changed", model, message, first.campaign.starts_at)
