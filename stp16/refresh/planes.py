"""Bit planes: a picture as one frame of the chain for each row and each bit of grey."""

from array import array

from ..ports import load

if False:
    from typing import Any


def gamma_table(bits: int, gamma: float) -> "array[int]":
    """The weight of each pixel value."""
    top = (1 << bits) - 1
    least = 1 if bits >= 7 else 0  # level 1 is visible where that errs by less than 1%
    table = array("H", (max(least, round(top * (value / 255) ** gamma)) for value in range(256)))
    table[0] = 0
    return table


def pulse_widths(unit: int, count: int, brightness: float, shortest: int) -> "list[int]":
    """Widths that double, from `unit` at full brightness.

    One that would be too short is dropped: stretched, it would outshine the next level.
    """
    scaled = unit * brightness
    widths = [int(scaled * (1 << plane)) for plane in range(count)]
    if brightness:
        widths[-1] = max(widths[-1], shortest)
    return [width if width >= shortest else 0 for width in widths]


class Planes:
    def __init__(self, matrix: "Any") -> None:
        layout = matrix._layout
        self.bits = matrix._bits
        self.rows = layout.rows
        self.size = len(matrix._leds) // 8  # of one frame, in bytes
        self.picture = matrix._shown
        self.sources = _sources(layout, 8 * self.size, matrix._stride, self.picture, self.bits)
        weights = gamma_table(self.bits, matrix._gamma) if self.bits > 1 else array("H")
        try:
            self.packer = load("refresh.viper").Packer(weights, self.bits)
        except (ImportError, SyntaxError, ValueError, AttributeError):  # no native code here
            self.packer = load("refresh.plain").Packer(weights, self.bits)

    def pack(self, target: bytearray, start: int, stride: int, lit: bool = True) -> None:
        """Write the frame of (row, plane) at start + (row * bits + plane) * stride."""
        picture = self.picture if lit else bytes(len(self.picture))
        self.packer.pack(picture, self.sources, target, (self.rows, self.size, start, stride))


def _sources(layout: "Any", count: int, stride: int, picture: bytes, bits: int) -> "array[int]":
    """For each row and each channel in wire order, the number of the pixel that it shows."""
    per_byte = 1 if bits > 1 else 8
    dark = (len(picture) - 2) * per_byte
    sources = array("I", (dark for _ in range(layout.rows * count)))
    for x, y, row, channel in layout.pixels():
        sources[row * count + count - 1 - channel] = y * stride + x
    for row, channel in enumerate(layout.row_channels):
        sources[row * count + count - 1 - channel] = dark + per_byte
    return sources
