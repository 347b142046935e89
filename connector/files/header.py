"""Finds the header among a file's top rows, and the dataset's name for each of its cells."""

import re
from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from connector.files.form import Kind
from connector.files.grid import TOP_ROWS, Cell, Grid, as_text, cell_at, folded
from connector.files.units import PIECES, TIME_UNITS, is_currency, time_unit_of

_OTHER_WORDS = {"from": "from_model", "to": "to_model", "qty": "quantity"}
_WITH_UNIT = re.compile(r"(.+?)[\s_]*[(\[\s_]([^()\[\]_]+)[)\]]?")
_BRACKETED = re.compile(r"(.+?)\s*[(\[](.+)[)\]]")


class Header(NamedTuple):
    row: int  # the last one before the data
    names: dict[int, str]  # by position: the dataset's name, or else the file's own
    known: list[str]


class Vocabulary:
    """The names of a dataset's columns, and the ways to spell them."""

    def __init__(self, columns: Mapping[str, Kind], own_names: Mapping[str, str]) -> None:
        self.columns = columns
        spellings = {word: name for word, name in _OTHER_WORDS.items() if name in columns}
        spellings |= {name: name for name in columns}
        self._names = {_letters(word): name for word, name in spellings.items() if name not in own_names}
        self._names |= {_letters(own): name for name, own in own_names.items()}

    def name_of(self, cell: Cell) -> str | None:
        text = folded(cell)[:100]
        split = _BRACKETED.fullmatch(text) or _WITH_UNIT.fullmatch(text)
        if split and (bare := self._names.get(_letters(split[1]))) and _letters(split[2]):
            return self._names.get(_letters(text)) or self.with_unit(bare, split[2])
        return None if "%" in text else self._names.get(_letters(text))

    def with_unit(self, name: str, unit: str) -> str | None:
        """The column that holds `name` in that unit, if there is one."""
        unit = unit.strip("()[]. ")
        if unit == "-":
            return name
        if not (own_unit := time_unit_of(name)):
            fits = is_currency(unit) if "cost" in name else unit in PIECES
            return name if fits else None
        time_unit = TIME_UNITS.get(_letters(unit))
        if time_unit == own_unit:
            return name
        return f"{name}_{time_unit}" if f"{name}_{time_unit}" in self.columns else None


def find_header(grid: Grid, vocabulary: Vocabulary) -> Header | None:
    """The first of the rows that name the most columns."""
    top = list(islice(grid.rows.items(), TOP_ROWS))
    found = [[vocabulary.name_of(cell) for cell in row] for _, row in top]
    counts = [len(set(names) - {None}) for names in found]
    if not any(counts):
        return None
    best = counts.index(max(counts))
    number, row = top[best]
    known = {position: name for position, name in enumerate(found[best]) if name}
    if best + 1 < len(top) and (with_units := _with_units(known, top[best + 1][1], vocabulary)):
        number, known = top[best + 1][0], with_units
    names = {position: as_text(cell) for position, cell in enumerate(row) if cell is not None}
    return Header(number, names | known, list(known.values()))


def _with_units(names: dict[int, str], row: list[Cell], vocabulary: Vocabulary) -> dict[int, str] | None:
    """The names as a row of units below the header changes them. None if the row is anything else."""
    changed = {}
    for position, name in names.items():
        unit = cell_at(row, position)
        if not (new := name if unit is None else vocabulary.with_unit(name, folded(unit))):
            return None
        changed[position] = new
    return changed


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", folded(text))
