"""What a simulated panel looks like: the one thing that the terminal and the image files draw."""

from collections.abc import Collection
from dataclasses import dataclass

from ..sim import Panel

_GAMMA = 2.2


@dataclass(frozen=True)
class Picture:
    levels: list[list[float]]  # [y][x], as the eye sees them: 0 is dark and 1 is full
    seconds: float
    caption: str = ""
    marked: Collection[tuple[int, int]] = ()


def seen_levels(panel: Panel, lit_ns: list[list[int]], elapsed_ns: int) -> list[list[float]]:
    """A multiplexed LED is at full brightness when it is lit for all of its row's turn."""
    full_ns = elapsed_ns / (panel.height if panel._rows else 1)
    return [[min(1.0, ns / full_ns) ** (1 / _GAMMA) for ns in row] for row in lit_ns]
