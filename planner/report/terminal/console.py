"""A console on which users' text stays text."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
PIPE_WIDTH = 160


class PlainConsole(Console):
    """Reads no markup in a string, and spells out its control characters."""

    def __init__(self, *, stderr: bool = False) -> None:
        stream = sys.stderr if stderr else sys.stdout
        width = None if stream.isatty() else PIPE_WIDTH
        super().__init__(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)

    def render_str(self, text: str, **options: Any) -> Text:
        return super().render_str(CONTROL.sub(lambda match: ascii(match[0])[1:-1], text), **options)

    def say(self, text: str = "", style: str | None = None) -> None:
        """Print without breaking lines, so that paths and messages can be copied and searched."""
        self.print(text, style=style, soft_wrap=True)

    def table(self, headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        """A header that starts with '>' is that of a column of numbers."""
        columns = (
            Column(header.lstrip(">"), justify="right" if header.startswith(">") else "left", overflow="fold")
            for header in headers
        )
        table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for row in rows:
            table.add_row(*row)
        self.print(table)
        self.print()


def figure(value: float) -> str:
    """A number with two decimals at most, or three digits where it is small."""
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:,.2f}".rstrip("0").removesuffix(".")


def money(value: float, currency: str = "XXX") -> str:
    amount = f"{value:.3g}" if 0 < abs(value) < 0.1 else f"{value:,.2f}"
    return amount if currency == "XXX" else f"{amount} {currency}"
