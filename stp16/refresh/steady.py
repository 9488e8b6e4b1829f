"""Steady channels: those that stay with the driver beside a scanned display."""

from ..checks import const
from ..frames import with_channels
from .engine import Engine

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Channels
    from ..loan import Lender
    from ..ports.interface import Frame
    from . import Scan


def divide_channels(lender: "Lender") -> None:
    """Work out anew whose each channel is, from the displays that exist."""
    scans = [scan for scan in lender.scans if scan.steady]
    link = lender.link
    link.steady = steady = Steady(lender, scans) if scans else None
    if steady:
        link.put(steady.taken, link.port.blank)
        if link.state == "live":
            link.show(draft=False)
        else:
            steady.deliver()


def _both(first: "Frame", second: "Frame") -> bytes:
    return bytes([a & b for a, b in zip(first, second)])


class Steady:
    """Each set of channels here is a frame."""

    def __init__(self, lender: "Lender", scans: "list[Scan]") -> None:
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
        self._beside = {scan: _both(scan.steady or b"", self._free) for scan in scans}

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
            engine.scan.refuse_channel(channel)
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


class SteadyPacker:
    """Adds the steady channels to every row and plane, so that each pulse lights them."""

    def __init__(self, scan: "Scan") -> None:
        self._bytes = [(at, bits) for at, bits in enumerate(scan.steady or b"") if bits]
        self._scan = scan

    def pack(self, picture: "Frame", target: bytearray, start: int, stride: int) -> None:
        for at, steady in self._bytes:
            lit = self._scan.link.shown[at] & steady
            for frame in self._scan.steady_in if lit else ():
                target[start + frame * stride + at] |= lit
