"""The output of a one-bit matrix with a channel for each LED. Other channels stay as they are."""

from ..checks import const
from ..display import mask_table, switch_off
from .screen import Output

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
        # Most wirings make a byte of the frame from one of the picture, forwards or backwards.
        # These are (its place in the frame, its place in the picture).
        self._forwards: list[tuple[int, int]] = []
        self._backwards: list[tuple[int, int]] = []
        # For each other byte with LEDs of this matrix: its place, the bits that are not the
        # matrix's, and then a byte of the picture and a shift for each of its eight channels.
        self._gathered: list[tuple[int, ...]] = []
        for at in range(link.size):
            cells = list(layout.sources[8 * at : 8 * at + 8])
            first = cells[0] & ~7
            in_order = [] if shades else list(range(first, first + 8))
            if cells == in_order:
                self._forwards.append((at, first >> 3))
            elif cells == list(reversed(in_order)):
                self._backwards.append((at, first >> 3))
            elif layout.own[at]:
                entry = [at, 255 ^ layout.own[at]]
                for bit, cell in enumerate(cells):
                    source, shift = 0, 16  # this shifts every pixel out of reach
                    if cell < layout.dark:
                        if not shades:
                            source, shift = cell >> 3, 8 - bit + (cell & 7)
                        elif not (shades.offsets and shades.offsets[cell]):  # its balance is not 0
                            source, shift = cell, 8 - bit  # a colour is on from 128 up
                    entry += (source, shift)
                self._gathered.append(tuple(entry))
        self._mirror = mask_table(b"\x80\x40\x20\x10\x08\x04\x02\x01" if self._backwards else b"")

    def __repr__(self) -> str:
        return "direct"

    def show(self) -> None:
        if self.closed:  # edit() checks the driver
            self.check_open()
        frame, shown, p = self.link.edit(self.layout.own), self._shown, self.canvas.buffer
        mirror = self._mirror
        for at, source in self._backwards:
            frame[at] = shown[at] = mirror[p[source]]
        for at, source in self._forwards:
            frame[at] = shown[at] = p[source]
        # Unrolled, as a loop over the bits is too slow on a board.
        for at, others, a, sa, b, sb, c, sc, d, sd, e, se, f, sf, g, sg, h, sh in self._gathered:
            shown[at] = byte = (
                p[a] << sa & 0x8000 | p[b] << sb & 0x4000 | p[c] << sc & 0x2000
                | p[d] << sd & 0x1000 | p[e] << se & 0x800 | p[f] << sf & 0x400
                | p[g] << sg & 0x200 | p[h] << sh & 0x100
            ) >> 8  # fmt: skip
            frame[at] = frame[at] & others | byte
        self.link.show()

    def start(self, engine: "str | None") -> None:
        frame = self.link.edit(self.layout.own)
        for at, own in enumerate(self.layout.own):
            frame[at] = frame[at] & ~own | self._shown[at]
        self.link.show()

    def stop(self) -> None:
        if not self.closed:
            switch_off(self.link, self.layout.own)
