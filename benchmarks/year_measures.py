"""What a year in the simulated plant came to."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

import numpy as np

from benchmarks.year_plant import Floats, Plant
from planner.schedule.plan import Campaign, Plan

STEP = 0.1  # hours between two looks at the stock
TWO_WEEKS = timedelta(days=14)


def stock_outs(plant: Plant, start: float, end: float) -> int:
    """The spells in which a model is a whole unit short, or more."""
    short = (np.r_[False, stock <= -1] for _, _, stock in _stock_curves(plant, start, end))
    return sum(int((spells[1:] & ~spells[:-1]).sum()) for spells in short)


def fill_rate(plant: Plant, start: float, end: float) -> float:
    """The share of demand that is met from stock at once."""
    waited = sold = 0.0
    for model, hours, stock in _stock_curves(plant, start, end):
        demand = np.diff(plant.sold(model, hours))
        waited += float(np.minimum(demand, np.maximum(-stock[1:], 0)).sum())
        sold += float(demand.sum())
    return 1 - waited / sold


def cost_per_hour(plant: Plant, start: float, end: float) -> float:
    """Changeovers, finished stock, and parts, which build up over their lead time and go as the job does."""
    holding = {model["name"]: model["holding_cost"] for model in plant.problem["models"]}
    cost = sum(
        holding[model] * float(np.trapezoid(np.maximum(stock, 0), hours))
        for model, hours, stock in _stock_curves(plant, start, end)
    )
    for job in (job for job in plant.jobs if start <= job.start < end):
        cost += job.changeover_cost
        for part in (part for part in plant.problem.get("parts", ()) if part["model"] == job.model):
            hours_held = max(job.end - job.start, 0) + part["lead_time"]
            cost += part["holding_cost"] * part["per_unit"] * job.quantity * hours_held / 2
    return cost / (end - start)


def unchanged_share(plans: list[Plan]) -> float:
    """Of the campaigns that either of two plans in a row starts in the two weeks from the later one."""
    same = total = 0
    for old, new in pairwise(plans):
        before, after = (
            {
                _key(c)
                for c in plan.campaigns
                if new.as_of <= c.starts_at < new.as_of + TWO_WEEKS and not c.running
            }
            for plan in (old, new)
        )
        same, total = same + len(before & after), total + max(len(before), len(after))
    return same / total


def frozen_moved(plans: list[Plan]) -> int:
    """The campaigns due in a new plan's frozen hours that it does not have as they were published."""
    return sum(
        _key(campaign) not in {_key(kept) for kept in new.campaigns}
        for old, new in pairwise(plans)
        for campaign in old.campaigns
        if new.as_of <= campaign.starts_at < new.frozen_until
    )


def _key(campaign: Campaign) -> tuple[object, ...]:
    return campaign.model, campaign.quantity, campaign.starts_at


def _stock_curves(plant: Plant, start: float, end: float) -> Iterator[tuple[str, Floats, Floats]]:
    for model in plant.demand:
        corners = plant.moments_of_output(model)
        hours = np.union1d(
            np.r_[np.arange(start, end, STEP), end], corners[(start < corners) & (corners < end)]
        )
        yield model, hours, plant.stock(model, hours)
