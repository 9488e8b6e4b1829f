"""Lending a driver's wires to detection or to an engine."""

from . import UnsupportedError
from .checks import const
from .link import lent

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .link import Channels, Link
    from .ports.interface import Borrower
    from .refresh import Scan


class Lender:
    """A link has one, from its first borrower on."""

    def __init__(self, link: "Link") -> None:
        self.link = link
        self.port = link.port
        self.borrower: Borrower | None = None  # what has the wires now
        self.scans: list[Scan] = []  # one for each scanned display that exists
        self.searching = False  # detect() is running, and will give the wires back by itself
        self.on_loan: Callable[[Borrower | None], None] | None = None  # see interface.Runtime
        self._ending = False

    def recall_wires(self) -> None:
        """Raise unless the wires are free, or their borrower gives them up."""
        self.link.check_open()
        if self.borrower:
            self.borrower.give_up_wires()

    def borrow(self, borrower: "Borrower") -> None:
        """Take the wires, with zeros latched and OE high. Call recall_wires() first."""
        link = self.link
        try:
            link.darken("lent")
            self.borrower = borrower
        except BaseException:
            link.become("unsent")
            raise
        lent[id(self.port.pins["le"])] = self._end_driver
        if link.dimmer:
            link.dimmer.suspend()
        elif self.port.oe:
            self.port.oe(True)
        if self.on_loan:
            self.on_loan(borrower)

    def give_back(self) -> None:
        """End a loan, even one that raised, and show the driver's frame again."""
        if self.on_loan:
            self.on_loan(None)
        lent.pop(id(self.port.pins["le"]), None)
        self.link.become("unsent")
        self.borrower = None
        self.restore_frame()

    def restore_frame(self) -> None:
        """Between scans the frame is mostly empty, so PWM can wait until one is sent."""
        link = self.link
        if self._ending or (self.scans and not any(link.shown)):
            link.darken()
            if self._ending or not any(link.shown):  # a callback may have just lit a channel
                return
        try:
            link.restore()
        except UnsupportedError:
            if not link.steady:
                raise
            link.darken()  # there is no PWM, so steady channels wait for their display

    def admits(self, channels: "Channels") -> bool:
        """Whether these may change as things are. If not, it frees the wires, or raises."""
        steady = self.link.steady
        if (self.searching and self.borrower) or (steady and steady.admits(channels)):
            return True
        self.recall_wires()
        return False

    def end(self) -> None:
        """The driver is ending, so its frame stays dark."""
        self._ending = True
        if self.borrower:
            self.borrower.stop()

    def _end_driver(self) -> None:
        """A new driver takes the pins. What went wrong with the old one is not its concern."""
        if self.borrower:
            self.borrower.error = None
        try:
            self.link.leds.deinit()
        except Exception:
            pass


def lender_of(link: "Link") -> Lender:
    link.lender = link.lender or Lender(link)
    return link.lender
