"""The loop of a display's scroll(), which a handler or another thread may end at any moment."""

from ..checks import const, number

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..link import Link
    from .interface import Output, Window

_NAP_MS = const(2)
_TICKS_MASK = const(0x1FFFFFFF)


class Scroll:
    """It needs none of a Ticker's controls, which a small board has no room for beside it."""

    def __init__(self, link: "Link", speed: float, unit: str) -> None:
        self._link = link
        self._speed = number("speed", speed, 0.1, 10000, unit)
        self._on_wires = True  # the loop may be in the middle of a frame
        self._ended = False
        self._ending = False  # end() is on the wires
        self._left_to_do: list[Callable[[], None]] = []

    def run(self, window: "Window", show: "Callable[[], None]", output: "Output | None") -> None:
        link = self._link
        ticks_ms, sleep = link.port.ms_counter(), link.port.time.sleep
        then, ms = ticks_ms(), 0
        try:
            while not (self._ended or link.state == "closed"):
                place = 1 + int(ms * self._speed / 1000)
                if window.draw(place if place <= window.lap else 0):
                    show()
                if place > window.lap:
                    break
                if output and output.needs_refresh():
                    output.refresh()
                else:
                    self._on_wires = False
                    sleep(_NAP_MS / 1000)
                    self._on_wires = True
                now = ticks_ms()
                then, ms = now, ms + (now - then & _TICKS_MASK)
        except Exception:
            if link.state != "closed":  # the driver's deinit() takes the pins away at once
                raise
        finally:
            while self._ending:
                sleep(1 / 1000)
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
