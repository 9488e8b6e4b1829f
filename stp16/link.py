"""What a display may do with a driver's frame."""

from .driver import STP16, inside

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Protocol

    class Edit(Protocol):
        def __call__(self, channels: Iterable[int] = ()) -> bytearray:
            """The frame, to change these channels in. With auto_write on, show() must follow."""


class Link:
    def __init__(self, leds: STP16) -> None:
        if not isinstance(leds, STP16):
            raise TypeError("%r is not a driver: pass an STP16" % (leds,))
        self.leds = leds
        self.port, self.draft, self.edit, self.dimmer = inside(leds)  # only a Loan moves wires
        self.part = self.port.part
        self.size = len(self.port.blank)
        self.check_open = self.port.check_open
        self.check_open()

    def is_closed(self) -> bool:
        return self.port.state == "closed"

    def borrower(self) -> object:
        lender = self.port.state == "stale" and self.dimmer().lender
        return lender and lender.borrower
