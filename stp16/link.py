"""The owner of a chain's frame, and of its state.

The driver and the direct displays change channels by edit() or replace(), and then call show().
A soft callback may do so at any moment. What comes of it depends on the state:

    "live"     The frame goes straight out.
    "blanked"  The brightness is 0, so zeros stay latched and the frame waits.
    "unsent"   Zeros are latched and the wires are free. The next change restores the frame first.
    "lent"     Detection, an engine or the dimmer is at the wires. The lender admits the change,
               takes the wires back, or raises.
    "closed"   It raises, for good.

A channel belongs to the driver or to one scanned display. A display without steady= has them all
while it runs. One with steady=, as dimmed lamps are too, has its own for as long as it exists.
Then all edits go to the draft, and show() has `steady` sift the display's channels out.

Only display.put() asks nobody. By it a display turns channels off as it starts or stops, and
one-bit lamps change theirs without showing the program's draft. All others only read `shown`.
"""

from struct import pack_into

from .checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Literal

    from .dimmer import Dimmer
    from .driver import STP16
    from .loan import Lender
    from .ports.interface import Frame, Port
    from .refresh.steady import Steady

    Channels = int | bytes | bytearray  # one, or those that are on in a frame
    State = Literal["live", "blanked", "unsent", "lent", "closed"]

# How to end each driver whose wires are lent, by id(le), for a program that is run again.
lent: "dict[int, Callable[[], None]]" = {}


class Link:
    def __init__(self, leds: "STP16", port: "Port") -> None:
        self.leds = leds
        self.port = port
        self.size = size = len(port.blank)  # of a frame, in bytes
        self.state: State = "live"
        self.shown = bytearray(size)  # as on the wire, the last channel comes first
        self.draft = bytearray(size)
        self.frame = self.shown  # or the draft, while edits wait for show()
        self._as_bytes = "%ds" % size  # for copying by pack_into(), as [:] would allocate
        self.dimmer: Dimmer | None = None
        self.lender: Lender | None = None
        self.steady: Steady | None = None  # while there is a display with steady=

    def edit(self, channels: "Channels" = b"") -> bytearray:
        """The frame, to change these channels in. With auto_write on, show() must follow."""
        if self.state != "live":
            self.check_open()
            if not (self.lender and self.lender.admits(channels)) and self.state == "unsent":
                self.restore()
        if (self.steady or not self.leds.auto_write) and self.frame is self.shown:
            pack_into(self._as_bytes, self.draft, 0, self.shown)
            self.frame = self.draft
        return self.frame

    def replace(self, frame: "Frame", show: bool) -> None:
        """Change every channel or, if there are steady ones, those."""
        if show and self.state == "live" and self.frame is self.shown and not self.steady:
            self.shown[:] = frame
            self.port.send(self.shown)
            return
        self.edit()[:] = self.steady.only(frame) if self.steady else frame
        if show:
            self.show()

    def show(self, draft: bool = True) -> None:
        if self.state != "live":
            self.edit()
        if self.steady:
            self.steady.sift(self.frame if draft else self.shown, self.shown)
        elif draft and self.frame is self.draft:
            pack_into(self._as_bytes, self.shown, 0, self.draft)
            self.frame = self.shown
        if self.state == "live":
            self.port.send(self.shown)
        elif self.steady:
            self.steady.deliver()

    def darken(self, state: "State" = "unsent") -> None:
        """Latch zeros until restore()."""
        self.become(state)
        self.port.send(self.port.blank)

    def become(self, state: "State") -> None:
        if self.state != "closed":  # a callback or a signal's handler may close it at any moment
            self.state = state

    def restore(self) -> None:
        """Show what was last shown, at the user's brightness, whatever the pins did."""
        port, dimmer = self.port, self.dimmer
        try:
            if dimmer:
                self.darken("lent")
                dimmer.resume()
            # At 0 the zeros stay, so that not even a PWM that leaks can light them.
            self.become("blanked" if dimmer and not dimmer.brightness else "live")
            if self.state == "live":  # by now, so that no callback's change can fall in between
                port.send(self.shown)
                if port.oe and not dimmer:
                    port.oe(False)
        except BaseException:
            self.become("unsent")
            raise

    def check_open(self) -> None:
        if self.state == "closed":
            raise ValueError("this STP16 was deinitialised: make a new one")

    def close(self) -> None:
        self.state = "closed"
        try:
            if self.dimmer:
                self.dimmer.suspend()
        finally:
            self.port.close()
