"""One changeover, station by station, as in figure 2 of the paper."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from markupsafe import Markup
from matplotlib.collections import PolyCollection

from planner.report.html.chart import WIDTH, Chart
from planner.report.html.colours import ALARM, INK, tint
from planner.report.html.labels import shorten
from planner.report.words import figure, time_unit
from planner.wheel import Model, Pricing, Problem

MOST_STATIONS = 12  # of a longer line, so many are drawn
MOST_BEATS = 60


@dataclass(frozen=True)
class Handover:
    """A changeover on the wheel. Every time is in hours."""

    leaving: Model
    entering: Model
    stations: int
    stop: float
    cost: float

    @property
    def pace(self) -> float:
        return max(self.leaving.cycle_time, self.entering.cycle_time)

    @property
    def faster(self) -> Model:
        return min(self.leaving, self.entering, key=lambda model: model.cycle_time)

    @property
    def wait(self) -> float:
        """Of a station that holds the faster model, in each beat."""
        return self.pace - self.faster.cycle_time

    @property
    def window(self) -> float:
        return (self.stations - 1) * self.pace + self.stop

    @property
    def lost(self) -> float:
        """Of the whole line: on average, half the stations wait in each of the window's beats."""
        return (self.stations - 1) * self.wait / 2 + self.stop


def handovers(problem: Problem, pricing: Pricing) -> list[Handover]:
    """One for each changeover of a cycle."""
    order = [problem.index[run.model] for run in pricing.runs]
    return [
        Handover(
            problem.models[i],
            problem.models[j],
            problem.stations,
            float(problem.changeover_times[i, j]),
            float(problem.changeover_costs[i, j]),
        )
        for i, j in pairwise([*order, order[0]])
        if i != j
    ]


def changeover_chart(change: Handover, colours: Mapping[str, str], key: str) -> Markup:
    shown = np.unique(np.linspace(0, change.stations - 1, MOST_STATIONS).round().astype(int))
    margin = max(2 * change.pace, change.window / 4)
    chart = Chart(WIDTH, 24 * len(shown) + 68, left=80, right=20, top=26, bottom=42)
    axes = chart.axes
    work: dict[str, list[tuple[float, float, int]]] = {change.leaving.name: [], change.entering.name: []}
    waits = []
    for row, station in enumerate(shown):
        for start, end, model, busy in _beats(change, int(station), margin):
            work[model.name].append((start, start + busy, row))
            if end - start - busy > 1e-9 * change.pace:
                waits.append((start + busy, end, row))
    _boxes(chart, work[change.leaving.name], colours[change.leaving.name], "white")
    _boxes(chart, work[change.entering.name], tint(colours[change.entering.name], 0.55), INK)
    waits += [(0, change.stop, row) for row in range(len(shown)) if change.stop]
    _boxes(chart, waits, "white", ALARM).set_hatch("/////")
    for edge in 0, change.window:
        axes.axvline(edge, color=INK, linewidth=1, dashes=(4, 2))
    room = chart.plot_width / 2 - 60
    chart.label(-margin, 0, f"{shorten(change.leaving.name, room)} leaves", offset=(0, 13))
    chart.label(
        change.window + margin,
        0,
        f"{shorten(change.entering.name, room)} enters",
        align="right",
        offset=(0, 13),
    )
    per_hour, unit = time_unit(change.window + margin)
    axes.set(xlim=(-margin, change.window + margin), ylim=(len(shown), 0))
    axes.set_yticks(np.arange(len(shown)) + 0.5, [f"Station {station + 1}" for station in shown])
    ticks = axes.xaxis.get_major_locator().tick_values(0, (change.window + margin) * per_hour)
    ticks = [tick for tick in ticks if 0 <= tick <= (change.window + margin) * per_hour]
    axes.set_xticks([tick / per_hour for tick in ticks], [f"{figure(tick)} {unit}" for tick in ticks])
    axes.set_xlabel("Time from the opening of the window; the dashed lines mark its ends")
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    return chart.svg(f"{key}-changeover", "A changeover by station and time, with the lost time hatched")


def _beats(change: Handover, station: int, margin: float) -> list[tuple[float, float, Model, float]]:
    """A station's beats: the start, the end, the model that it holds, and how long it works on it."""
    leaving, entering = change.leaving, change.entering
    beats = []
    for beat in range(change.stations - 1):
        model = entering if station <= beat else leaving
        start = change.stop + beat * change.pace
        beats.append((start, start + change.pace, model, model.cycle_time))
    for model, edge, direction in (leaving, 0.0, -1), (entering, change.window, 1):
        step = model.cycle_time if margin / model.cycle_time <= MOST_BEATS else margin
        for beat in range(int(margin / step) + 1):
            start = edge + direction * beat * step - (step if direction < 0 else 0)
            beats.append((start, start + step, model, step))
    return beats


def _boxes(chart: Chart, boxes: list[tuple[float, float, int]], fill: str, edge: str) -> PolyCollection:
    corners = [
        [(start, row + 0.12), (end, row + 0.12), (end, row + 0.88), (start, row + 0.88)]
        for start, end, row in boxes
    ]
    collection = PolyCollection(corners, facecolor=fill, edgecolor=edge, linewidth=0.7)
    chart.axes.add_collection(collection, autolim=False)
    return collection
