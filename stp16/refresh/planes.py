"""Bit planes: a picture as one frame of the chain for each row and each bit of grey."""

from array import array
from struct import pack_into

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Protocol

    from ..ports.interface import Packer, Runtime

    class Shades(Protocol):
        bits: int
        weights: array[int]
        offsets: array[int]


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
    """It is an interface.Packing, which describes the attributes."""

    def __init__(
        self,
        drawing: bytearray,
        sources: "array[int]",
        dark: int,
        size: int,
        shades: "Shades | None",
        runtime: "Runtime",
    ) -> None:
        """`drawing` is the buffer that the program draws in. Without shades, a cell is a bit."""
        self.rows = len(sources) // (8 * size)
        self.size = size
        self.sources = sources
        self.dark = dark
        self.bits = shades.bits if shades else 1
        self.weights = shades.weights if shades else array("H")
        self.offsets = shades.offsets if shades else array("H")
        self._drawing = drawing
        self._whole_drawing = "%ds" % len(drawing)
        # The picture as last shown, then a dark and a lit byte for channels that have no pixel.
        self._picture = bytearray(len(drawing) + 2)
        self._picture[-1] = 255
        self.steady: Packer | None = None  # adds the steady channels to what has been packed
        self.make_packer(runtime)

    def make_packer(self, runtime: "Runtime") -> None:
        """Call it again if the weights change."""
        self._packer = runtime.native_packer(self) or self._plain_packer()

    def copy_drawing(self) -> None:
        """Make what has been drawn the picture to pack."""
        pack_into(self._whole_drawing, self._picture, 0, self._drawing)  # [:] would allocate

    def pack(self, target: bytearray, start: int, stride: int) -> None:
        """Write the frame of (row, plane) at start + (row * bits + plane) * stride."""
        self._packer.pack(self._picture, target, start, stride)
        if self.steady:
            self.steady.pack(self._picture, target, start, stride)

    def _plain_packer(self) -> "Packer":
        if self.weights:
            from .plain import Packer as BytePacker

            return BytePacker(self)
        from .mono import Packer as BitPacker

        return BitPacker(self)
