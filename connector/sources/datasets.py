"""The datasets and their columns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from connector.sources import cells

ANY = "*"
TIME_UNITS = ("_seconds", "_minutes", "_hours", "_days", "_working_days")
RATE_UNITS = ("_per_hour", "_per_day", "_per_working_day", "_per_week", "_per_year")


@dataclass(frozen=True)
class Kind:
    parse: Callable[[object], object]
    in_files: Literal["text", "number", "date", "flag"] = "number"
    units: tuple[str, ...] = ()  # the suffixes that a column's name may have


NAME = Kind(cells.name, "text")
FLAG = Kind(cells.flag, "flag")
MOMENT = Kind(lambda cell: cell, "date")  # read by whoever knows the time zone
NUMBER = Kind(cells.number)
AMOUNT = Kind(cells.amount)
POSITIVE = Kind(cells.positive)
COUNT = Kind(cells.count)
TIME = Kind(cells.amount, units=TIME_UNITS)
RATE = Kind(cells.amount, units=RATE_UNITS)


@dataclass(frozen=True, eq=False)
class Dataset:
    name: str
    key: str  # how a message names a row
    required: Mapping[str, Kind]  # in every row
    optional: Mapping[str, Kind] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)  # a problem file's names for columns

    @cached_property
    def kinds(self) -> dict[str, Kind]:
        return {**self.required, **self.optional}

    @cached_property
    def headers(self) -> dict[str, str]:
        """Every name that a column may have, and the column that it stands for."""
        spelt = {column + unit: column for column, kind in self.kinds.items() for unit in ("", *kind.units)}
        return spelt | dict(self.aliases)

    def called(self, column: str) -> str:
        return next((alias for alias, meant in self.aliases.items() if meant == column), column)


HOLDING = {"holding_cost": AMOUNT, "unit_cost": AMOUNT}
LOTS = {
    "min_lot": AMOUNT,
    "max_lot": POSITIVE,
    "lot_multiple": COUNT,
    "safety_stock": AMOUNT,
    "on_wheel": FLAG,
}

LINES = Dataset("lines", "{line}", {"line": NAME, "stations": COUNT})
MODELS = Dataset(
    "models",
    "{model}",
    {"model": NAME},
    {"line": NAME, "cycle_time": TIME, "batch_size": POSITIVE, "share": AMOUNT, "family": NAME}
    | HOLDING
    | LOTS,
)
DEMAND = Dataset(
    "demand",
    "{model}",
    {"model": NAME},
    {"line": NAME, "demand_rate": RATE, "date": MOMENT, "quantity": NUMBER}
    | {"unit": NAME, "stock_unit": NAME, "unit_factor": POSITIVE, "status": NAME},
)
CHANGEOVERS = Dataset(
    "changeovers",
    "{from_model} to {to_model}",
    {"from_model": NAME, "to_model": NAME},
    {"line": NAME, "cost": AMOUNT, "time": TIME, "forbidden": FLAG},
)
PARTS = Dataset(
    "parts",
    "{part} of {model}",
    {"model": NAME, "part": NAME, "per_unit": AMOUNT, "lead_time": TIME},
    {"order_lead_time": TIME, "batch_size": POSITIVE} | HOLDING,
)
STOCK = Dataset("stock", "{model}", {"model": NAME, "on_hand": NUMBER}, {"line": NAME})
RUNNING = Dataset("running", "{model}", {"model": NAME, "remaining": AMOUNT}, {"line": NAME})
HISTORY = Dataset(
    "history",
    "{model}",
    {"model": NAME, "started_at": MOMENT, "ended_at": MOMENT, "quantity": NUMBER},
    {"line": NAME},
)
