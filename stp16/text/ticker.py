"""Text that moves through a window at a steady speed, while the program does other things."""

from ..checks import number, whole
from .font import as_text
from .window import Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .font import Font
    from .interface import Canvas

_TICKS_MASK = (1 << 29) - 1
_LONGEST_MS = 50_000_000  # at the highest speed, the pixels of a longer time need a long integer


class _Message:
    def __init__(self, text: object, font: "Font") -> None:
        self.text = as_text(text)
        self.codes = font.codes(self.text)
        self.width = max(0, sum(font.glyph(code)[0] for code in self.codes) - font.gap)


class _Pace:
    """Turns milliseconds into whole pixels, and carries the rest over so that nothing drifts."""

    def __init__(self, speed: float) -> None:
        # No floats from here on: CircuitPython's are too coarse to add up.
        self._whole, self._thousandths = divmod(round(speed * 1000), 1000)
        self.millionths = 0

    def pixels(self, ms: int) -> int:
        seconds = ms // 1000
        ms %= 1000
        thousandths = seconds * self._thousandths + ms * self._whole
        millionths = self.millionths + thousandths % 1000 * 1000 + ms * self._thousandths
        self.millionths = millionths % 1_000_000
        return seconds * self._whole + thousandths // 1000 + millionths // 1_000_000


class Ticker:
    """Made by Matrix.ticker(). Call update() often, from the main loop or an asyncio task."""

    def __init__(
        self,
        canvas: "Canvas",
        show: "Callable[[], None]",
        ticks_ms: "Callable[[], int]",
        text: object,
        x: int,
        y: int,
        width: "int | None",
        value: object,
        speed: float,
        repeat: bool,
        font: object,
    ) -> None:
        x = whole("x", x, 0, canvas.width - 1)
        room = canvas.width - x
        self._width = room if width is None else whole("width", width, 1, room)
        self._pace = _Pace(number("speed", speed, 0.1, 10000, "in pixels a second"))
        self._ink = canvas.ink(value)
        self._font = canvas.font(font)
        self._window = Window(canvas, x, x + self._width, y, self._font.height)
        self._show = show
        self._ticks_ms = ticks_ms
        if repeat not in (False, True):
            raise ValueError("repeat=%r: give True to repeat for ever, or False" % (repeat,))
        self._repeat = bool(repeat)
        self._then: int | None = None  # the clock at the last update; None while at rest
        self._finished = False
        self._latest = _Message(text, self._font)
        self._begin(self._latest)

    @property
    def text(self) -> str:
        """The text last given. A new one follows when the present one has left."""
        return self._latest.text

    @text.setter
    def text(self, text: object) -> None:
        self._latest = _Message(text, self._font)

    def update(self) -> bool:
        """Draw the text where it belongs by now, and show it if it moved. Never waits.

        Returns whether the text is still on its way.
        """
        now = self._ticks_ms()
        if self._latest is not self._message and (self._finished or not self._message.codes):
            self._begin(self._latest)  # there is nothing to wait for
            self._finished = False
            self._then = None
        if self._finished:
            return False
        if self._then is None:
            self._pace.millionths = 0
            place = 1
        else:
            place = self._place
            ms = now - self._then & _TICKS_MASK
            while ms > _LONGEST_MS:
                place = self._wrap(place + self._pace.pixels(_LONGEST_MS))
                ms -= _LONGEST_MS
            place = self._wrap(place + self._pace.pixels(ms))
        self._then = now
        moved = place != self._place
        if moved:
            self._move(place - self._place)
        self._window.paste()
        if moved:
            self._show()
        return not self._finished

    def __repr__(self) -> str:
        return "<Ticker %r>" % self.text

    def _begin(self, message: _Message) -> None:
        """Put a message just beyond the right edge of an empty window."""
        self._message = message
        self._place = 0  # how far it has come
        self._index = 0  # of the first glyph that has not wholly come in
        self._pen = self._window.line.width  # where that is
        self._window.line.fill(0)

    def _wrap(self, place: int) -> int:
        """The same moment as a place of the message whose turn it is."""
        while place > self._width + self._message.width and not self._finished:
            lap = self._width + self._message.width
            following = self._latest
            if following is self._message:
                place = (place - 1) % lap + 1
                self._finished = not self._repeat
            else:
                place -= lap
            self._begin(following)
        return place

    def _move(self, pixels: int) -> None:
        if self._finished:
            return
        font, codes, line = self._font, self._message.codes, self._window.line
        self._window.slide(pixels)
        self._place += pixels
        self._pen -= pixels
        # Only what has just come in at the right edge needs drawing.
        index, x = self._index, self._pen
        while index < len(codes) and x - font.overhang < line.width:
            advance, reach, _ = font.glyph(codes[index])
            if x + reach > 0:
                font.draw(line, (codes[index],), x, 0, self._ink)
            if index == self._index and x + reach <= line.width:
                self._index += 1
                self._pen += advance
            index += 1
            x += advance
