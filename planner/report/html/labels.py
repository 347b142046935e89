"""Names that fit their place in a chart. The browser sets them, so every width is an estimate."""

from collections.abc import Sequence
from os.path import commonprefix

from rich.cells import cell_len

FONT = 12
CELL = 0.6 * FONT  # a generous width for one letter
CAPITAL = 0.25  # of a cell more


def text_width(text: str) -> float:
    return CELL * (cell_len(text) + CAPITAL * sum(map(str.isupper, text)))


def shorten(text: str, room: float) -> str:
    """The middle goes, as names of one family tend to differ at an end."""
    shown, keep = text, min(len(text), int(room / CELL))
    while text_width(shown) > room and keep > 2:
        keep -= 1
        shown = f"{text[: keep // 2]}…{text[-((keep + 1) // 2) :]}"
    return shown


def short_names(names: Sequence[str], room: float) -> dict[str, str]:
    """Names that would come out alike start where they differ."""
    alike: dict[str, list[str]] = {}
    for name in names:
        alike.setdefault(shorten(name, room), []).append(name)
    shown: dict[str, str] = {}
    for short, group in alike.items():
        start = max(0, len(commonprefix(group)) - 3)  # noqa: RUF071 (these are no paths)
        shown |= {name: shorten(f"…{name[start:]}", room) if group[1:] else short for name in group}
    return shown
