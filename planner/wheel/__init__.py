"""Problem, Wheel and the one evaluator that prices a wheel. No I/O and no solver."""

from planner.wheel.errors import InfeasibleError, UnsupportedError
from planner.wheel.evaluate import evaluate
from planner.wheel.pricing import KINDS, Cost, Kind, Pricing, Scope, TimedRun
from planner.wheel.problem import Changeover, Floats, Ints, Model, Part, Problem
from planner.wheel.wheel import OffWheel, Run, Wheel

__all__ = [
    "KINDS",
    "Changeover",
    "Cost",
    "Floats",
    "InfeasibleError",
    "Ints",
    "Kind",
    "Model",
    "OffWheel",
    "Part",
    "Pricing",
    "Problem",
    "Run",
    "Scope",
    "TimedRun",
    "UnsupportedError",
    "Wheel",
    "evaluate",
]
