"""The single LEDs of some digits: where each one hangs, and which are faulty."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import SupportsIndex

    from ..driver import STP16
    from ..matrix import Matrix

    Led = tuple[int | None, int]


class Leds:
    """An LED is (digit, bit), or in the colon (None, n).

    Its places are channels on a direct display, and pixels of the matrix behind a multiplexed one.
    """

    def __init__(
        self,
        driver: "STP16",
        matrix: "Matrix | None",
        digits: int,
        order: "list[int]",
        wired: "Sequence[int | None]",
        spare_bit: "int | None",
    ) -> None:
        """`wired` has the segments' channels and then the colon's. `order` has a digit's bits."""
        self.driver = driver
        self.matrix = matrix
        self._first_of_colon = len(order) * (1 if matrix else digits)
        self._digits = digits
        self._order = order
        self._wired = wired
        bits = [bit for bit in sorted(order) if bit != spare_bit]
        leds: list[Led] = [(digit, bit) for digit in range(digits) for bit in bits]
        leds += [(None, n) for n in range(len(wired) - self._first_of_colon)]
        self.all = [led for led in leds if wired[self._position(led)] is not None]

    def channel(self, led: "Led") -> int:
        return self._wired[self._position(led)]  # type: ignore[return-value]

    def pixels(self, led: "Led") -> "list[tuple[int, int]]":
        """The colon is in every row, since it may hang on any digit."""
        later = self._wired[self._position(led) + 1 :]
        x, digit = len(later) - later.count(None), led[0]  # the columns run backwards
        return [(x, y) for y in (range(self._digits) if digit is None else [digit])]

    def faulty(self, at_once: "SupportsIndex | None") -> "list[Led]":
        if self.matrix:
            return self.on_pixels(self.matrix.detect(at_once=at_once))
        return self.on_channels(self.driver.detect(map(self.channel, self.all), at_once=at_once))

    def on_channels(self, channels: "Iterable[int]") -> "list[Led]":
        found = set(channels)
        return [led for led in self.all if self.channel(led) in found]

    def on_pixels(self, pixels: "Iterable[object]") -> "list[Led]":
        """Those that have no pixel but these. So one good row clears a colon."""
        found = set(pixels)
        return [led for led in self.all if all(pixel in found for pixel in self.pixels(led))]

    def _position(self, led: "Led") -> int:
        """Its place in `wired`."""
        digit, bit = led
        if digit is None:
            return self._first_of_colon + bit
        return (0 if self.matrix else digit * len(self._order)) + self._order.index(bit)
