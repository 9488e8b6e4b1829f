"""Bit planes: a picture as one frame of the chain for each row and each bit of grey."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ..ports.interface import Packer, Packing, Runtime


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
        picture: bytearray,
        sources: "array[int]",
        dark: int,
        size: int,
        bits: int,
        weights: "array[int]",
        offsets: "array[int]",
        runtime: "Runtime",
    ) -> None:
        self.rows = len(sources) // (8 * size)
        self.size = size
        self.bits = bits
        self.sources = sources
        self.dark = dark
        self.weights = weights
        self.offsets = offsets
        self._picture = picture
        self._packer = runtime.native_packer(self) or _plain_packer(self)

    def pack(self, target: bytearray, start: int, stride: int, lit: bool = True) -> None:
        """Write the frame of (row, plane) at start + (row * bits + plane) * stride."""
        picture = self._picture if lit else bytes(len(self._picture))
        self._packer.pack(picture, target, start, stride)


def _plain_packer(packing: "Packing") -> "Packer":
    if packing.weights:
        from .plain import Packer as BytePacker

        return BytePacker(packing)
    from .mono import Packer as BitPacker

    return BitPacker(packing)
