"""Changeovers from a from/to matrix: one list of models down the side, and again along the top."""

import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from pandas import DataFrame

from connector.files.form import FileForm
from connector.files.grid import TOP_ROWS, Cell, Grid, as_text, cell_at, folded
from connector.files.text import refusal

_FORBIDDEN = {"x", "\u00d7", "forbidden", "never", "no", "inf", "∞"}
_SUMS = {"total", "sum", "summe", "average", "mean"}
_FROM, _TO = r"from|von", r"to|nach"
_TIME = re.compile(r"\b(times?|durations?|h|hrs?|hours?|mins?|minutes?|minuten|secs?|seconds?|\w*zeit\w*)\b")


class Corner(NamedTuple):
    row: int
    column: int
    size: int  # the names that stand both along the top and down the side


def find_corner(grid: Grid) -> Corner | None:
    rows = list(islice(grid.rows.items(), 2 * TOP_ROWS))
    best = None
    for index, (number, row) in enumerate(rows[:TOP_ROWS]):
        for column in range(min(len(row), 5)):
            top = [folded(cell) for cell in row[column + 1 :] if cell is not None]
            side = {folded(cell_at(below, column)) for _, below in rows[index + 1 :]}
            size = len(side.intersection(top))
            if size >= max(2, min(len(top), len(side)) / 2) and (not best or size > best.size):
                best = Corner(number, column, size)
        if best:
            return best
    return None


def what_it_holds(path: Path, grid: Grid, corner: Corner, form: FileForm) -> str:
    above = [cell for number, row in grid.rows.items() if number < corner.row for cell in row]
    caption = [path.stem, grid.sheet, *above, *grid.rows[corner.row][: corner.column + 1]]
    words = " ".join(map(folded, caption)).replace("_", " ")
    if not form.matrix and (time := _TIME.search(words)) and not re.search("cost|kosten", words):
        raise refusal(
            path,
            f"is a matrix whose name or title has the word '{time[0]}'. Say what its cells hold: "
            'set matrix = "cost", "hours", "minutes" or "seconds".',
        )
    return form.matrix or "cost"


def matrix_cells(path: Path, grid: Grid, corner: Corner, form: FileForm, column: str) -> DataFrame:
    """A row for each filled cell, with the cell under `column`."""
    top = grid.rows[corner.row]
    across = {
        position: name
        for position, name in enumerate(top)
        if position > corner.column and name is not None and folded(name) not in _SUMS
    }
    down = {
        number: row
        for number, row in grid.rows.items()
        if number > corner.row and folded(cell_at(row, corner.column)) not in _SUMS
    }
    _leave_out_remarks(across, down, corner)
    line = next((position for position in range(corner.column) if folded(top[position]) == "line"), None)
    ends = ["from_model", "to_model"][:: 1 if _rows_name(path, grid, corner, form) == "from" else -1]
    numbers, records = [], []
    for number, row in down.items():
        name = cell_at(row, corner.column)
        for position, other in across.items():
            cell = cell_at(row, position)
            if cell is None or (folded(name) == folded(other) and not _has_digit(cell)):
                continue
            forbidden = folded(cell) in _FORBIDDEN
            numbers.append(number)
            records.append([row[line or 0], name, other, 0.0 if forbidden else cell, forbidden])
    cells = DataFrame(records, index=numbers, columns=["line", *ends, column, "forbidden"], dtype=object)
    return cells[["line", "from_model", "to_model", column, "forbidden"][line is None :]]


def _leave_out_remarks(across: dict[int, Cell], down: dict[int, list[Cell]], corner: Corner) -> None:
    side = {folded(cell_at(row, corner.column)) for row in down.values()}
    for position, name in list(across.items()):
        if folded(name) not in side and not any(_has_digit(cell_at(row, position)) for row in down.values()):
            del across[position]


def _has_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, as_text(cell)))


def _rows_name(path: Path, grid: Grid, corner: Corner, form: FileForm) -> str:
    if form.matrix_rows:
        return form.matrix_rows
    label = grid.rows[corner.row][corner.column]
    words = re.findall(rf"(?<![a-z])(?:({_FROM})|({_TO}))(?![a-z])", folded(label))
    order = ["from" if source else "to" for source, _ in words]
    beside = [
        cell for number, row in grid.rows.items() if number > corner.row for cell in row[: corner.column]
    ]
    above = [
        cell for number, row in grid.rows.items() if number < corner.row for cell in row[corner.column + 1 :]
    ]
    if _labels(beside, _TO) or _labels(above, _FROM):
        return "to"
    if order == ["to"] and not _labels(beside, _FROM):
        raise refusal(
            path,
            f"the corner {label!r} may stand for the rows or for the columns. "
            'Set matrix_rows = "from" if each row names the model that ends, else "to".',
            f"row {corner.row}",
        )
    return "to" if order == ["to", "from"] else "from"


def _labels(cells: list[Cell], word: str) -> bool:
    return any(re.fullmatch(rf"({word})( model)?\W*", folded(cell)) for cell in cells)
