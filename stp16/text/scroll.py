"""The loop of a display's scroll(), which a handler or another thread may end at any moment."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..link import Link
    from .interface import Output
    from .ticker import Ticker

_NAP_MS = const(2)


class Scroll:
    def __init__(self, ticker: "Ticker", link: "Link", output: "Output | None") -> None:
        self._ticker = ticker
        self._link = link
        self._output = output
        self._sleep_ms = link.port.sleep_ms
        self._on_wires = True  # the loop may be in the middle of a frame
        self._ended = False
        self._ending = False  # end() is on the wires
        self._left_to_do: list[Callable[[], None]] = []

    def run(self) -> None:
        output = self._output
        try:
            while not (self._ended or self._link.state == "closed") and self._ticker.update():
                if output and output.needs_refresh():
                    output.refresh()
                else:
                    self._on_wires = False
                    self._sleep_ms(_NAP_MS)
                    self._on_wires = True
        except Exception:
            if self._link.state != "closed":  # the driver's deinit() takes the pins away at once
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
