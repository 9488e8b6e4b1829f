"""The output of a one-bit matrix with a channel for each LED. Other channels stay as they are."""

from ..checks import const
from ..display import switch_off
from . import Output

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Link
    from .canvas import Canvas
    from .layout import Layout
    from .shades import Shades


class Direct(Output):
    def __init__(
        self, link: "Link", canvas: "Canvas", layout: "Layout", shades: "Shades | None"
    ) -> None:
        super().__init__(link, canvas, layout)
        self._shown = bytearray(link.size)  # this matrix's bits of the frame, as last shown
        self._bytes = [_gathering(at, layout, shades) for at in range(link.size) if layout.own[at]]

    def show(self) -> None:
        if self.closed:  # edit() checks the driver
            self.check_open()
        frame, shown = self.link.edit(self.layout.own), self._shown
        p = self.canvas.buffer
        # Unrolled, as a loop over the bits is too slow on a board.
        for at, others, a, sa, b, sb, c, sc, d, sd, e, se, f, sf, g, sg, h, sh in self._bytes:
            shown[at] = byte = (
                p[a] << sa & 0x8000 | p[b] << sb & 0x4000 | p[c] << sc & 0x2000
                | p[d] << sd & 0x1000 | p[e] << se & 0x800 | p[f] << sf & 0x400
                | p[g] << sg & 0x200 | p[h] << sh & 0x100
            ) >> 8  # fmt: skip
            frame[at] = frame[at] & others | byte
        self.link.show()

    def start(self, engine: "str | None") -> None:
        frame = self.link.edit(self.layout.own)
        for entry in self._bytes:
            at = entry[0]
            frame[at] = frame[at] & entry[1] | self._shown[at]
        self.link.show()

    def stop(self) -> None:
        if not self.closed:
            switch_off(self.link, self.layout.own)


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
