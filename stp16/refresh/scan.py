"""The Scan interface: all that an engine is given. It never sees a display."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..driver import Link
    from ..rows import Selector
    from .planes import Planes


class Scan:
    def __init__(self, link: "Link", planes: "Planes", rows: "Selector") -> None:
        self.link = link  # to borrow the wires by
        self.port = link.port  # the wires, and their timing: baudrate and pulse_ns
        self.runtime = link.port.runtime()  # clocks, timers, threads and PIO
        self.planes = planes  # the picture as last shown: a frame for each row and bit
        self.rows = rows  # how to switch rows, and how long they take to settle
        # How long OE must wait after a latch. ST measured 1 us until a sleeping chip's output.
        self.wake_us = 2 if not link.part or link.part.power_saving else 0

    def brightness(self) -> float:
        """The share of the full light to give, 0.0 to 1.0."""
        return self.link.leds.brightness
