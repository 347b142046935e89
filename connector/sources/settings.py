"""The [source] section: where each dataset comes from."""

from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from connector.database import DatabaseUrl
from connector.files.form import FileForm
from connector.section import ConfigPath, Section

Days = Annotated[int, Field(ge=1, le=3660)]


def _single_value(cell: object) -> object:
    if isinstance(cell, list | dict):
        raise ValueError("holds several values. Give one, or a row for each")
    return cell


def _zone_name(given: object) -> str:
    zones = {zone.lower(): zone for zone in available_timezones()}
    if zone := zones.get(str(given).strip().lower()):
        return zone
    raise ValueError(f"{given!r} is not a time zone. Give an IANA name, such as 'UTC' or 'Europe/Berlin'")


class DatasetSettings(FileForm):
    """One dataset, from exactly one of `table`, `query`, `file` and `rows`."""

    table: str | None = None
    """A table or view, with its schema where needed: `planning.models`."""
    query: str | None = None
    """One SELECT. It may use `:as_of`, `:window_start`, `:history_start` and `:horizon_end`."""
    file: ConfigPath | None = None
    """A CSV or xlsx file."""
    rows: list[dict[str, Annotated[object, AfterValidator(_single_value)]]] | None = None
    """The rows themselves."""
    url: DatabaseUrl | None = None
    """The database of this `table` or `query`, if it is not that of `source.url`."""
    timezone: Annotated[ZoneInfo, BeforeValidator(_zone_name)] | None = None
    """The zone of timestamps that carry none, such as `UTC`. Default: the plant's."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        given = [key for key in ("table", "query", "file", "rows") if getattr(self, key) is not None]
        if len(given) != 1:
            raise ValueError(
                f"has {' and '.join(given) or 'no source'}. Give one of table, query, file or rows"
            )
        if self.url and given[0] in ("file", "rows"):
            raise ValueError(f"has a url, which {given[0]} cannot use. Remove it")
        if not self.file and (unused := self.model_fields_set & set(FileForm.model_fields) - {"columns"}):
            raise ValueError(f"has {' and '.join(sorted(unused))}, which only a file can use. Remove it")
        return self


class DemandSettings(DatasetSettings):
    forecast: Literal["day", "week", "month"] | None = None
    """Read the rows as a forecast over the horizon, each for such a period from its date."""


class SourceSettings(Section):
    """Where the inputs come from. The database is only ever read."""

    url: DatabaseUrl | None = None
    """A SQLAlchemy URL. Needed if a dataset has a `table` or a `query`."""
    demand_window_days: Days = 91
    """The days before the as-of time from which dated demand becomes a rate."""
    history_window_days: Days = 365
    """The days before the as-of time from which `history` is read."""
    timeout_seconds: Annotated[float, Field(gt=0, le=86400)] = 300
    """The longest that one query may take."""

    lines: DatasetSettings | None = None
    """The lines and their stations. Required."""
    models: DatasetSettings | None = None
    """What each line builds, how fast, and what it costs to hold. Required."""
    demand: DemandSettings | None = None
    """Rates, dated orders or a forecast. Required."""
    changeovers: DatasetSettings | None = None
    """The cost and time of going from one model to another. Required on a line with several models."""
    parts: DatasetSettings | None = None
    """The parts of each model, and their lead times."""
    bom: DatasetSettings | None = None
    """A multi-level bill of materials, instead of `parts` or beside it."""
    stock: DatasetSettings | None = None
    """Finished stock at the as-of time."""
    running: DatasetSettings | None = None
    """What is on each line at the as-of time."""
    history: DatasetSettings | None = None
    """The MES log of past runs, from which cycle times are measured."""
