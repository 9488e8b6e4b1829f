"""What every engine does: it borrows the driver's pins, plays the planes, and ends dark."""

from .. import UnsupportedError, loan
from ..ports import running
from .planes import Planes

if False:
    from collections.abc import Callable
    from typing import Any

FLICKER_HZ = 60


class Player:
    name: "str | None" = None  # only background engines have one
    begin: "Callable[[], None]"  # starts playing, with the pins borrowed
    halt: "Callable[[], None]"  # stops, from any state, and leaves the pins to the port
    load: "Callable[[], None]"  # takes the picture that was just shown
    dim: "Callable[[], None]"  # takes the driver's brightness

    def __init__(self, matrix: "Any") -> None:
        self.leds = matrix._leds
        self.port = self.leds._port
        self.rows = matrix._rows
        self.planes = Planes(matrix)
        self.error: BaseException | None = None

    def playing(self) -> bool:
        return self.leds._owner is self and not self.error

    def start(self) -> None:
        leds = self.leds
        leds._reclaim()
        try:
            loan.borrow(leds, self)
            running[id(self.port.pins["le"])] = leds
            self.begin()
            # What the driver held would otherwise light a row when the pins go back.
            leds._frame[:] = bytes(len(leds._frame))
            leds._pending = False
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        if self.leds._owner is self:
            try:
                self._finish()
            except BaseException:  # Ctrl-C must not leave a row lit
                self._finish()
                raise
        error, self.error = self.error, None
        if error:
            raise error

    def _finish(self) -> None:
        self.halt()
        self.rows._off()
        running.pop(id(self.port.pins["le"]), None)
        loan.give_back(self.leds)

    def raise_error(self) -> None:
        """What went wrong in the background is raised by the next call in the foreground."""
        if self.error:
            self.stop()

    def make_way(self) -> None:
        if (self.name or not self.rows._stay_off) and not self.error:
            raise UnsupportedError("a running matrix has the chain: draw on it, or stop() it first")
        self.stop()

    def check_rate(self, hz: float) -> None:
        if hz >= FLICKER_HZ:
            return
        text = "%d row(s) of %d bit(s) would flicker at %d Hz %s: use fewer bits, rows or chips" % (
            self.planes.rows,
            self.planes.bits,
            hz,
            'on the "%s" engine' % self.name if self.name else "under refresh()",
        )
        if self.name:
            raise UnsupportedError(text)
        print("stp16:", text)  # boards have no warnings module
