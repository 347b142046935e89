"""The state of each line at the as-of time: its finished stock, and what is on it."""

import math
from collections import defaultdict
from collections.abc import Mapping

from connector.errors import Fault
from connector.sources.cells import tidy
from connector.sources.findings import Findings
from connector.sources.names import counted, did_you_mean, listing
from connector.sources.plant import Plant
from connector.sources.records import Record


class Stock:
    def __init__(self, records: list[Record], plant: Plant) -> None:
        self._is_empty = not records
        self._rows: dict[tuple[str, str], list[tuple[Record, float]]] = defaultdict(list)
        for record in records:
            model = plant.model_names.match(record.get("model", ""))
            for line, share in plant.shares("stock", record.get("line", ""), model).items():
                self._rows[line, model].append((record, share))

    def of(self, line: str, models: list[str], findings: Findings) -> dict[str, float]:
        """The rows of a model add up, as it may lie in several places. A warehouse lists only what it has."""
        on_hand = dict.fromkeys(models, 0.0)
        for model in models:
            if rows := self._rows.get((line, model)):
                findings.take(record for record, _ in rows)
                on_hand[model] = tidy(math.fsum(record["on_hand"] * share for record, share in rows))
                shares = "".join(
                    f", x a share of {share:.4g}" for share in {share for _, share in rows} - {1}
                )
                findings.trace(
                    rows[0][0], "on_hand", on_hand[model], f"from {counted(len(rows), 'row')}{shares}"
                )
        if self._is_empty:
            findings.warnings.append(
                "The stock dataset has no rows, so every model is taken to be out of stock."
            )
        elif absent := [model for model in models if (line, model) not in self._rows]:
            findings.notes.append(
                f"Taken to be out of stock, for having no row in stock: {listing(absent, limit=40)}."
            )
        return on_hand

    def warn_of_backlog(self, line: str, model: str, under_way: float, findings: Findings) -> None:
        """For a model that is left out of the plan, so that no shortage would ever show it."""
        rows = self._rows.get((line, model), [])
        if (owed := -tidy(math.fsum(record["on_hand"] * share for record, share in rows) + under_way)) > 0:
            findings.warnings.append(
                f"{model} has a backlog of {owed:,.10g} that is not planned, as the model has no demand. "
                "Give it demand (for older orders, raise demand_window_days), "
                "build it outside the plan, or correct its stock."
            )


def on_the_line(
    rows: list[Record], models: Mapping[str, Record], findings: Findings
) -> tuple[str, float] | None:
    """Without a row, the line is empty."""
    findings.take(rows)
    if len(rows) > 1:
        names = listing(sorted(row["model"] for row in rows))
        message = f"has {len(rows)} rows for this line ({names}). Keep the one whose units entered last."
        findings.faults.append(Fault("running", "", message))
    if len(rows) != 1:
        return None
    [row] = rows
    if row["model"] not in models:
        message = (
            f"the line does not build this model. Add it to models. {did_you_mean(row['model'], models)}"
        )
        findings.faults.append(row.fault(message))
        return None
    findings.trace(row, "remaining", row["remaining"])
    return row["model"], row["remaining"]
