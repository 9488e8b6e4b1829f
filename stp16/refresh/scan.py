"""The Scan interface: all that an engine is given. It never sees a display."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..loan import Lender
    from ..rows import Selector
    from .planes import Planes

_WAKE_NS = const(1000)  # from LE to the output of a sleeping chip, as ST once measured it


class Scan:
    def __init__(
        self, lender: "Lender", planes: "Planes", rows: "Selector", steady: "bytes | bytearray"
    ) -> None:
        part = lender.port.part
        self.lender = lender  # to borrow the wires by
        self.port = lender.port  # the wires
        self.runtime = lender.port.runtime()  # clocks, timers, threads and PIO
        self.planes = planes  # the picture as last shown: a frame for each row and bit
        self.rows = rows  # how to switch rows, and how long they take to settle
        self.steady = steady  # a frame of the channels that stay with the driver
        self.grounded = lender.port.pins["oe"] is None  # then pulses are timed by the latch
        sleeps = not part or part.power_saving
        self.wake_us = 2 if sleeps else 0  # how long OE must wait after a latch
        self.shortest_ns = part.oe_pulse_ns if part else 150  # of a true pulse
        self.lost_ns = 0  # by how much a pulse's light falls short of its width
        if self.grounded and sleeps:
            # Every pulse follows zeros, so it begins with a chip waking. Keep that a small part.
            self.shortest_ns = 4 * _WAKE_NS
            self.lost_ns = _WAKE_NS if part else _WAKE_NS // 2  # it may not sleep at all

    def brightness(self) -> float:
        """The share of the full light to give, 0.0 to 1.0."""
        return self.lender.leds.brightness
