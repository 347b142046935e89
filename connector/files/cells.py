"""Gives cells their types. One file has one decimal mark and one date order, which its cells may prove."""

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from pandas import DataFrame, Series

from connector.errors import Fault, InputError
from connector.files.dates import date_readings
from connector.files.form import FileForm, Kind
from connector.files.grid import Cell, Grid, as_text, folded
from connector.files.numbers import currency_of, number_readings
from connector.files.text import UNDECODED

Readings = dict[str, dict[Cell, dict[str, Cell]]]  # by column and cell: its value under each convention

_FLAGS = dict.fromkeys(["true", "t", "yes", "y", "1", "1.0", "x", "wahr", "ja", "vrai", "oui"], True)
_FLAGS |= dict.fromkeys(["false", "f", "no", "n", "0", "0.0", "falsch", "nein", "faux", "non"], False)


def typed(cells: DataFrame, kinds: Mapping[str, Kind], form: FileForm, path: Path, grid: Grid) -> DataFrame:
    """A cell that cannot be read stays text, so that the dataset's checks refuse it by its record's key."""
    distinct = {name: list(dict.fromkeys(cells[name].dropna())) for name in cells.columns}
    numbers: Readings = {}
    dates: Readings = {}
    values: dict[str, dict[Cell, Cell]] = {}
    for name, column in distinct.items():
        if kinds.get(name) == "number":
            numbers[name] = {cell: number_readings(cell, name) for cell in column}
        elif kinds.get(name) == "date":
            dates[name] = {cell: date_readings(cell) for cell in column}
        elif kinds.get(name) == "flag":
            values[name] = {cell: _FLAGS.get(folded(cell), as_text(cell)) for cell in column}
        else:
            values[name] = {cell: as_text(cell) for cell in column}

    decimal = form.decimal or _proven(numbers) or _usual_decimal(numbers, grid)
    date_order = form.date_order or _proven(dates)
    doubts = _undecoded({name: column for name, column in distinct.items() if name in kinds})
    doubts += _mixed_currencies(numbers)
    doubts += [] if decimal else _ambiguous(numbers, "decimal")
    doubts += [] if date_order else _ambiguous(dates, "date_order")
    if doubts:
        raise InputError(*(_fault(path, cells[name], cell, message) for name, cell, message in doubts))

    values |= _settled(numbers, decimal) | _settled(dates, date_order)
    columns = {name: [values[name].get(cell) for cell in cells[name]] for name in cells.columns}
    return DataFrame(columns, index=cells.index, dtype=object)


def _conventions(readings: Readings) -> list[set[str]]:
    return [set(options) for column in readings.values() for options in column.values() if options]


def _proven(readings: Readings) -> str | None:
    """The convention under which every cell can be read, if only one is."""
    conventions = _conventions(readings)
    left = set.intersection(*conventions) if conventions else set()
    return left.pop() if len(left) == 1 else None


def _usual_decimal(numbers: Readings, grid: Grid) -> str | None:
    """Those who write decimal commas do not put commas between cells."""
    has_commas = any("," in str(cell) for column in numbers.values() for cell in column)
    return "." if grid.separator == "," and not has_commas else None


def _settled(readings: Readings, convention: str | None) -> dict[str, dict[Cell, Cell]]:
    def value(cell: Cell, options: dict[str, Cell]) -> Cell:
        return options.get(convention or next(iter(options), ""), as_text(cell))

    return {name: {cell: value(cell, column[cell]) for cell in column} for name, column in readings.items()}


def _ambiguous(readings: Readings, setting: str) -> list[tuple[str, Cell, str]]:
    for name, column in readings.items():
        for cell, options in column.items():
            if len(set(options.values())) > 1:
                choices = (f'{setting} = "{key}" for {_spelt(value)}' for key, value in options.items())
                return [(name, cell, f"can be read in more than one way. Set {', or '.join(choices)}.")]
    return []


def _spelt(value: Cell) -> str:
    return f"{value.day} {value:%B %Y}" if isinstance(value, datetime) else as_text(value)


def _undecoded(distinct: Mapping[str, list[Cell]]) -> list[tuple[str, Cell, str]]:
    message = (
        "is in an encoding that the file does not name. Save the file as CSV UTF-8, or set encoding, "
        'such as "cp1252" (Western), "cp1250" (Central European), "cp1251", "gbk", "cp932" or "cp949".'
    )
    doubts = [(name, cell) for name, column in distinct.items() for cell in column if UNDECODED in str(cell)]
    return [(name, cell, message) for name, cell in doubts[:1]]


def _mixed_currencies(numbers: Readings) -> list[tuple[str, Cell, str]]:
    costs = [(name, cell) for name, column in numbers.items() if "cost" in name for cell in column]
    places = {currency: place for place in reversed(costs) if (currency := currency_of(place[1]))}
    if len(places) < 2:
        return []
    message = f"is among costs in {' and '.join(sorted(places)).upper()}. Give all in one currency."
    return [(*next(iter(places.values())), message)]


def _fault(path: Path, column: "Series[str]", cell: Cell, message: str) -> Fault:
    row = next(number for number, other in column.items() if other == cell)
    return Fault(str(path), f"row {row}", f"{column.name} {cell!r} {message}")
