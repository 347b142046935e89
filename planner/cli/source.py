"""For the commands that take either a configuration or a problem file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from connector.errors import Fault, InputError
from planner.report.words import ROUND_THE_CLOCK
from planner.solve.options import Lots

File = Annotated[Path | None, Argument(metavar="FILE", help="A problem file, in place of -c.")]
OptionalConfig = Annotated[Path | None, Option("--config", "-c", metavar="FILE", help="The configuration.")]
OneRun = Annotated[bool, Option("--one-run", help="For a problem file: one run a model.")]
MaxRuns = Annotated[int | None, Option(metavar="N", help="For a problem file: at most N runs.")]
LotPolicy = Annotated[Lots | None, Option(help="For a problem file: whole lots, or averages.")]
TimeLimit = Annotated[float | None, Option(metavar="SECONDS", help="For a problem file: the longest search.")]
HoursPerYear = Annotated[
    float | None, Option(metavar="HOURS", help="For a problem file: its working hours a year, else 8,760.")
]


def search_settings(
    one_run: bool, max_runs: int | None, lots: Lots | None, time_limit: float | None
) -> dict[str, Any]:
    """Those that were given, as keys of [plan]."""
    given = {"one_run": one_run or None, "max_runs": max_runs, "lots": lots, "time_limit": time_limit}
    return {key: value for key, value in given.items() if value is not None}


def check_source(
    file: Path | None, config: Path | None, for_file: Mapping[str, object], for_config: Mapping[str, object]
) -> None:
    """Refuse both sources, neither, and an option of the one that is not used."""
    if (file is None) == (config is None):
        raise InputError(Fault("usage", "", "give either a problem file, or a configuration with -c."))
    if file:
        unused, message = (
            for_config,
            "it needs a configuration. Leave it out, or use -c in place of the file.",
        )
    else:
        unused, message = for_file, "it is for a problem file. Leave it out: the configuration decides this."
    options = [f"--{name.replace('_', '-')}" for name, value in unused.items() if value is not None]
    if options:
        raise InputError(*(Fault(option, "", message) for option in options))


def working_year(hours: float | None) -> float:
    if hours is not None and not 0 < hours <= 366 * 24:
        raise InputError(Fault("--hours-per-year", "", f"a year cannot have {hours:g}. Give 1 to 8784."))
    return hours or ROUND_THE_CLOCK
