"""The output of a matrix with rows or greyscale: it hands a Scan to an engine."""

from ..errors import UnsupportedError
from ..loan import Loan
from ..refresh.planes import Planes
from ..refresh.scan import Scan
from ..rows import Selector
from .output import Output

TYPE_CHECKING = False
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
        link = Loan(link.leds)
        super().__init__(link, canvas, layout)
        port, rows = link.port, layout.rows or Selector(None, 1, layout.count)
        if port.is_pwm(port.pins["oe"]):
            raise UnsupportedError("scanning times OE by itself: pass the pin as oe=, not a PWM")
        self.planes = Planes(
            canvas.buffer, layout.sources, layout.dark, link.size, shades, port.runtime()
        )
        self.bits = self.planes.bits
        self._scan = Scan(link, self.planes, rows)
        self._background: Engine | None = None
        self._polled: Polled | None = None
        self._bound_pass = self._one_pass  # binding allocates, and refresh() must not
        if rows.pins:
            link.reclaim()
        rows.claim(self._scan.runtime)
        if rows.pins:
            link.forget_frame()
            link.darken()  # rows change only while dark, and a decoder always has one on
            rows.attach(port)
        link.mark_scanned(True)
        link.lender.on_loan = self._scan.runtime.on_loan

    def __repr__(self) -> str:
        engine = self.engine() or "no"
        return "%d row(s) of %d bit(s), %s engine" % (self._scan.rows.count, self.bits, engine)

    def engine(self) -> "str | None":
        engine = self._background
        return engine.name if engine and engine.playing() else None

    def show(self) -> None:
        self.check_open()
        self.planes.take_picture()
        self._raise_error()
        engine = self._background or self._polled
        if engine:
            engine.show()

    def needs_refresh(self) -> bool:
        return not self.engine()

    def refresh(self) -> None:
        self._raise_error()
        if self.engine():
            return
        self._background = None
        if not self._polled:
            from ..refresh.polled import Polled

            self._polled = Polled(self._scan)
        self._scan.runtime.run_whole(self._bound_pass)

    def start(self, engine: "str | None") -> None:
        if not self.engine() or engine not in (None, self.engine()):
            chosen = self._choose(engine)
            self.stop()
            self._background = chosen
            chosen.start()

    def stop(self) -> None:
        self.pause()
        self._background = self._polled = None

    def pause(self) -> bool:
        running = bool(self.engine())
        for engine in (self._background, self._polled):
            if engine:
                engine.stop()
        return running

    def resume(self) -> None:
        if self._background:
            self._background.start()

    def close(self) -> None:
        was_open = not (self.closed or self.link.is_closed())
        try:
            super().close()
        finally:
            if was_open:
                self._scan.link.mark_scanned(False)
                self._scan.rows.release(self._scan.runtime)

    def _one_pass(self) -> None:
        if self._polled:
            self._polled.refresh()

    def _raise_error(self) -> None:
        """What went wrong in the background is raised by the next call in the foreground."""
        if self._background and self._background.error:
            self._background.stop()

    def _choose(self, wanted: "str | None") -> "Engine":
        """The engine, not yet started. The best one must fit: no worse one stands in silently."""
        names = self._scan.runtime.engines()
        if not names or (wanted and wanted not in names):
            raise UnsupportedError(
                "this platform has no %s engine: call %s"
                % (wanted or "background", "start()" if names else "refresh() in your loop")
            )
        name = wanted or names[0]
        if name == "pio":
            from ..refresh.pio import PioEngine

            return PioEngine(self._scan)
        if name == "timer":
            from ..refresh.timer import TimerEngine

            return TimerEngine(self._scan)
        if name == "process":
            from ..refresh.process import ProcessEngine

            return ProcessEngine(self._scan)
        from ..refresh.thread import ThreadEngine

        return ThreadEngine(self._scan)
