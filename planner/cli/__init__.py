"""The command line. Each command imports what it needs as it runs, so that `solve` starts fast."""

import io
import logging
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from planner.cli import audit, check, compare, job, report, show, solve, start
from planner.job.outcome import EXPECTED_ERRORS, describe, exit_status_of
from planner.report.terminal.console import PlainConsole

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for command in (
    start.demo,
    start.init,
    check.check,
    job.run,
    job.serve,
    job.status,
    job.approve,
    show.show,
    report.report,
    compare.compare,
    solve.solve,
):
    app.command()(command)
app.add_typer(audit.app, name="audit")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"taktwheel {version('taktwheel')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """The cheapest sequence and lot sizes for each assembly line, from your database to plan tables."""


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # cron's locale may not have every name's letters
    # It warns of a home folder that cannot be written, and cron would mail that after a good run.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    try:
        app(prog_name="taktwheel")
    except EXPECTED_ERRORS as error:
        PlainConsole(stderr=True).say(describe(error))
        sys.exit(exit_status_of(error))
