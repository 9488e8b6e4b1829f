"""The output of a one-bit matrix with a channel for each LED. Other channels stay as they are."""

from array import array
from struct import pack_into

from ..checks import const
from ..display import switch_off
from . import Output

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Link
    from ..ports.interface import Packer
    from .canvas import Canvas
    from .layout import Layout
    from .shades import Shades


# For more bytes of the frame than this, a scan's packer is worth the RAM that its code takes.
_MOST_GATHERED = const(32)


class Direct(Output):
    """A large one is also an interface.Packing, of one row and one plane."""

    rows = bits = 1
    weights = offsets = array("H")

    def __init__(
        self, link: "Link", canvas: "Canvas", layout: "Layout", shades: "Shades | None"
    ) -> None:
        super().__init__(link, canvas, layout)
        self._picture = bytearray(len(canvas.buffer) + 1)  # as last shown, and then a dark byte
        self._as_bytes = "%ds" % len(canvas.buffer)
        self._packer: Packer | None = None
        places = [at for at in range(link.size) if layout.own[at]]
        if shades or len(places) <= _MOST_GATHERED:
            self._gathered = [_gathering(at, layout, shades) for at in places]
            return
        self.size, self.sources, self.dark = link.size, layout.sources, layout.dark
        self._packed = bytearray(link.size)
        # The bytes of the frame that have other channels too, with those bits.
        self._shared = [(at, ~own) for at, own in enumerate(layout.own) if own != 255]
        self._packer = link.port.runtime().native_packer(self)
        if not self._packer:
            from ..refresh import mono

            self._packer = mono.Packer(self)

    def __repr__(self) -> str:
        return "direct"

    def show(self) -> None:
        if self.closed:  # edit() checks the driver
            self.check_open()
        frame = self.link.edit(self.layout.own)
        pack_into(self._as_bytes, self._picture, 0, self.canvas.buffer)  # [:] would allocate
        self._send(frame)

    def start(self, engine: "str | None") -> None:
        self._send(self.link.edit(self.layout.own))

    def stop(self) -> None:
        if not self.closed:
            switch_off(self.link, self.layout.own)

    def _send(self, frame: bytearray) -> None:
        p = self._picture
        if self._packer:
            self._packer.pack(p, self._packed, 0, 0)
            for at, keep in self._shared:
                self._packed[at] |= frame[at] & keep
            frame[:] = self._packed
        else:
            # Unrolled, as a loop over the bits is too slow on a board.
            for at, keep, a, sa, b, sb, c, sc, d, sd, e, se, f, sf, g, sg, h, sh in self._gathered:
                frame[at] = frame[at] & keep | (
                    p[a] << sa & 0x8000 | p[b] << sb & 0x4000 | p[c] << sc & 0x2000
                    | p[d] << sd & 0x1000 | p[e] << se & 0x800 | p[f] << sf & 0x400
                    | p[g] << sg & 0x200 | p[h] << sh & 0x100
                ) >> 8  # fmt: skip
        self.link.show()


def _gathering(at: int, layout: "Layout", shades: "Shades | None") -> "tuple[int, ...]":
    """A place in the frame, its other bits, and for each channel a picture's byte and a shift."""
    entry = [at, 255 ^ layout.own[at]]
    for bit in range(8):
        cell = layout.sources[8 * at + bit]
        source, shift = 0, 16  # this shifts every pixel out of reach
        if cell < layout.dark:
            if not shades:
                source, shift = cell >> 3, 8 - bit + (cell & 7)
            elif not (shades.offsets and shades.offsets[cell]):  # its balance is not 0
                source, shift = cell, 8 - bit  # a colour is on from 128 up
        entry += (source, shift)
    return tuple(entry)
