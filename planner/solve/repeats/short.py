"""Every short sequence of a small line."""

from collections.abc import Iterator

import numpy as np

from planner.wheel import Ints, Problem


def longest_listed(size: int, most_walks: int) -> int:
    """The most runs for which listing all sequences of `size` models takes no more than so many walks."""
    runs = 2
    while max(2, size - 1) ** runs <= most_walks:
        runs += 1
    return runs


def short_sequences(problem: Problem, most_runs: int) -> Iterator[Ints]:
    """For each number of runs, the sequences that open with the first model and hold every model."""
    size, walks = len(problem.models), np.zeros((1, 1), dtype=np.intp)
    for runs in range(2, most_runs + 1 if most_runs >= size else 0):
        rows, following = np.nonzero(problem.allowed[walks[:, -1]])
        walks = np.column_stack([walks[rows], following])
        missing = size - 1 - np.count_nonzero(np.diff(np.sort(walks, axis=1), axis=1), axis=1)
        walks, missing = walks[missing <= most_runs - runs], missing[missing <= most_runs - runs]
        if (closed := problem.allowed[walks[:, -1], 0] & (missing == 0)).any():
            yield walks[closed]
