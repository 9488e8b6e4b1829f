"""A scanned display that leaves some channels of its chain to the driver."""

from ..checks import const
from ..errors import UnsupportedError
from ..frames import frame_of
from .scanner import Scanner

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Channels, Link
    from ..ports.interface import Frame
    from ..refresh.planes import Planes
    from .canvas import Canvas
    from .layout import Layout
    from .shades import Shades


class SteadyScanner(Scanner):
    """interface.Sharer describes what the driver asks of it."""

    def __init__(
        self, link: "Link", canvas: "Canvas", layout: "Layout", shades: "Shades | None"
    ) -> None:
        self.channels = frame_of(layout.steady, link.size)
        super().__init__(link, canvas, layout, shades, self.channels)
        self.planes.packer = _Packer(self.planes, self.channels, link.port.shown)
        if not (self.lender.steady and self.lender.borrower):  # another may be running
            self.lender.steady = self
        self.pass_on()  # the rows were attached in the dark

    def start(self, engine: "str | None") -> None:
        super().start(engine)
        self.lender.steady = self

    def refresh(self) -> None:
        if not (self.polled or self.engine()):
            from ..refresh.resting import Resting

            self.polled = Resting(self.scan)
        super().refresh()
        self.lender.steady = self

    def pause(self) -> bool:
        if self._playing():  # a fill() that was not passed on would light a decoder's row
            self.lender.keep_only(self.channels)
        return super().pause()

    def close(self) -> None:
        try:
            super().close()
        finally:
            if self.lender.steady is self:
                self.lender.steady = None

    def takes(self, channels: "Channels") -> bool:
        foreign = self._first_foreign(channels)
        if not self._playing():
            return foreign is None and not self.lender.borrower
        if foreign is not None:
            raise UnsupportedError(
                "channel %d is not steady: stop() the running display first or, if it does not use "
                "that channel, make the display with it in steady=" % foreign
            )
        return True

    def pass_on(self) -> None:
        if self._playing():
            self.lender.keep_only(self.channels)  # write() and fill() set the others too
        elif self.link.port.state == "stale" and not self.lender.borrower:
            self.lender.settle()
        engine = self.background or self.polled
        if engine:
            engine.show()

    def _playing(self) -> bool:
        engine = self.background or self.polled
        return engine.playing() if engine else False

    def _first_foreign(self, channels: "Channels") -> "int | None":
        """One of these channels that is not steady."""
        steady = self.channels
        if isinstance(channels, int):
            return None if steady[~(channels >> 3)] >> (channels & 7) & 1 else channels
        for byte in range(len(channels)):
            foreign = channels[~byte] & ~steady[~byte]
            for bit in range(8 if foreign else 0):
                if foreign >> bit & 1:
                    return 8 * byte + bit
        return None


class _Packer:
    """Adds the steady channels to every row and plane, so that each pulse lights them."""

    def __init__(self, planes: "Planes", steady: bytearray, shown: bytearray) -> None:
        self._packer = planes.packer
        self._frames = planes.rows * planes.bits
        self._bytes = [(at, bits) for at, bits in enumerate(steady) if bits]
        self._shown = shown

    def pack(self, picture: "Frame", target: bytearray, start: int, stride: int) -> None:
        self._packer.pack(picture, target, start, stride)
        for at, steady in self._bytes:
            lit = self._shown[at] & steady
            for frame in range(self._frames if lit else 0):
                target[start + frame * stride + at] |= lit
