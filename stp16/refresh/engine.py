"""What every engine does: it borrows the driver's wires, plays a Scan, and ends dark."""

from ..errors import UnsupportedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .scan import Scan

FLICKER_HZ = 60


class Engine:
    """Making one moves no pin. It can be started again after stop()."""

    name: "str | None" = None  # only background engines have one

    def __init__(self, scan: "Scan") -> None:
        self.scan = scan
        self.port = scan.port
        self.planes = scan.planes
        self.rows = scan.rows
        self.error: BaseException | None = None  # from the background, for the foreground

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
        """Take the driver's brightness."""
        raise NotImplementedError

    def playing(self) -> bool:
        return self.scan.link.in_use(self) and not self.error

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
        if self.scan.link.in_use(self):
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
        text = "%d row(s) of %d bit(s) would flicker at %d Hz %s: use fewer bits, rows or chips" % (
            self.planes.rows,
            self.planes.bits,
            hz,
            'on the "%s" engine' % self.name if self.name else "under refresh()",
        )
        if self.name:
            raise UnsupportedError(text)
        print("stp16:", text)  # boards have no warnings module

    def _finish(self) -> None:
        self.halt()
        self.rows.deselect()
        self.scan.link.give_back()
