"""RGB LEDs with the interface of a NeoPixel strip."""

from array import array

from .checks import whole
from .display import Display, distinct
from .driver import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_NO_COLOR = "%r is not a colour: give 0xRRGGBB, or (r, g, b) with each from 0 to 255"


def _rgb(color: "Any") -> bytes:
    if isinstance(color, int) and color is not True:  # as 0x000001, True would be dark
        parts = [color >> 16, color >> 8 & 255, color & 255]
    else:
        parts = color
    try:
        valid = all([0 <= part <= 255 for part in parts]) and len(parts) == 3
    except TypeError:
        raise TypeError(_NO_COLOR % (color,)) from None
    if not valid:
        raise ValueError(_NO_COLOR % (color,))
    return bytes([int(part) for part in parts])


class Pixels(Display):
    """Eight colours over a driver or a one-bit Matrix, and full colour over a greyscale one."""

    def __init__(
        self,
        leds: "Any",
        order: str = "RGB",
        *,
        channels: "Any" = None,
        threshold: int = 128,
        auto_write: "bool | None" = None,
    ) -> None:
        # Not isinstance(): a strip on a plain driver should not load the matrix code.
        self._matrix = matrix = leds if hasattr(leds, "scroll") else None
        if matrix:
            from .matrix.screen import output_of

            self._output = output_of(matrix)
        self._link = Link(self._output.link.leds if matrix else leds)
        self._leds = self._link.leds
        super().__init__(self._leds)
        if not isinstance(order, str):
            raise TypeError('order=%r: give a str such as "GRB"' % (order,))
        if sorted(order.upper()) != ["B", "G", "R"]:
            raise ValueError('order=%r: name R, G and B once each, as in "GRB"' % order)
        whole("threshold", threshold, 1, 255)
        width, height = (matrix.width, matrix.height) if matrix else (len(leds), 1)
        if channels is None:
            channels = [y * width + x for y in range(height) for x in range(width - width % 3)]
        channels = distinct(channels, width * height)
        if not channels or len(channels) % 3:
            raise ValueError(
                "%d channel(s) make no whole pixels: give three for each, by channels=%s"
                % (len(channels), " or a wider matrix" if matrix else "")
            )
        offsets = [order.upper().find(name) for name in "RGB"]
        wired = (channels[at + offset] for at in range(0, len(channels), 3) for offset in offsets)
        # For each byte of _colors, its channel or its place in the matrix's buffer.
        self._targets = array("I", wired)
        self._colors = bytearray(len(channels))
        self._threshold = threshold
        self.auto_write = self._leds.auto_write if auto_write is None else auto_write

    @property
    def n(self) -> int:
        """The number of pixels."""
        return len(self)

    def __len__(self) -> int:
        return len(self._colors) // 3

    def __iter__(self) -> "Iterator[tuple[int, int, int]]":
        for index in range(len(self)):
            yield self[index]

    def __getitem__(self, index: "Any") -> "Any":
        if isinstance(index, slice):
            return [self[at] for at in range(len(self))[index]]
        at = 3 * self._place(index)
        return tuple(self._colors[at : at + 3])

    def __setitem__(self, index: "Any", color: "Any") -> None:
        if not isinstance(index, slice):
            self._store((self._place(index),), (_rgb(color),))
            return
        places = range(len(self))[index]
        try:
            colors = list(color)
        except TypeError:
            raise TypeError("a slice takes a list of colours: use fill() for one") from None
        if len(colors) != len(places):
            raise ValueError(
                "the strip cannot change its length: give this slice %d colours" % len(places)
            )
        self._store(places, [_rgb(each) for each in colors])

    def fill(self, color: "Any") -> None:
        """Set every pixel."""
        self._store(range(len(self)), [_rgb(color)] * len(self))

    def show(self) -> None:
        """Send the colours. Channels that belong to no pixel stay as they are."""
        matrix = self._matrix
        threshold = self._threshold
        if not matrix:
            self._link.set_channels(self._targets, (level >= threshold for level in self._colors))
            self._leds.show()
            return
        grey = self._output.bits > 1
        for at, level in zip(self._targets, self._colors):
            matrix[at % matrix.width, at // matrix.width] = level if grey else level >= threshold
        matrix.show()

    def _place(self, index: "Any") -> int:
        count = len(self)
        if not isinstance(index, int):
            raise TypeError("%r is not a pixel's number: use a whole number" % (index,))
        if not -count <= index < count:
            raise IndexError("there is no pixel %d: use 0 to %d" % (index, count - 1))
        return index % count

    def _store(self, places: "Any", colors: "Any") -> None:
        # What show() would refuse is refused before anything changes.
        if self._matrix:
            self._output.check_open()
        else:
            self._link.reclaim()
        for place, color in zip(places, colors):
            self._colors[3 * place : 3 * place + 3] = color
        if self.auto_write:
            self.show()
