"""What a simulated panel looks like: the one thing that the terminal and the image files draw."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ..sim import Panel
from ..sim.panel import layout_of

_GAMMA = 2.2

Level = float | tuple[float, ...]  # as the eye sees it, from 0 for dark to 1; in colour, (r, g, b)


@dataclass(frozen=True)
class Picture:
    levels: list[list[Level]]  # [y][x]
    seconds: float
    caption: str = ""
    marked: Collection[tuple[int, ...]] = ()  # (x, y)


def seen_levels(
    panel: Panel, lit_ns: Sequence[Sequence[int | tuple[int, ...]]], elapsed_ns: int
) -> list[list[Level]]:
    """A multiplexed LED is at full brightness when it is lit for all of its row's turn."""
    full_ns = elapsed_ns / layout_of(panel).rows

    def seen(ns: int) -> float:
        return math.pow(min(1.0, ns / full_ns), 1 / _GAMMA)

    return [
        [tuple(map(seen, ns)) if isinstance(ns, tuple) else seen(ns) for ns in row]
        for row in lit_ns
    ]


def step(level: float, top: int) -> int:
    """0 to `top`. Only a dark LED gets 0."""
    return max(1, round(level * top)) if level else 0
