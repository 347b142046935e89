"""A matplotlib figure that becomes inline SVG.

Users' text never reaches matplotlib, which would read `$` as mathematics and knows few scripts. It lays out
a stand-in, and the text is put into the finished SVG for the browser to set.
"""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal
from xml.etree import ElementTree

import matplotlib.style
from markupsafe import Markup
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.text import Text

from planner.report.html.colours import INK, MUTED, RULE
from planner.report.html.labels import FONT
from planner.report.words import printable

WIDTH = 900  # of a chart across the page; the unit is a CSS pixel at that size
STAND_IN = "Tp"
STYLE = {
    "font.size": FONT,
    "text.color": INK,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "taktwheel",
    "axes.edgecolor": RULE,
    "axes.labelcolor": MUTED,
    "axes.facecolor": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": RULE,
    "grid.linewidth": 0.6,
    "hatch.linewidth": 0.8,
    "xtick.color": RULE,
    "xtick.labelcolor": MUTED,
    "ytick.color": RULE,
    "ytick.labelcolor": MUTED,
}


@contextmanager
def chart_style() -> Iterator[None]:
    """Our style alone, whatever the host program has set; and its own comes back afterwards."""
    with matplotlib.style.context(["default", STYLE]):
        yield


class Chart:
    def __init__(
        self, width: float, height: float, *, left: float, right: float, top: float, bottom: float
    ) -> None:
        self.figure = Figure((width / 72, height / 72), dpi=72, frameon=False)
        self.plot_width = width - left - right
        box = left / width, bottom / height, self.plot_width / width, (height - top - bottom) / height
        self.axes = self.figure.add_axes(box)
        self._texts: dict[str, str] = {}
        self._tips: dict[str, str] = {}

    def label(
        self,
        x: float,
        y: float,
        text: str,
        *,
        align: Literal["left", "center", "right"] = "left",
        offset: tuple[float, float] = (0, 0),
    ) -> Text:
        label = self.axes.annotate(
            STAND_IN, (x, y), offset, textcoords="offset points", ha=align, va="center", annotation_clip=False
        )
        self._texts[self._mark(label)] = text
        return label

    def tip(self, artist: Artist, text: str) -> None:
        self._tips[self._mark(artist)] = text

    def svg(self, key: str, description: str) -> Markup:
        """`key` keeps this chart's ids apart from those of the others on the page."""
        drawn = io.StringIO()
        self.figure.savefig(drawn, format="svg")
        root = ElementTree.fromstring(drawn.getvalue())
        for element in root.iter():
            _tidy(element, key)
        root[:] = [child for child in root if child.tag != "metadata" and child.find("style") is None]
        for group in list(root.iter("g")):
            mark = group.attrib.pop("id", "")
            if mark in self._texts:
                next(group.iter("text")).text = printable(self._texts[mark])
            if mark in self._tips:
                ElementTree.SubElement(group, "title").text = printable(self._tips[mark])
        root.attrib = {"viewBox": root.attrib["viewBox"], "role": "img", "aria-label": printable(description)}
        return Markup(ElementTree.tostring(root, encoding="unicode"))

    def _mark(self, artist: Artist) -> str:
        if not artist.get_gid():
            artist.set_gid(f"mark{len(self._texts) + len(self._tips)}")
        return str(artist.get_gid())


def _tidy(element: ElementTree.Element, key: str) -> None:
    """HTML needs no namespaces, a tenth of a pixel is enough, and the page chooses the font."""
    element.tag = element.tag.rpartition("}")[2]
    element.tail = None
    if element.tag != "text":
        element.text = None
    tidied = {}
    for qualified, value in element.attrib.items():
        name = qualified.rpartition("}")[2]
        value = re.sub(r"(\.\d)\d+", r"\1", value) if name in ("d", "x", "y", "transform") else value
        value = re.sub(r"font-family: [^;]*;? ?", "", " ".join(value.split())).replace(
            "url(#", f"url(#{key}-"
        )
        if name == "href":
            value = f"#{key}-{value[1:]}"
        elif name == "id" and element.tag != "g":
            value = f"{key}-{value}"
        tidied[name] = value
    element.attrib = tidied
