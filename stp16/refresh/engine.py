"""What every engine does: it borrows the driver's wires, plays a Scan, and ends dark."""

from ..checks import const
from ..display import put

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from . import Scan

FLICKER_HZ = 60


class Plan:
    """An engine's timing for some depth, at full brightness. Times are in the engine's own unit."""

    def __init__(self, hz: float, unit: int, shortest: int, least_slowdown: float = 1) -> None:
        self.hz = hz  # passes a second
        self.unit = unit  # the faintest plane's pulse
        self.shortest = shortest  # the shortest true pulse
        self.least_slowdown = least_slowdown  # by which dimming with OE grounded slows a pass


class Engine:
    """Making one moves no pin. It can be started again after stop()."""

    name: "str | None" = None  # only background engines have one
    paused = False  # by detection, which will start it again

    def __init__(self, scan: "Scan") -> None:
        self.scan = scan
        self.port = scan.port
        self.planes = scan.planes
        self.rows = scan.rows
        self.error: BaseException | None = None  # from the background, for the foreground
        self.stale = True  # a picture was shown that load() has not taken
        self.busy = False  # starting, loading, dimming or stopping: a callback's picture must wait
        self.brightness: float | None = None  # what dim() last took

    if TYPE_CHECKING:  # what each kind adds

        def plan(self, bits: int) -> Plan:
            """The timing that a picture of this depth would get. It changes nothing."""

        def begin(self) -> None:
            """Start playing. The wires are borrowed, with zeros latched and OE high."""

        def halt(self) -> None:
            """Stop in the dark, from any state, and leave the wires to the port."""

        def load(self) -> None:
            """Take the picture that was just shown."""

        def dim(self) -> None:
            """Take the driver's brightness, or raise and go on as before."""

    def follow_brightness(self) -> None:
        busy, self.busy = self.busy, True
        try:
            self.take_brightness()
        finally:
            self.busy = busy
        if self.stale:
            self.show()

    def take_brightness(self) -> None:
        self.dim()
        self.scan.shade(self, 1)

    def stays_lit(self) -> bool:
        """Whether it gives light while the program does not call it."""
        return bool(self.name)

    def playing(self) -> bool:
        return self.scan.lender.borrower is self and not self.error

    def show(self) -> None:
        """Take a new picture: now, or else at the next start."""
        self.stale = True
        while self.stale and not self.busy and self.playing():
            try:
                self.busy = True
                self.stale = False  # first, since a callback may show another picture meanwhile
                self.load()
            except BaseException:
                self.stale = True
                raise
            finally:
                self.busy = False

    def catch_up(self) -> None:
        """For begin(): take whatever has changed since the engine last played."""
        if self.brightness != self.scan.brightness():
            self.take_brightness()
        if self.stale:
            try:
                self.stale = False
                self.load()
            except BaseException:
                self.stale = True
                raise

    def start(self) -> None:
        scan = self.scan
        scan.lender.recall_wires()
        try:
            self.busy = True
            scan.lender.borrow(self)
            if scan.steady:  # they may have changed while the engine stood still
                self.stale = True
            self.begin()
            # Or else they would light a row when the wires go back.
            put(scan.link, scan.not_steady, self.port.blank)
            self.busy = False
            if scan.lender.borrower is not self or scan.link.state == "closed":
                self._finish()  # a callback has ended it meanwhile
            elif self.stale:
                self.show()
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        """End dark, and raise what went wrong in the background."""
        self.paused = False
        if self.scan.lender.borrower is self:
            try:
                self._finish()
            except BaseException:  # Ctrl-C must not leave a row lit
                self._finish()
                raise
        error, self.error = self.error, None
        if error:
            raise error

    def give_up_wires(self) -> None:
        if (self.stays_lit() or not self.rows.stay_off) and not self.error:
            self.scan.refuse_wires()
        self.stop()

    def check_rate(self, hz: float) -> None:
        if hz < FLICKER_HZ:
            from .flicker import refuse_rate

            refuse_rate(self)

    def slowdown(self) -> float:
        """By what factor to lengthen each pass and its pulses, at the driver's brightness."""
        if not (self.scan.by_latch and 0 < self.scan.brightness() < 1):
            return 1
        from .flicker import grounded_slowdown

        return grounded_slowdown(self)

    def _finish(self) -> None:
        self.busy = True
        self.halt()
        self.rows.deselect()
        self.scan.lender.give_back()
