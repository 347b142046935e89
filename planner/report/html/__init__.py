"""The report: one HTML file with no script, which needs no network and prints well."""

from planner.report.html.page import render, render_problem

__all__ = ["render", "render_problem"]
