"""A picture in shades of grey, and how much light each shade gives."""

from array import array

from ..checks import const, number, whole
from .canvas import Canvas, level, point

try:
    from framebuf import GS8, FrameBuffer
except ImportError:  # only MicroPython has it
    FrameBuffer = None

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsFloat, SupportsIndex

    from .canvas import Place


class GreyCanvas(Canvas):
    """GS8: a byte for each pixel."""

    depth = 8

    def __init__(self, width: int, height: int) -> None:
        super().__init__(width, height)
        if FrameBuffer:
            self.frame = FrameBuffer(self.buffer, width, height, GS8)

    def get(self, place: "Place") -> int:
        x, y = point(place)
        if 0 <= x < self.width and 0 <= y < self.height:
            return self.rows[y][x]
        return 0

    def put(self, place: "tuple[int, int]", value: int) -> None:
        x, y = place
        if value == 1 or value >> 8:  # it may be True, or is out of range
            value = self.ink(value)
        if (x | y) >= 0 and x < self.width and y < self.height:  # `|` refuses all but whole numbers
            self.rows[y][x] = value

    def fill(self, value: object) -> None:
        self.buffer[:] = bytes((self.ink(value),)) * len(self.buffer)

    def ink(self, value: object) -> int:
        grey = level(value)
        if not 0 <= grey <= 255:
            raise ValueError("pixel value %d is out of range: use 0 to 255" % grey)
        return grey


class Shades:
    """interface.Packing describes `weights` and `offsets`."""

    def __init__(self, bits: "SupportsIndex", gamma: "SupportsFloat") -> None:
        self.bits = whole("bits", bits, 1, 16)
        self.gamma = number("gamma", gamma, 0.1, 10, "where 1 is linear")
        self.weights = self.table(1) if self.bits > 1 else array("H")
        self.offsets = array("H")

    def table(self, share: float) -> "array[int]":
        """The weight of each value, for an LED that is to give this share of its light."""
        top = ((1 << self.bits) - 1) * share
        least = 1 if top >= 100 else 0  # level 1 is visible where that errs by at most 1%
        gamma = self.gamma
        table = array("H", [max(least, round(top * (v / 255) ** gamma)) for v in range(256)])
        table[0] = 0
        return table
