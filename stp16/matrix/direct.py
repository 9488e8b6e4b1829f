"""The output of a one-bit matrix with a channel for each LED. Other channels stay as they are."""

from struct import pack_into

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
        self._picture = bytearray(len(canvas.buffer))  # as last shown
        self._as_bytes = "%ds" % len(canvas.buffer)
        # Where channels count up from left to right, the frame is the picture read backwards.
        # Each such run is its first place in the frame, and its bytes of the picture.
        self._runs: list[tuple[int, memoryview]] = []
        # For each other byte with LEDs of this matrix: its place, the bits that are not the
        # matrix's, and then a byte of the picture and a shift for each of its eight channels.
        self._gathered: list[tuple[int, ...]] = []
        view = memoryview(self._picture)
        first = last = -2  # the picture's bytes in the run so far
        for at in range(link.size - 1, -1, -1):
            cells = list(layout.sources[8 * at : 8 * at + 8])
            source = cells[0] >> 3
            if shades or cells != list(range(8 * source + 7, 8 * source - 1, -1)):
                last = -2
                if layout.own[at]:
                    self._gathered.append(_gathering(at, layout, shades))
                continue
            if source == last + 1:
                self._runs.pop()
            else:
                first = source
            last = source
            self._runs.append((at + last - first, view[first : last + 1]))
        self._mirror = mask_table(b"\x80\x40\x20\x10\x08\x04\x02\x01" if self._runs else b"")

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
        p, mirror = self._picture, self._mirror
        for at, run in self._runs:
            for byte in run:
                frame[at] = mirror[byte]
                at -= 1
        # Unrolled, as a loop over the bits is too slow on a board.
        for at, others, a, sa, b, sb, c, sc, d, sd, e, se, f, sf, g, sg, h, sh in self._gathered:
            frame[at] = frame[at] & others | (
                p[a] << sa & 0x8000 | p[b] << sb & 0x4000 | p[c] << sc & 0x2000
                | p[d] << sd & 0x1000 | p[e] << se & 0x800 | p[f] << sf & 0x400
                | p[g] << sg & 0x200 | p[h] << sh & 0x100
            ) >> 8  # fmt: skip
        self.link.show()


def _gathering(at: int, layout: "Layout", shades: "Shades | None") -> "tuple[int, ...]":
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
