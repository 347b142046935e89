"""Rows as the tables hold them, so that what is hashed before writing is what is read back."""

import math
import re
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Double, Table

from connector.errors import Fault, InputError
from connector.store.columns import LONGEST_NAME, Name
from connector.store.tables import metadata

Row = Mapping[str, Any]
RunRows = Mapping[str, Sequence[Row]]  # all that is stored for one run, by table

UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def storable_rows(rows: RunRows) -> RunRows:
    """Times to the second and plain numbers to six places. Raises InputError for a name that is too long."""
    faults = {fault: None for name in rows for fault in _long_names(metadata.tables[name], rows[name])}
    if faults:
        raise InputError(*faults)
    return {name: _storable_table(metadata.tables[name], rows[name]) for name in rows}


def storable_text(text: str) -> str:
    return UNSTORABLE.sub("\ufffd", text)


def whole_seconds(moment: datetime) -> datetime:
    return (moment + timedelta(milliseconds=500)).replace(microsecond=0) if moment.microsecond else moment


def _storable_table(table: Table, rows: Sequence[Row]) -> list[Row]:
    doubles = {column.name for column in table.columns if isinstance(column.type, Double)}
    return [{key: _storable(value, key in doubles) for key, value in row.items()} for row in rows]


def _storable(value: Any, is_double: bool) -> Any:
    if isinstance(value, str):
        return storable_text(value)
    if isinstance(value, datetime):
        return whole_seconds(value)
    if is_double and value is not None:
        return float(f"{round(value, 6):.15g}") + 0.0 if math.isfinite(value) else None
    return value


def _long_names(table: Table, rows: Sequence[Row]) -> list[Fault]:
    limit = f"characters, and the plan tables take {LONGEST_NAME}. Give it a shorter one."
    return [
        Fault("target", f"{name[:40]}...", f"this name has {len(name)} {limit}")
        for column in table.columns
        if isinstance(column.type, Name)
        for row in rows
        if len(name := row.get(column.name) or "") > LONGEST_NAME
    ]
