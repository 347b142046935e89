"""TSPLIB's asymmetric tours as lines, beside CP-SAT's circuit constraint, in CPU seconds on one thread.

TAKTWHEEL_REFERENCE=FOLDER python -m benchmarks.tsplib [ftv33 ft53]
"""

import argparse
import os
import time
from dataclasses import replace
from importlib import import_module
from itertools import permutations
from pathlib import Path

import numpy as np

from benchmarks.one_run import ONE_RUN, timed
from planner.wheel import Changeover, Floats, Model, Problem

PUBLISHED = {
    "br17": 39,
    "ftv33": 1286,
    "ftv47": 1776,
    "ft53": 6905,
    "ftv70": 1950,
    "kro124p": 36230,
    "ftv170": 2755,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(PUBLISHED))
    names = parser.parse_args().names
    if not (reference := os.environ.get("TAKTWHEEL_REFERENCE")):
        parser.error("set TAKTWHEEL_REFERENCE to a folder that holds data/tsplib/NAME.atsp")
    import_module("planner.solve.one_run.branch_and_cut")  # imports are not timed

    print("| file | models | published | `wheel` | s | CP-SAT | s |\n|---|" + "---:|" * 6)
    for name in names:
        distances = read_distances(Path(reference) / "data" / "tsplib" / f"{name}.atsp")
        seconds, solution = timed(as_line(distances), replace(ONE_RUN, lots="average"))
        tour = solution.pricing.by_kind["changeover"] * solution.pricing.cycle_hours
        ours = _cells(tour, seconds, proven=solution.status == "optimal")
        print(
            f"| {name} | {len(distances)} | {PUBLISHED[name]} | {ours} | {_cp_sat(distances)} |", flush=True
        )


def read_distances(path: Path) -> Floats:
    numbers = path.read_text().partition("EDGE_WEIGHT_SECTION")[2].replace("EOF", "").split()
    return np.array(numbers, dtype=np.float64).reshape(round(len(numbers) ** 0.5), -1)


def as_line(distances: Floats) -> Problem:
    """With one station and no parts or changeover times, the best wheel follows the shortest tour."""
    size = len(distances)
    arcs = permutations(range(size), 2)
    return Problem(
        stations=1,
        models=tuple(Model(f"M{i}", 1.0, 0.5 / size, 1.0) for i in range(size)),
        changeovers=tuple(Changeover(f"M{i}", f"M{j}", float(distances[i, j])) for i, j in arcs),
    )


def _cp_sat(distances: Floats) -> str:
    from ortools.sat.python import cp_model

    started, model, solver = time.process_time(), cp_model.CpModel(), cp_model.CpSolver()
    arcs = [(i, j, model.new_bool_var("")) for i, j in permutations(range(len(distances)), 2)]
    model.add_circuit(arcs)
    model.minimize(sum(int(distances[i, j]) * used for i, j, used in arcs))
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2  # without it, one worker gets no subtour cuts
    solver.parameters.max_time_in_seconds = ONE_RUN.time_limit
    status = solver.solve(model)
    tour = None if status == cp_model.UNKNOWN else solver.objective_value
    return _cells(tour, time.process_time() - started, proven=status == cp_model.OPTIMAL)


def _cells(tour: float | None, seconds: float, *, proven: bool) -> str:
    found = "none" if tour is None else f"{tour:.0f}{'' if proven else ', unproven'}"
    return f"{found} | {seconds:.2f}"


if __name__ == "__main__":
    main()
