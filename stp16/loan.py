"""Lending a driver's wires to detection or to an engine."""

from .checks import const
from .driver import lent
from .errors import UnsupportedError

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .dimmer import Dimmer
    from .driver import STP16
    from .link import Channels
    from .ports.interface import Borrower, Port, Sharer


class Lender:
    """A driver has one, from its first borrower on."""

    def __init__(
        self, leds: "STP16", port: "Port", draft: bytearray, dimmer: "Dimmer | None"
    ) -> None:
        self.leds = leds
        self.port = port
        self.dimmer = dimmer  # None until the program sets a brightness
        self._draft = draft
        self._ending = False
        self.borrower: Borrower | None = None  # what has the wires now
        # For each scanned display, a frame of the channels that hang on its rows. Its engine can
        # dim, with or without PWM.
        self.scanned: list[bytes | bytearray] = []
        self.steady: Sharer | None = None  # the one of them that leaves channels to the driver
        self.on_loan: Callable[[Borrower | None], None] | None = None  # see interface.Runtime

    def reclaim(self) -> None:
        """Raise unless the wires are free, or their borrower gives them up."""
        self.port.check_open()
        if self.borrower:
            self.borrower.make_way()

    def borrow(self, borrower: "Borrower") -> None:
        """Take the wires, with zeros latched and OE high. Call reclaim() first."""
        self.port.darken()
        self.borrower = borrower
        lent[id(self.port.pins["le"])] = self._give_up
        if self.dimmer:
            self.dimmer.suspend()
        elif self.port.oe:
            self.port.oe(True)
        if self.on_loan:
            self.on_loan(borrower)

    def give_back(self) -> None:
        """End a loan, even one that raised, and show the driver's frame again."""
        if self.on_loan:
            self.on_loan(None)
        lent.pop(id(self.port.pins["le"]), None)
        self.borrower = None
        self.settle()

    def settle(self) -> None:
        """Show the frame again. Between scans it is empty, so PWM can wait until one is sent."""
        if self._ending or (self.scanned and not any(self.port.shown)):
            self.port.darken()
            return
        try:
            self._restore()
        except UnsupportedError:
            if not self.steady:
                raise
            self.port.darken()  # there is no PWM, so steady channels wait for their display

    def make_ready(self, channels: "Channels") -> None:
        """The driver wants to change these: get the wires back and in order, or raise."""
        if not (self.steady and self.steady.takes(channels)):
            self.reclaim()
            if self.port.state == "stale":
                self._restore()

    def pass_on(self) -> None:
        """The frame has changed, but the driver cannot send it."""
        if self.steady:
            self.steady.pass_on()

    def end(self) -> None:
        """The driver is ending, so its frame stays dark."""
        self._ending = True
        if self.borrower:
            self.borrower.stop()

    def keep_only(self, channels: "bytes | bytearray") -> None:
        """Take all others out of the frame, so that they light no row when the wires come back."""
        for at in range(len(channels)):
            self.port.shown[at] &= channels[at]
            self._draft[at] &= channels[at]

    def _restore(self) -> None:
        port = self.port
        if self.dimmer:
            self.dimmer.restore()
            return
        port.send(port.shown)
        if port.oe:
            port.oe(False)
        port.state = "lit"

    def _give_up(self) -> None:
        """A new driver takes the pins. What went wrong with the old one is not its concern."""
        if self.borrower:
            self.borrower.error = None
        try:
            self.leds.deinit()
        except Exception:
            pass
