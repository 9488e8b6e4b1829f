"""What every engine does: it borrows the driver's wires, plays a Scan, and ends dark."""

from ..errors import UnsupportedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .scan import Scan

FLICKER_HZ = 60
_TRUE_PLANES = 6  # the planes below these give less than 2% of white


class Engine:
    """Making one moves no pin. It can be started again after stop()."""

    name: "str | None" = None  # only background engines have one

    def __init__(self, scan: "Scan") -> None:
        self.scan = scan
        self.port = scan.port
        self.planes = scan.planes
        self.rows = scan.rows
        self.error: BaseException | None = None  # from the background, for the foreground
        self.stale = True  # a picture was shown that load() has not taken
        self.brightness: float | None = None  # what dim() last took

    def begin(self) -> None:
        """Start playing. The wires are borrowed, with zeros latched and OE high."""
        raise NotImplementedError

    def halt(self) -> None:
        """Stop in the dark, from any state, and leave the wires to the port."""
        raise NotImplementedError

    def load(self) -> None:
        """Take the picture that was just shown."""
        raise NotImplementedError

    def dim(self) -> None:
        """Take the driver's brightness, or raise and go on as before."""
        raise NotImplementedError

    def playing(self) -> bool:
        return self.scan.link.borrower() is self and not self.error

    def show(self) -> None:
        """Take a new picture: now, or else at the next start."""
        self.stale = True
        if self.playing():
            self.load()
            self.stale = False

    def catch_up(self) -> None:
        """For begin(): take whatever has changed since the engine last played."""
        if self.brightness != self.scan.brightness():
            self.dim()
        if self.stale:
            self.load()
            self.stale = False

    def start(self) -> None:
        link = self.scan.link
        link.reclaim()
        try:
            link.borrow(self)
            self.begin()
            link.forget_frame()  # it would light a row when the wires go back
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        """End dark, and raise what went wrong in the background."""
        if self.scan.link.borrower() is self:
            try:
                self._finish()
            except BaseException:  # Ctrl-C must not leave a row lit
                self._finish()
                raise
        error, self.error = self.error, None
        if error:
            raise error

    def make_way(self) -> None:
        if (self.name or not self.rows.stay_off) and not self.error:
            raise UnsupportedError("a running matrix has the chain: draw on it, or stop() it first")
        self.stop()

    def check_rate(self, hz: float) -> None:
        if hz >= FLICKER_HZ:
            return
        grey_by_latch = self.scan.grounded and self.planes.bits > 1
        text = "%d row(s) of %d bit(s) would flicker at %d Hz %s: use fewer bits, rows or chips" % (
            self.planes.rows,
            self.planes.bits,
            hz,
            'on the "%s" engine' % self.name if self.name else "under refresh()",
        )
        if self.name or grey_by_latch:
            raise UnsupportedError(text + (", or wire OE to a pin" if grey_by_latch else ""))
        print("stp16:", text)  # boards have no warnings module

    def droppable(self) -> int:
        """How many of the faintest planes dimming may drop while OE is tied to ground."""
        return max(0, self.planes.bits - _TRUE_PLANES)

    def slowdown(self, faintest: int, shortest: int, hz: float, least: float = 1) -> float:
        """By what factor to lengthen each pass and its pulses, at the driver's brightness.

        With OE tied to ground no pulse is shorter than shifting a frame, so dimming needs more
        dark time between them. `faintest` is the pulse that must stay, and `hz` the rate, both at
        full brightness.
        """
        brightness = self.scan.brightness()
        if not (self.scan.grounded and 0 < brightness < 1):
            return 1
        lowest = (shortest + 0.5) / faintest  # at the full rate; the half is against rounding
        factor = max(1, least, lowest / brightness)
        if factor > 1 and hz / factor < FLICKER_HZ:
            usable = min(1, lowest / max(1, hz / FLICKER_HZ) + 0.001)
            if least > 1 and hz / least < FLICKER_HZ:
                usable = 1
            raise UnsupportedError(
                "brightness=%g would flicker with OE tied to ground: use 0 or at least %.3f, "
                "fewer bits, or wire OE to a pin" % (brightness, usable)
            )
        return factor

    def _finish(self) -> None:
        self.halt()
        self.rows.deselect()
        self.scan.link.give_back()
