"""The output of a matrix with rows or greyscale: it hands a Scan to an engine."""

from .. import UnsupportedError
from ..checks import const
from ..display import put
from ..refresh import Scan
from ..refresh.planes import Planes
from ..rows import Selector
from . import Output

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Link
    from ..refresh.engine import Engine
    from ..refresh.polled import Polled
    from .canvas import Canvas
    from .layout import Layout
    from .shades import Shades


class Scanner(Output):
    def __init__(
        self, link: "Link", canvas: "Canvas", layout: "Layout", shades: "Shades | None"
    ) -> None:
        super().__init__(link, canvas, layout)
        port, rows = link.port, layout.rows or Selector(None, 1, layout.count)
        if port.is_pwm(port.pins["oe"]):
            raise UnsupportedError("scanning times OE by itself: pass the pin as oe=, not a PWM")
        self.planes = Planes(
            canvas.buffer, layout.sources, layout.dark, link.size, shades, port.runtime()
        )
        if layout.steady:
            from ..frames import frame_of
            from ..refresh.steady import SteadyScan

            steady = frame_of(layout.steady, link.size)
            scan: Scan = SteadyScan(link, self.planes, rows, layout.own, steady)
        else:
            scan = Scan(link, self.planes, rows, layout.own)
        self.scan = scan
        self.background: Engine | None = None
        self.polled: Polled | None = None
        self._bound_pass = self._one_pass  # binding allocates, and refresh() must not
        if rows.pins:
            scan.lender.recall_wires()
        rows.claim(scan.runtime)
        if rows.pins:
            put(link, scan.not_steady, port.blank)
            link.darken()  # rows change only while dark, and a decoder always has one on
            rows.attach(port)
        scan.open()

    def __repr__(self) -> str:
        engine = self.engine() or "no"
        return "%d row(s) of %d bit(s), %s engine" % (
            self.scan.rows.count,
            self.planes.bits,
            engine,
        )

    def engine(self) -> "str | None":
        engine = self.background
        return engine.name if engine and engine.playing() else None

    def show(self) -> None:
        self.check_open()
        self.planes.copy_drawing()
        engine = self.background or self.polled
        if engine:
            if engine.error:
                self._raise_error()
            engine.show()

    def needs_refresh(self) -> bool:
        return not self.engine()

    def refresh(self) -> None:
        self._raise_error()
        if self.engine():
            return
        self.background = None
        if not self.polled:
            from ..refresh.polled import Polled, Resting

            self.polled = (Resting if self.scan.steady else Polled)(self.scan)
        self.scan.runtime.run_whole(self._bound_pass)

    def start(self, engine: "str | None") -> None:
        if not self.engine() or engine not in (None, self.engine()):
            chosen = self.scan.make_engine(engine)
            self.stop()
            self.background = chosen
            chosen.start()

    def stop(self) -> None:
        self.pause()
        self.background = self.polled = None

    def pause(self) -> bool:
        running = bool(self.engine())
        for engine in (self.background, self.polled):
            if engine:
                engine.stop()
        return running

    def resume(self) -> None:
        if self.background:
            self.background.start()

    def close(self) -> None:
        was_open = not (self.closed or self.link.state == "closed")
        try:
            super().close()
        finally:
            if was_open:
                self.scan.close()
                self.scan.rows.release(self.scan.runtime)

    def _one_pass(self) -> None:
        if self.polled:
            self.polled.refresh()

    def _raise_error(self) -> None:
        """What went wrong in the background is raised by the next call in the foreground."""
        if self.background and self.background.error:
            self.background.stop()
