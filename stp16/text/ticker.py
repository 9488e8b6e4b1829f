"""Text that moves through a window at a steady speed, while the program does other things."""

from ..checks import const, number

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .interface import Window

_TICKS_MASK = const(0x1FFFFFFF)


class Ticker:
    """Made by a display's ticker(). Call update() often, from the main loop or an asyncio task.

    Only update() draws. The other members take effect at its next call.
    """

    def __init__(
        self,
        window_for: "Callable[[object], Window]",
        show: "Callable[[], None]",
        ticks_ms: "Callable[[], int]",
        text: object,
        speed: float,
        unit: str,
        repeat: bool,
    ) -> None:
        """The text moves in steps, which are pixels or digits, as `unit` tells the user."""
        self._window_for = window_for
        self._unit = unit
        self._show = show
        self._ticks_ms = ticks_ms
        # Each text has a window: that of the text last given, and of the one whose turn it is.
        self._latest = self._window = window_for(text)
        self._start: Window | None = self._latest  # the one that the next update() starts
        self._drawn: Window | None = None  # the one that is on the display
        self._place = 0  # how many steps it has come, or 0 while at rest
        self._millionths = 0  # of a further step, so that nothing drifts
        self._then = 0  # the clock when it was there
        self.speed = number("speed", speed, 0.1, 10000, unit)
        self.repeat = repeat

    def __repr__(self) -> str:
        return "<Ticker %r>" % self.text

    @property
    def text(self) -> str:
        """The text last given. A new one follows when the present one has left."""
        return self._latest.text

    @text.setter
    def text(self, text: object) -> None:
        self._latest = self._window_for(text)

    @property
    def speed(self) -> float:
        """In pixels a second, or on digits in characters. 0 holds the text where it is."""
        return self._speed

    @speed.setter
    def speed(self, speed: float) -> None:
        speed = number("speed", speed, 0, 10000, self._unit)
        self._catch_up()
        self._speed: float = speed
        self._rate = round(speed * 1000)  # CircuitPython's floats are too coarse to add up

    @property
    def repeat(self) -> bool:
        """Whether the text comes again each time that it has left."""
        return self._repeat

    @repeat.setter
    def repeat(self, repeat: bool) -> None:
        if repeat not in (False, True):
            raise ValueError("repeat=%r: give True to repeat for ever, or False" % (repeat,))
        self._catch_up()
        self._repeat: bool = bool(repeat)
        if repeat and not (self._place or self._start):
            self.restart()

    def restart(self, text: object = None) -> None:
        """Start again from the right edge at once, with the new text if one is given."""
        if text is not None:
            self.text = text
        self._start = self._latest

    def update(self) -> bool:
        """Draw the text where it belongs by now, and show it if it moved. Never waits.

        Returns whether the text is still on its way.
        """
        start, self._start = self._start, None
        window = start or self._window
        if window is not self._latest and not (window.codes and (start or self._place)):
            start = self._latest  # there is nothing to wait for
        if start:
            self._window, self._place, self._millionths, self._then = start, 1, 0, self._ticks_ms()
        else:
            self._catch_up()
        window, place, drawn = self._window, self._place, self._drawn
        self._drawn = window if place else None
        moved = False
        if drawn and drawn is not self._drawn:
            moved = drawn.draw(0)
        if place:
            moved |= window.draw(place)
        if moved:
            self._show()
        return place > 0

    def _catch_up(self) -> None:
        """Work out whose turn it is by now, and how far that text has come."""
        now = self._ticks_ms()
        late = now - self._then & _TICKS_MASK
        self._then = now
        window, place = self._window, self._place
        while late and place:
            ms = min(late, 50_000_000)  # a longer time would need long integers, as would ms * rate
            late -= ms
            seconds, steps, rest = ms // 1000, self._rate // 1000, self._rate % 1000
            ms %= 1000
            thousandths = seconds * rest + ms * steps
            millionths = self._millionths + thousandths % 1000 * 1000 + ms * rest
            self._millionths = millionths % 1_000_000
            place += seconds * steps + thousandths // 1000 + millionths // 1_000_000
            if place > window.lap and window is not self._latest:
                place -= window.lap
                window = self._latest
            if place > window.lap:
                place = (place - 1) % window.lap + 1 if self._repeat else 0
        self._window, self._place = window, place
