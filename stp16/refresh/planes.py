"""Bit planes: a picture as one frame of the chain for each row and each bit of grey."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..ports.interface import Packer, Runtime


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
    def __init__(
        self,
        picture: bytearray,
        sources: "array[int]",
        size: int,
        bits: int,
        gamma: float,
        runtime: "Runtime",
    ) -> None:
        """`sources` has, for each row and each channel in wire order, its place in `picture`."""
        self.bits = bits
        self.rows = len(sources) // (8 * size)
        self.size = size  # of one frame, in bytes
        self._picture = picture
        self._sources = sources
        weights = gamma_table(bits, gamma) if bits > 1 else array("H")
        self._packer = runtime.native_packer(weights, bits) or _plain_packer(weights, bits)

    def pack(self, target: bytearray, start: int, stride: int, lit: bool = True) -> None:
        """Write the frame of (row, plane) at start + (row * bits + plane) * stride."""
        picture = self._picture if lit else bytes(len(self._picture))
        self._packer.pack(picture, self._sources, target, (self.rows, self.size, start, stride))


def _plain_packer(weights: "array[int]", bits: int) -> "Packer":
    from .plain import Packer

    return Packer(weights, bits)
