"""Rows behind a binary decoder."""

from ..checks import const
from . import Rows, listed

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex

    from ..ports.interface import Pin
    from . import Selector


class RowDecoder(Rows):
    """Rows that a binary decoder selects, such as the 74HC138 or 74HC154.

    address_pins: The pins on the decoder's address inputs, with the lowest bit first.
    settle_us: How many microseconds a row's switch needs to turn off. Raise it if rows ghost.
    """

    def __init__(self, address_pins: "Iterable[Pin]", *, settle_us: "SupportsIndex" = 5) -> None:
        self._pins = listed("address_pins", address_pins)
        super().__init__(None, settle_us)

    def __repr__(self) -> str:
        return "<RowDecoder %r>" % (self._pins,)

    def _describe(self, selector: "Selector", channels: int) -> None:
        bits, count = len(self._pins), selector.count
        if count - 1 >> bits:
            raise ValueError("%d address pin(s) cannot select %d rows: add pins" % (bits, count))
        selector.decoded = True
        selector.stay_off = False
        selector.pins = self._pins
        selector.rest = [False] * bits
        selector.flips = [[n for n in range(bits) if row >> n & 1] for row in range(count)]
