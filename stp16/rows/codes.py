"""Rows that any pattern on some pins selects."""

from ..checks import const, integer, is_bool
from . import Rows, listed

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex

    from ..ports.interface import Pin
    from . import Selector


class RowCodes(Rows):
    """Rows that are each selected by a code on some pins, as behind two decoders.

    pins: The pins that carry the code. Bit n of a code is the level of pins[n].
    codes: The code of each row, with the top row first.
    off: The code that selects no row, if there is one.
    settle_us: How many microseconds a row's switch needs to turn off. Raise it if rows ghost.
    """

    def __init__(
        self,
        pins: "Iterable[Pin]",
        codes: "Iterable[SupportsIndex]",
        *,
        off: "SupportsIndex | None" = None,
        settle_us: "SupportsIndex" = 5,
    ) -> None:
        self._pins = listed("pins", pins)
        if isinstance(codes, (dict, set, str)):
            raise TypeError("codes is not a list: give each row's code in turn, as in [1, 2, 4]")
        self._codes = [self._checked("code", code) for code in listed("codes", codes)]
        self._off = None if off is None else self._checked("off", off)
        owners = {self._off: "off="}
        for row, code in enumerate(self._codes):
            if code in owners:
                raise ValueError(
                    "row %d has code %d, and so has %s: give each its own"
                    % (row, code, owners[code])
                )
            owners[code] = "row %d" % row
        super().__init__(len(self._codes), settle_us)

    def __repr__(self) -> str:
        return "<RowCodes %r, codes %r, off=%r>" % (self._pins, self._codes, self._off)

    def _describe(self, selector: "Selector", channels: int) -> None:
        bits = range(len(self._pins))
        rest = self._codes[0] if self._off is None else self._off
        selector.decoded = True
        selector.stay_off = self._off is not None
        selector.pins = self._pins
        selector.rest = [rest >> n & 1 == 1 for n in bits]
        selector.flips = [[n for n in bits if (code ^ rest) >> n & 1] for code in self._codes]

    def _checked(self, name: str, value: "SupportsIndex") -> int:
        code, bits = None if is_bool(value) else integer(value), len(self._pins)
        if code is None:
            raise TypeError("%s %r is not a whole number: give one such as 0b101" % (name, value))
        if code >> bits:
            raise ValueError(
                "%s %d does not fit %d pin(s): use 0 to %d, where bit n is the level of pins[n]"
                % (name, code, bits, (1 << bits) - 1)
            )
        return code
