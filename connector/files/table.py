"""A dataset from a CSV file or an xlsx workbook."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from itertools import islice
from pathlib import Path

from pandas import DataFrame

from connector.errors import Fault, InputError
from connector.files.cells import typed
from connector.files.delimited import read_delimited
from connector.files.form import FileForm, Kind, TimeMatrix
from connector.files.grid import Cell, Grid, as_text, cell_at, folded
from connector.files.header import Header, Vocabulary, find_header
from connector.files.matrix import Corner, find_corner, matrix_cells, what_it_holds
from connector.files.text import decode, read_bytes, refusal
from connector.files.units import SECONDS_IN
from connector.files.workbook import Workbook

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old xls workbook, or one with a password",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "compressed with gzip",
    b"PAR1": "a Parquet file",
    b"SQLite format": "an SQLite database",
}
_TOTAL = re.compile(r"(grand )?totals?:?|sum:?|summe:?|gesamt:?")


def read_table(path: Path, columns: Mapping[str, Kind], form: FileForm, dataset: str = "") -> DataFrame:
    """Typed cells with None for blanks, indexed by row number in the file.

    `columns` are all that the dataset may have. The file's other columns come back as text.
    """
    vocabulary = Vocabulary(columns, form.columns)
    grid = _read_grid(path, vocabulary, form, dataset)
    layout = _layout(grid, vocabulary)
    if isinstance(layout, Corner):
        return _changeovers(path, grid, layout, vocabulary, form)
    if not layout:
        raise _no_header(path, grid, columns)
    if form.matrix or form.time_matrix or form.cost_per_hour is not None:
        raise refusal(path, "is a list, not a from/to matrix. Remove matrix, time_matrix and cost_per_hour.")
    return _without_total(typed(_list_cells(path, grid, layout), columns, form, path, grid), columns)


def _read_grid(path: Path, vocabulary: Vocabulary, form: FileForm, dataset: str) -> Grid:
    data = read_bytes(path)
    for start, other_format in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise refusal(path, f"is {other_format}. Save the table as plain xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        workbook = Workbook(path, data)
        return workbook.grid(_sheet(path, workbook, vocabulary, form.sheet, dataset))
    text = decode(data, form.encoding)
    return read_delimited(path, text, form.separator, lambda grid: _fit(grid, vocabulary))


def _sheet(path: Path, workbook: Workbook, vocabulary: Vocabulary, wanted: str | None, dataset: str) -> str:
    for sheet in workbook.sheets:
        if folded(sheet).strip() == folded(wanted or dataset).strip():
            return sheet
    if wanted or not workbook.visible_sheets:
        raise refusal(path, f"has no sheet {wanted!r}. Set sheet to one of {_listed(workbook.sheets)}.")
    fits = {sheet: _fit(workbook.top(sheet), vocabulary) for sheet in workbook.visible_sheets}
    fitting = [sheet for sheet, fit in fits.items() if fit >= 2]
    if len(fitting) > 1:
        raise refusal(path, f"the sheets {_listed(fitting)} could each be meant. Set sheet to one of them.")
    return max(fits, key=lambda sheet: fits[sheet])


def _layout(grid: Grid, vocabulary: Vocabulary) -> Header | Corner | None:
    header = find_header(grid, vocabulary)
    if "to_model" not in vocabulary.columns or (header and {"from_model", "to_model"} <= set(header.known)):
        return header
    return find_corner(grid) or header


def _fit(grid: Grid, vocabulary: Vocabulary) -> int:
    layout = _layout(grid, vocabulary)
    return layout.size if isinstance(layout, Corner) else len(layout.known) if layout else 0


def _no_header(path: Path, grid: Grid, columns: Mapping[str, Kind]) -> InputError:
    first = [as_text(cell)[:30] for cell in next(iter(grid.rows.values()), [])[:8]]
    return refusal(
        path,
        f"no row near the top names the columns, such as {_listed(list(islice(columns, 3)))}; "
        f"the first holds {_listed(first) or 'nothing'}. "
        'Add a header, or give the names that it uses, as in columns = { model = "Product" }.',
    )


def _list_cells(path: Path, grid: Grid, header: Header) -> DataFrame:
    headings = [row for number, row in grid.rows.items() if number <= header.row][-2:]
    width = max(map(len, headings))
    body = {number: row for number, row in grid.rows.items() if number > header.row and row not in headings}
    faults = [
        Fault(
            str(path), f"row {header.row}", f"{count} columns stand for {name}. Remove or rename all but one."
        )
        for name, count in Counter(header.known).items()
        if count > 1
    ]
    faults += [
        Fault(
            str(path),
            f"row {number}",
            f"has {len(row)} cells, and the header {width}. Put quotes round a cell that holds {grid.separator!r}.",
        )
        for number, row in body.items()
        if grid.separator and any(row[width:])
    ][:10]
    if faults:
        raise InputError(*faults)
    cells: dict[str, list[Cell]] = {}
    for position, name in header.names.items():
        cells[name] = [cell_at(row, position) for row in body.values()]
    frame = DataFrame(cells, index=list(body), dtype=object)
    return frame[frame[header.known].notna().any(axis=1)]


def _without_total(table: DataFrame, columns: Mapping[str, Kind]) -> DataFrame:
    """A last row that is called a total is left out if it is one."""
    if len(table) < 2 or not any(_TOTAL.fullmatch(folded(cell)) for cell in table.iloc[-1]):
        return table
    for name in table.columns:
        *above, last = table[name]
        if columns.get(name) == "number" and isinstance(last, float):
            total = math.fsum(cell for cell in above if isinstance(cell, float))
            if math.isclose(total, last, rel_tol=1e-3):
                return table.iloc[:-1]
    return table


def _changeovers(path: Path, grid: Grid, corner: Corner, vocabulary: Vocabulary, form: FileForm) -> DataFrame:
    holds = what_it_holds(path, grid, corner, form)
    table = _matrix(path, grid, corner, form, holds)
    if holds == "cost":
        return _with_times(path, table, vocabulary, form, form.time_matrix) if form.time_matrix else table
    if form.cost_per_hour is None or form.time_matrix:
        raise refusal(
            path,
            f"holds {holds}, and a changeover needs a cost too. Set cost_per_hour (0 if only the time "
            "counts), or give a matrix of costs as file and this one as time_matrix.",
        )
    price = form.cost_per_hour * SECONDS_IN[holds] / SECONDS_IN["hours"]
    times = table[_column_for(holds)]
    return table.assign(cost=[time * price if isinstance(time, float) else 0.0 for time in times])


def _with_times(
    path: Path, costs: DataFrame, vocabulary: Vocabulary, form: FileForm, source: TimeMatrix
) -> DataFrame:
    if not (source.file or source.sheet):
        raise refusal(path, "time_matrix names no other matrix. Give it a file or a sheet.")
    path, form = source.file or path, form.model_copy(update={"sheet": source.sheet})
    grid = _read_grid(path, vocabulary, form, "")
    if not (corner := find_corner(grid)):
        raise refusal(path, "is no from/to matrix. List the same models down its side and along its top.")
    times, column = _matrix(path, grid, corner, form, source.unit), _column_for(source.unit)
    keys = [name for name in ("line", "from_model", "to_model") if name in costs and name in times]
    cost_pairs, time_pairs = (
        [tuple(map(folded, key)) for key in table[keys].values] for table in (costs, times)
    )
    found = dict(zip(time_pairs, zip(times[column], times["forbidden"], strict=True), strict=True))
    rows = list(zip(cost_pairs, costs["forbidden"], costs["from_model"], costs["to_model"], strict=True))
    faults = [
        Fault(
            str(path),
            f"{source_model} to {target}",
            "has a cost but no time. Fill the cell, with 0 for no stop.",
        )
        for pair, forbidden, source_model, target in rows
        if pair not in found and not forbidden and source_model != target
    ]
    if faults:
        raise InputError(*faults)
    cells = [found.get(pair, (0.0, False)) for pair in cost_pairs]
    forbidden = [banned or also for banned, (_, also) in zip(costs["forbidden"], cells, strict=True)]
    return costs.assign(**{column: [time for time, _ in cells], "forbidden": forbidden}).astype(object)


def _matrix(path: Path, grid: Grid, corner: Corner, form: FileForm, holds: str) -> DataFrame:
    column = _column_for(holds)
    kinds: dict[str, Kind] = {"line": "text", "from_model": "text", "to_model": "text", "forbidden": "flag"}
    return typed(matrix_cells(path, grid, corner, form, column), kinds | {column: "number"}, form, path, grid)


def _column_for(holds: str) -> str:
    return {"cost": "cost", "hours": "time"}.get(holds, f"time_{holds}")


def _listed(names: list[str]) -> str:
    return ", ".join(map(repr, names))
