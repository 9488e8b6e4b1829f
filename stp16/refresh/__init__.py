"""Scanning: a display makes a Scan, and an engine plays its bit planes."""

from .. import UnsupportedError
from ..checks import const
from ..loan import lender_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Link
    from ..rows import Selector
    from .engine import Engine
    from .planes import Planes

_WAKE_NS = const(1000)  # from LE to the output of a sleeping chip, as ST once measured it


class Scan:
    """All that an engine is given. It never sees a display."""

    steady: "bytearray | None" = None  # a frame of the channels that stay with the driver

    def __init__(self, link: "Link", planes: "Planes", rows: "Selector", own: bytearray) -> None:
        part = link.port.part
        self.link = link
        self.lender = lender_of(link)  # to borrow the wires by
        self.port = link.port  # the wires
        self.runtime = link.port.runtime()  # timers, threads and PIO
        self.planes = planes  # the picture as last shown: a frame for each row and bit
        self.rows = rows  # how to switch rows, and how long they take to settle
        self.own = own  # a frame of the channels that have the display's LEDs
        self.not_steady = b"\xff" * link.size
        sleeps = not part or part.power_saving
        self.wake_us = 2 if sleeps else 0  # how long OE must wait after a latch
        self.shortest_ns = part.oe_pulse_ns if part else 150  # of a true pulse
        self.lost_ns = 0  # by how much a pulse's light falls short of its width
        self.by_latch = link.port.pins["oe"] is None  # it times pulses in place of OE
        if self.by_latch and sleeps:
            # Every pulse follows zeros, so it begins with a chip waking. Keep that a small part.
            self.shortest_ns = 4 * _WAKE_NS
            self.lost_ns = _WAKE_NS if part else _WAKE_NS // 2  # it may not sleep at all

    def open(self) -> None:
        """From now until close(), the driver reckons with this display."""
        self.lender.scans.append(self)
        self.lender.on_loan = self.runtime.on_loan

    def close(self) -> None:
        if self in self.lender.scans:  # Ctrl-C may have cut open() or close() short
            self.lender.scans.remove(self)

    def brightness(self) -> float:
        """The share of the full light to give, 0.0 to 1.0."""
        return self.link.leds.brightness

    def refuse_wires(self) -> None:
        hint = "" if self.steady else ", or keep channels for other LEDs by steady="
        raise UnsupportedError("a running display has the chain: stop() it first" + hint)

    def shade(self, engine: "Engine", share: float) -> None:
        """For lamps: the brightness has changed, and the planes are to give this share of it."""

    def make_engine(self, wanted: "str | None") -> "Engine":
        """The engine, not yet started. The best one must fit: no worse one stands in silently."""
        names = self.runtime.engines()
        if not names or (wanted and wanted not in names):
            raise UnsupportedError(
                "this platform has no %s engine: call %s"
                % (wanted or "background", "start()" if names else "refresh() in your loop")
            )
        name = wanted or names[0]
        if name == "pio":
            from .pio import PioEngine

            return PioEngine(self)
        if name == "timer":
            pulser = self.runtime.pulser()
            if pulser:
                from .pulsed import PulsedEngine

                return PulsedEngine(self, pulser)
            from .timer import TimerEngine

            return TimerEngine(self)
        if name == "process":
            from .process import ProcessEngine

            return ProcessEngine(self)
        from .thread import ThreadEngine

        return ThreadEngine(self)
