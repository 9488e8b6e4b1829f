"""The output of a one-bit matrix with a channel for each LED. Other channels stay as they are."""

from array import array

from .output import Output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from ..driver import Link
    from .canvas import Canvas
    from .layout import Layout


class Direct(Output):
    def __init__(self, link: "Link", canvas: "Canvas", layout: "Layout") -> None:
        super().__init__(link, canvas, layout, 1)
        self._channels = array("H", (pixel[3] for pixel in layout.pixels()))

    def __repr__(self) -> str:
        return "direct"

    def show(self) -> None:
        super().show()
        self.start(None)

    def start(self, engine: "str | None") -> None:
        canvas = self.canvas
        self._send(
            self.shown[line + (x >> 3)] & 128 >> (x & 7)
            for line in range(0, len(canvas.buffer), canvas.stride)
            for x in range(canvas.width)
        )

    def stop(self) -> None:
        # A driver whose wires are in use is not showing this matrix.
        if not (self.closed or self.link.in_use()):
            self._send(bytes(len(self._channels)))

    def _send(self, values: "Iterable[object]") -> None:
        self.link.set_channels(self._channels, values)
        self.link.leds.show()
