"""Rows with a pin each."""

from ..checks import const, truth
from . import Rows, listed

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex

    from ..ports.interface import Pin
    from . import Selector


class RowPins(Rows):
    """Rows that each have a pin of their own.

    pins: One for each row, with the top row or the leftmost digit first.
    active_high: False if a low level turns a row on, as with a PNP or P-channel switch.
    settle_us: How many microseconds a row's switch needs to turn off. Raise it if rows ghost.
    """

    def __init__(
        self, pins: "Iterable[Pin]", active_high: bool = True, *, settle_us: "SupportsIndex" = 5
    ) -> None:
        self._pins = listed("pins", pins)
        self._active_low = not truth("active_high", active_high)
        super().__init__(len(self._pins), settle_us)

    def __repr__(self) -> str:
        return "<RowPins %r, active %s>" % (self._pins, "low" if self._active_low else "high")

    def _describe(self, selector: "Selector", channels: int) -> None:
        selector.pins = self._pins
        selector.rest = [self._active_low] * selector.count
        selector.flips = [[row] for row in range(selector.count)]
