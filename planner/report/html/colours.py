"""One colour a model. Colour only helps: every mark also has a label."""

from collections.abc import Iterable
from colorsys import hls_to_rgb

from matplotlib.colors import to_hex, to_rgb

INK, MUTED, RULE, SHADE, ALARM = "#1c2733", "#5b6775", "#d5dbe1", "#e4e8ec", "#b3261e"
FIRST = ("#2f6fb3", "#e08a1e", "#2a9578", "#9a5fb5", "#d1568c", "#3fa9cf", "#8a9a22", "#9c6644", "#56648c")
GOLDEN_TURN = 0.381966  # keeps any few neighbours far apart in hue


def model_colours(names: Iterable[str]) -> dict[str, str]:
    return {name: _colour(k) for k, name in enumerate(dict.fromkeys(names))}


def tint(colour: str, strength: float = 0.35) -> str:
    red, green, blue = (1 - (1 - channel) * strength for channel in to_rgb(colour))
    return to_hex((red, green, blue))


def _colour(k: int) -> str:
    if k < len(FIRST):
        return FIRST[k]
    return to_hex(hls_to_rgb(k * GOLDEN_TURN % 1, (0.34, 0.46, 0.56)[k % 3], 0.5))
