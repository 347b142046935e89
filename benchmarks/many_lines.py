"""The whole job on plants of many made-up lines: does its time follow the lines, and do workers help?"""

import subprocess
import sys
import sysconfig
import time
from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from tempfile import TemporaryDirectory

import pandas as pd
from sqlalchemy import URL, create_engine, text

from benchmarks.lines import made_up_line

MODELS = 10
FEW_LINES = 10
LEAST_SPEED_UP = 1.6
AS_OF = date(2027, 1, 3)
ORDER_DAYS = 91
STOCK_HOURS = 400
COLUMNS = {
    "lines": "line stations",
    "models": "line model cycle_time holding_cost",
    "demand": "model date quantity",
    "changeovers": "line from_model to_model cost time",
    "parts": "model part per_unit holding_cost lead_time",
    "stock": "model on_hand",
}
CONFIG = '[source]\nurl = "sqlite:///erp.db"\n[target]\nurl = "sqlite:///plans.db"\n' + "".join(
    f'[source.{name}]\ntable = "{name}"\n' for name in COLUMNS
)


@dataclass(frozen=True)
class Timing:
    lines: int
    workers: int
    seconds: float
    cpu_seconds: float


def line_rows(line: str, seed: int) -> Iterator[tuple[str, tuple[object, ...]]]:
    """A line's rows, each with its dataset. Its models are its own, and each has an order a day."""
    problem = made_up_line(MODELS, seed)
    own = {model.name: f"{line}-{model.name}" for model in problem.models}
    yield "lines", (line, problem.stations)
    for model in problem.models:
        yield "models", (line, own[model.name], model.cycle_time, model.holding_cost)
        yield "stock", (own[model.name], round(model.demand_rate * STOCK_HOURS))
        for back in range(1, ORDER_DAYS + 1):
            yield "demand", (own[model.name], AS_OF - timedelta(days=back), model.demand_rate * 24)
    for change in problem.changeovers:
        yield "changeovers", (line, own[change.from_model], own[change.to_model], change.cost, change.time)
    for part in problem.parts:
        yield "parts", (own[part.model], part.part, part.per_unit, part.holding_cost, part.lead_time)


def write_plant(folder: Path, lines: int) -> Path:
    """Write the source database, and return the configuration's path."""
    tables = defaultdict(list)
    for number in range(lines):
        for dataset, row in line_rows(f"L{number:03}", seed=number):
            tables[dataset].append(row)
    engine = create_engine(URL.create("sqlite", database=str(folder / "erp.db")))
    for dataset, rows in tables.items():
        pd.DataFrame(rows, columns=COLUMNS[dataset].split()).to_sql(dataset, engine, index=False)
    engine.dispose()
    config = folder / "plant.toml"
    config.write_text(CONFIG)
    return config


def time_job(lines: int, workers: int) -> Timing:
    """From the start of the process to its end, on empty plan tables."""
    with TemporaryDirectory() as folder:
        config = write_plant(Path(folder), lines)
        taktwheel = Path(sysconfig.get_path("scripts")) / "taktwheel"
        command = [taktwheel, "run", "-c", config, "--as-of", str(AS_OF), "--workers", str(workers)]
        started, cpu_before = time.perf_counter(), _children_cpu()
        subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
        timing = Timing(lines, workers, time.perf_counter() - started, _children_cpu() - cpu_before)
        if (planned := _planned_lines(Path(folder) / "plans.db")) != lines:
            sys.exit(f"Only {planned} of {lines} lines have a plan.")
    return timing


def _children_cpu() -> float:
    usage = getrusage(RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _planned_lines(database: Path) -> int:
    engine = create_engine(URL.create("sqlite", database=str(database)))
    with engine.connect() as connection:
        count: int = connection.scalar(text("SELECT COUNT(DISTINCT line) FROM plan_current_campaign"))
    engine.dispose()
    return count


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=100, help="lines of the large plant")
    many = parser.parse_args().lines

    print(
        "| Lines | Workers | Seconds | CPU seconds | Seconds a line |\n| ---: | ---: | ---: | ---: | ---: |"
    )
    timings = []
    for lines, workers in ((FEW_LINES, 1), (many, 1), (many, 2)):
        timings.append(run := time_job(lines, workers))
        figures = f"{run.seconds:.1f} | {run.cpu_seconds:.1f} | {run.seconds / lines:.2f}"
        print(f"| {lines} | {workers} | {figures} |", flush=True)

    few, alone, shared = timings
    growth, speed_up = alone.seconds / few.seconds, alone.seconds / shared.seconds
    print(f"\n{many / FEW_LINES:g} times the lines take {growth:.1f} times as long.", end=" ")
    print(f"Two workers are {speed_up:.2f} times as fast as one.")
    if growth > many / FEW_LINES or speed_up < LEAST_SPEED_UP:
        sys.exit(f"Missed: time may grow as the lines do, and two workers must reach {LEAST_SPEED_UP}.")


if __name__ == "__main__":
    main()
