"""The output of a one-bit matrix with a channel for each LED. Other channels stay as they are."""

from .output import Output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..link import Link
    from .canvas import Canvas
    from .layout import Layout
    from .shades import Shades


class Direct(Output):
    def __init__(self, link: "Link", canvas: "Canvas", layout: "Layout", shades: "Shades") -> None:
        super().__init__(link, canvas, layout, shades)
        own = layout.frame(0)
        self._has_all = min(own) == 255  # of the chain's channels
        self._packed = bytearray(link.size)
        # Each byte of the frame that has LEDs of this matrix, with the bits that are not its own.
        self._bytes = [(at, 255 ^ bits) for at, bits in enumerate(own) if bits]

    def __repr__(self) -> str:
        return "direct"

    def show(self) -> None:
        frame = self.link.edit()
        self.take_picture()
        self._send(frame, True)

    def start(self, engine: "str | None") -> None:
        self._send(self.link.edit(), True)

    def stop(self) -> None:
        # A driver whose wires are in use is not showing this matrix.
        if not (self.closed or self.link.is_closed() or self.link.borrower()):
            self._send(self.link.edit(), False)

    def _send(self, frame: bytearray, lit: bool) -> None:
        if self._has_all:
            self.planes.pack(frame, 0, 0, lit)
        else:
            packed = self._packed
            self.planes.pack(packed, 0, 0, lit)
            for at, others in self._bytes:
                frame[at] = frame[at] & others | packed[at]
        self.link.leds.show()
