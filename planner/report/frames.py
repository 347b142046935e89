"""Plans as DataFrames, with the columns of the plan tables."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

import pandas as pd

from planner.line_plan import LinePlan

Rows = Iterable[Sequence[Any]]


@dataclass(frozen=True)
class PlanTables:
    """One row a line in `runs`. Every table starts with `run_id` and `line`; `*_at` columns are in UTC."""

    runs: pd.DataFrame
    campaigns: pd.DataFrame
    part_supply: pd.DataFrame
    costs: pd.DataFrame
    stock: pd.DataFrame
    alerts: pd.DataFrame
    changes: pd.DataFrame

    def by_name(self) -> dict[str, pd.DataFrame]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


def plan_tables(plans: Sequence[tuple[int | None, str, LinePlan]]) -> PlanTables:
    """From each plan's run id, status and content."""
    status = {plan.line: status for _, status, plan in plans}

    def frame(columns: str, rows_of: Callable[[LinePlan], Rows]) -> pd.DataFrame:
        rows = [(run_id, plan.line, *row) for run_id, _, plan in plans for row in rows_of(plan)]
        table = pd.DataFrame(rows, columns=["run_id", "line", *columns.split()])
        moments = [name for name in table.columns if name.endswith("_at") or name == "as_of"]
        return table.assign(**{name: pd.to_datetime(table[name], utc=True) for name in moments})

    def run_row(p: LinePlan) -> Rows:
        pricing = p.solution.pricing
        figures = pricing.cost_per_hour, p.solution.lower_bound, pricing.cycle_hours
        return [(p.plan.as_of, status[p.line], *figures, p.currency, p.timezone, str(pricing.wheel))]

    return PlanTables(
        runs=frame("as_of status cost_per_hour lower_bound cycle_hours currency timezone wheel", run_row),
        campaigns=frame(
            "sequence_no model quantity starts_at ends_at frozen",
            lambda p: (
                (c.sequence_no, c.model, c.quantity, c.starts_at, c.ends_at, c.frozen)
                for c in p.plan.campaigns
            ),
        ),
        part_supply=frame(
            "sequence_no model part quantity release_at needed_at carried_forward",
            lambda p: (
                (c.sequence_no, c.model, s.part, s.quantity, s.release_at, s.needed_at, s.carried_forward)
                for c in p.plan.campaigns
                for s in c.supplies
            ),
        ),
        costs=frame(
            "kind scope model part from_model cost_per_hour",
            lambda p: (
                (c.kind, c.scope, c.model, c.part, c.from_model, c.per_hour) for c in p.solution.pricing.costs
            ),
        ),
        stock=frame("model day quantity", lambda p: ((s.model, s.day, s.quantity) for s in p.plan.stock)),
        alerts=frame(
            "kind model message occurs_at quantity",
            lambda p: ((a.kind, a.model, a.message, a.occurs_at, a.quantity) for a in p.plan.alerts),
        ),
        changes=frame("change", lambda p: ((change,) for change in p.plan.changes)),
    )
