"""Steady channels: those that stay with the driver beside a scanned display."""

from .. import UnsupportedError
from ..checks import const
from ..display import put
from ..frames import channels_in, with_channels
from . import Scan
from .engine import Engine

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..link import Channels, Link
    from ..loan import Lender
    from ..ports.interface import Frame
    from ..rows import Selector
    from .planes import Planes


class SteadyScan(Scan):
    """It is also a packer, which adds the steady channels to the frames of another."""

    def __init__(
        self, link: "Link", planes: "Planes", rows: "Selector", own: bytearray, steady: bytearray
    ) -> None:
        super().__init__(link, planes, rows, own)
        self.steady = steady
        self.not_steady = bytes([255 ^ bits for bits in steady])
        self.steady_in: Sequence[int] = range(planes.rows * planes.bits)  # these frames
        self._bytes = [(at, bits) for at, bits in enumerate(steady) if bits]
        planes.steady = self

    def open(self) -> None:
        super().open()
        self._divide_channels()

    def close(self) -> None:
        super().close()
        self._divide_channels()

    def pack(self, picture: "Frame", target: bytearray, start: int, stride: int) -> None:
        for at, steady in self._bytes:
            lit = self.link.shown[at] & steady
            for frame in self.steady_in if lit else ():
                target[start + frame * stride + at] |= lit

    def refuse_channel(self, channel: int) -> None:
        raise UnsupportedError(
            "channel %d is not steady: stop() the running display first or, if it does not use "
            "that channel, make the display with it in steady=" % channel
        )

    def _divide_channels(self) -> None:
        """Work out anew whose each channel is, from the displays that exist."""
        link = self.link
        scans = [scan for scan in self.lender.scans if isinstance(scan, SteadyScan) and scan.steady]
        link.steady = steady = Steady(self.lender, scans) if scans else None
        if steady:
            put(link, steady.taken, link.port.blank)
            if link.state == "live":
                link.show(draft=False)
            else:
                steady.deliver()


def _both(first: "Frame", second: "Frame") -> bytes:
    return bytes([a & b for a, b in zip(first, second)])


class Steady:
    """Each set of channels here is a frame."""

    def __init__(self, lender: "Lender", scans: "list[SteadyScan]") -> None:
        self._lender = lender
        self.taken = bytearray(lender.link.size)  # by the displays, for their LEDs and rows
        listed = bytearray(lender.link.size)
        untested = bytearray(lender.link.size)
        for scan in scans:
            for at, bits in enumerate(with_channels(scan.own, scan.rows.channels)):
                self.taken[at] |= bits
                listed[at] |= 255 ^ scan.not_steady[at]
                untested[at] |= bits & scan.not_steady[at]
        self.tested = bytes([a & ~b for a, b in zip(listed, untested)])  # by the driver's detect()
        self._free = bytes([255 ^ bits for bits in self.taken])
        self.channels = _both(listed, self._free)  # the steady ones
        self._beside: dict[Scan, bytes] = {
            scan: _both(scan.steady or b"", self._free) for scan in scans
        }

    def engine(self) -> "Engine | None":
        """The one that is playing, if its display has steady channels."""
        engine = self._lender.borrower
        if isinstance(engine, Engine) and engine.scan in self._beside and engine.playing():
            return engine
        return None

    def sift(self, draft: bytearray, shown: bytearray) -> None:
        """Copy the channels that the driver can light now, and drop the others."""
        engine = self.engine()
        allowed = self._beside[engine.scan] if engine else self._free
        for at in range(len(draft)):
            shown[at] = draft[at] = draft[at] & allowed[at]

    def listed(self) -> "list[int]":
        return channels_in(self.channels)

    def check_free(self, channels: "list[int]") -> None:
        for channel in channels:
            if _first_outside(channel, self._free) is not None:
                raise ValueError(
                    "channel %d belongs to other Lamps or another display: deinit() that first, "
                    "or leave it out of channels=" % channel
                )

    def only(self, frame: "Frame") -> bytes:
        return _both(frame, self.channels)

    def admits(self, channels: "Channels") -> bool:
        """Whether deliver() will see to these. Raises if the running display forbids them."""
        engine = self.engine()
        if not engine:
            return not self._lender.borrower and _first_outside(channels, self.channels) is None
        channel = _first_outside(channels, self._beside[engine.scan])
        if channel is not None:
            engine.scan.refuse_channel(channel)  # type: ignore[attr-defined]
        return True

    def deliver(self) -> None:
        """Bring the steady channels of the driver's frame to the LEDs."""
        engine = self.engine()
        if engine:
            engine.show()
        elif self._lender.link.state == "unsent" and not self._lender.borrower:
            self._lender.restore_frame()


def _first_outside(channels: "Channels", allowed: bytes) -> "int | None":
    if isinstance(channels, int):
        return None if allowed[~(channels >> 3)] >> (channels & 7) & 1 else channels
    for byte in range(len(channels)):
        outside = channels[~byte] & ~allowed[~byte]
        for bit in range(8 if outside else 0):
            if outside >> bit & 1:
                return 8 * byte + bit
    return None
