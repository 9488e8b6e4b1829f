"""As direct.py, for a matrix so large that a scan's packer is worth the RAM that its code takes."""

from array import array
from struct import pack_into

from ..checks import const
from ..display import switch_off
from . import Output

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Link
    from .canvas import Canvas
    from .layout import Layout


class Packed(Output):
    """It is also an interface.Packing, of one row and one plane."""

    rows = bits = 1
    weights = offsets = array("H")

    def __init__(self, link: "Link", canvas: "Canvas", layout: "Layout") -> None:
        super().__init__(link, canvas, layout)
        self.size, self.sources, self.dark = link.size, layout.sources, layout.dark
        self._picture = bytearray(len(canvas.buffer) + 1)  # as last shown, and then a dark byte
        self._packed = bytearray(link.size)
        self._as_bytes, self._as_frame = "%ds" % len(canvas.buffer), "%ds" % link.size
        # The bytes of the frame that have other channels too, with those bits.
        self._shared = [(at, ~own) for at, own in enumerate(layout.own) if own != 255]
        packer = link.port.runtime().native_packer(self)
        if not packer:
            from ..refresh.mono import Packer

            packer = Packer(self)
        self._packer = packer

    def show(self) -> None:
        self.check_open()
        self.link.edit(self.layout.own)  # what it would refuse must change nothing
        pack_into(self._as_bytes, self._picture, 0, self.canvas.buffer)  # [:] would allocate
        self.start(None)

    def start(self, engine: "str | None") -> None:
        frame, packed = self.link.edit(self.layout.own), self._packed
        self._packer.pack(self._picture, packed, 0, 0)
        for at, others in self._shared:
            packed[at] |= frame[at] & others
        pack_into(self._as_frame, frame, 0, packed)
        self.link.show()

    def stop(self) -> None:
        if not self.closed:
            switch_off(self.link, self.layout.own)
