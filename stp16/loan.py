"""Borrowing a driver's wires, as detection and the engines do."""

from .driver import lent
from .link import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from .driver import STP16
    from .ports.interface import Borrower


class Lender:
    """A driver's side of its loans. Its dimmer asks this whenever the wires may be lent."""

    borrower: "Borrower | None" = None  # what has the wires now
    scanned = 0  # displays whose engine can dim, with or without PWM
    on_loan: "Callable[[Borrower | None], None] | None" = None  # see interface.Runtime

    def shares(self, channels: "int | Iterable[int]") -> bool:
        """Whether these channels reach the LEDs through the borrower. Else it leaves, or raises."""
        if self.borrower:
            self.borrower.make_way()
        return False

    def pass_on(self) -> None:
        pass

    def end(self) -> None:
        if self.borrower:
            self.borrower.stop()


class Loan(Link):
    """A borrower's side."""

    def __init__(self, leds: "STP16") -> None:
        super().__init__(leds)
        self._dimmer = dimmer = self.dimmer()
        self.lender = dimmer.lender = dimmer.lender or Lender()
        self.darken = dimmer.darken  # call reclaim() first

    def reclaim(self) -> None:
        """Raise unless the wires are free, or their borrower gives them up."""
        self.check_open()
        if self.lender.borrower:
            self.lender.borrower.make_way()

    def borrow(self, borrower: "Borrower") -> None:
        """Take the wires, with zeros latched and OE high. Call reclaim() first."""
        self.darken()
        self.lender.borrower = borrower
        if self.lender.scanned:
            lent[id(self.port.pins["le"])] = self.leds.deinit
        self._dimmer.suspend()
        if self.lender.on_loan:
            self.lender.on_loan(borrower)

    def give_back(self) -> None:
        """End a loan, even one that raised, and show the driver's frame again."""
        if self.lender.on_loan:
            self.lender.on_loan(None)
        lent.pop(id(self.port.pins["le"]), None)
        self.lender.borrower = None
        self._dimmer.settle()

    def forget_frame(self) -> None:
        """Empty the frame, so that nothing lights when the wires come back."""
        self.port.shown[:] = self.draft[:] = self.port.blank

    def mark_scanned(self, scanned: bool) -> None:
        """Say that a matrix has come, or gone, whose engine times the light by itself."""
        self.lender.scanned += 1 if scanned else -1
