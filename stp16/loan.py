"""Lending a driver's wires to detection or to an engine."""

from .driver import inside, lent

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .driver import STP16
    from .ports.interface import Borrower, Sharer


def lender_of(leds: "STP16") -> "Lender":
    dimmer = inside(leds)[3]()
    dimmer.lender = dimmer.lender or Lender(leds)
    return dimmer.lender


class Lender:
    """A driver has one, from its first borrower on."""

    def __init__(self, leds: "STP16") -> None:
        self.port, self._draft, _, get_dimmer = inside(leds)
        self.dimmer = get_dimmer()
        self.borrower: Borrower | None = None  # what has the wires now
        # For each scanned display, a frame of the channels that hang on its rows. Its engine can
        # dim, with or without PWM.
        self.scanned: list[bytes | bytearray] = []
        self.steady: Sharer | None = None  # the one of them that leaves channels to the driver
        self.on_loan: Callable[[Borrower | None], None] | None = None  # see interface.Runtime
        self.leds = leds

    def reclaim(self) -> None:
        """Raise unless the wires are free, or their borrower gives them up."""
        self.port.check_open()
        if self.borrower:
            self.borrower.make_way()

    def borrow(self, borrower: "Borrower") -> None:
        """Take the wires, with zeros latched and OE high. Call reclaim() first."""
        self.dimmer.darken()
        self.borrower = borrower
        lent[id(self.port.pins["le"])] = self._give_up
        self.dimmer.suspend()
        if self.on_loan:
            self.on_loan(borrower)

    def give_back(self) -> None:
        """End a loan, even one that raised, and show the driver's frame again."""
        if self.on_loan:
            self.on_loan(None)
        lent.pop(id(self.port.pins["le"]), None)
        self.borrower = None
        self.dimmer.settle()

    def keep_only(self, channels: "bytes | bytearray") -> None:
        """Take all others out of the frame, so that they light no row when the wires come back."""
        for at in range(len(channels)):
            self.port.shown[at] &= channels[at]
            self._draft[at] &= channels[at]

    def _give_up(self) -> None:
        """A new driver takes the pins. What went wrong with the old one is not its concern."""
        if self.borrower:
            self.borrower.error = None
        try:
            self.leds.deinit()
        except Exception:
            pass
