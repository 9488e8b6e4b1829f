"""The loop of Matrix.scroll(), which a handler or another thread may end at any moment."""

from ..checks import const
from ..text.ticker import Ticker
from .canvas import point

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .screen import Output

_NAP_MS = const(2)


class Scroll:
    def __init__(
        self,
        output: "Output",
        show: "Callable[[], None]",
        text: object,
        y: int,
        value: object,
        speed: float,
        font: object,
    ) -> None:
        output.check_open()
        canvas, port = output.canvas, output.link.port
        x, y = point((0, y))  # any y will do: as with text(), the picture clips it
        self._ticker = Ticker(
            canvas, show, port.ms_counter(), text, x, y, None, value, speed, False, font
        )
        canvas.fill(0)
        self._output = output
        self._sleep_ms = port.sleep_ms
        self._on_wires = True  # the loop may be in the middle of a frame
        self._ended = False
        self._ending = False  # end() is on the wires
        self._left_to_do: list[Callable[[], None]] = []

    def run(self) -> None:
        output = self._output
        try:
            while not (self._ended or output.link.state == "closed") and self._ticker.update():
                if output.needs_refresh():
                    output.refresh()
                else:
                    self._on_wires = False
                    self._sleep_ms(_NAP_MS)
                    self._on_wires = True
        except Exception:
            if output.link.state != "closed":  # the driver's deinit() takes the pins away at once
                raise
        finally:
            while self._ending:
                self._sleep_ms(1)
            self._on_wires = False
            for action in self._left_to_do:
                action()

    def end(self, action: "Callable[[], None]") -> None:
        """End the loop, and go dark by `action`: at once, or as soon as the wires are free."""
        self._ending = self._ended = True
        try:
            if self._on_wires:
                self._left_to_do.append(action)
            else:
                action()
        finally:
            self._ending = False
