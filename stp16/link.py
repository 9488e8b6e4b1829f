"""What a display may do with a driver's frame."""

from .checks import const
from .driver import inside, lender_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .driver import STP16

    Channels = int | bytes | bytearray  # one, or those that are on in a frame
    # Gives the frame, to change these channels in. With auto_write on, show() must follow.
    Edit = Callable[[Channels], bytearray]


class Link:
    def __init__(self, leds: "STP16") -> None:
        self.port, self._draft, self.edit = inside(leds)
        self.leds = leds
        self.size = len(self._draft)
        self.check_open = self.port.check_open

    def is_closed(self) -> bool:
        return self.port.state == "closed"

    def switch_off(self, channels: "bytes | bytearray") -> None:
        """Unlike edit(), this is never refused: whatever has the wires leaves them dark."""
        port = self.port
        for at in range(self.size):
            port.shown[at] &= ~channels[at]
            self._draft[at] &= ~channels[at]
        if port.state == "lit":
            self.leds.show()
        elif port.state == "stale":
            lender = lender_of(self.leds)
            if not lender.borrower:
                port.darken()  # in case an error came before the zeros did
            lender.pass_on()
