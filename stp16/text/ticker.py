"""Text that moves through a window at a steady speed, while the program does other things."""

from ..checks import const, number, whole
from .font import as_text

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .font import Font
    from .interface import Canvas

TICKS_MASK = (1 << 29) - 1


class Window:
    """The columns from `left` to `right`, in the rows of the text's line and of its glyphs.

    Its picture is kept apart, in `line`, so it outlasts whatever is drawn on the canvas.
    """

    def __init__(
        self, canvas: "Canvas", left: int, right: int, y: int, font: "Font", ink: int, text: object
    ) -> None:
        self.canvas = canvas
        self.font = font
        self.ink = ink
        self.text = as_text(text)
        self.codes = font.codes(self.text)
        self.overhang, tail, rows = font.reach(self.codes)
        self.lap = right - left + max(0, font.width(self.codes) + tail)  # until it has left
        self.top = top = rows[0]  # from the top of the text's line
        # `line` begins where a byte of the canvas does, so that whole bytes can be copied.
        spare = left * canvas.depth % 8
        self.line = line = type(canvas)(spare + right - left, rows[-1] + 1 - top)
        self.rows = [row - top for row in rows if 0 <= y + row < canvas.height]  # of `line`
        self.start = (y + top) * canvas.stride + left * canvas.depth // 8
        self.whole = right - left == canvas.width and len(self.rows) == line.height
        # The bits of each row's first and last byte that belong to the neighbours.
        self.others = 255 ^ 255 >> spare, (1 << -right * canvas.depth % 8) - 1
        self.place = 0  # how many pixels the text has come in
        self.index = 0  # of the first glyph that has not wholly come in
        self.x = 0  # where that is, from the start of the text
        if not line.frame:
            from .plain import slide

            self.slide = slide

    def draw(self, place: int) -> bool:
        """Put the text on the canvas, so many pixels in. Returns whether it has moved."""
        moved = place != self.place
        if moved:
            self._move(place)
        source, size = self.line.buffer, self.line.stride
        target, stride = self.canvas.buffer, self.canvas.stride
        if self.whole:
            target[self.start : self.start + len(source)] = source
            return moved
        keep_first, keep_last = self.others
        for row in self.rows:
            first = self.start + row * stride
            last = first + size - 1
            before, after = target[first], target[last]
            target[first : last + 1] = source[row * size : (row + 1) * size]
            if keep_first:
                target[first] ^= (target[first] ^ before) & keep_first
            if keep_last:
                target[last] ^= (target[last] ^ after) & keep_last
        return moved

    def _move(self, place: int) -> None:
        font, codes, line = self.font, self.codes, self.line
        pixels, right = place - self.place, line.width
        self.place = place
        if pixels < 0:
            self.index = self.x = 0
        if not 0 < pixels < right:
            line.fill(0)
        elif line.frame:
            line.frame.scroll(-pixels, 0)
            line.frame.fill_rect(right - pixels, 0, pixels, line.height, 0)
        else:
            self.slide(line, pixels)
        # Only what has just come in at the right edge needs drawing.
        index, x = self.index, right - place + self.x
        while place and index < len(codes) and x - self.overhang < right:
            advance, reach, _ = font.glyph(codes[index])
            if x + reach > 0:
                font.draw(line, (codes[index],), x, -self.top, self.ink)
            if index == self.index and x + reach <= right:
                self.index += 1
                self.x += advance
            index += 1
            x += advance


class Ticker:
    """Made by Matrix.ticker(). Call update() often, from the main loop or an asyncio task.

    Only update() draws. The other members take effect at its next call.
    """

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
        left = whole("x", x, 0, canvas.width - 1)
        room = canvas.width - left
        right = left + (room if width is None else whole("width", width, 1, room))
        ink, face = canvas.ink(value), canvas.font(font)
        self._window_for: Callable[[object], Window]
        self._window_for = lambda text: Window(canvas, left, right, y, face, ink, text)
        self._show = show
        self._ticks_ms = ticks_ms
        # Each text has a window: that of the text last given, and of the one whose turn it is.
        self._latest = self._window = self._window_for(text)
        self._start: Window | None = self._latest  # the one that the next update() starts
        self._drawn: Window | None = None  # the one that is on the canvas
        self._place = 0  # how many pixels it has come, or 0 while at rest
        self._millionths = 0  # of a further pixel, so that nothing drifts
        self._then = 0  # the clock when it was there
        self.speed = number("speed", speed, 0.1, 10000, "in pixels a second")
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
        """In pixels a second. 0 holds the text where it is."""
        return self._speed

    @speed.setter
    def speed(self, speed: float) -> None:
        speed = number("speed", speed, 0, 10000, "in pixels a second")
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
        late = now - self._then & TICKS_MASK
        self._then = now
        window, place = self._window, self._place
        while late and place:
            ms = min(late, 50_000_000)  # a longer time would need long integers, as would ms * rate
            late -= ms
            seconds, pixels, rest = ms // 1000, self._rate // 1000, self._rate % 1000
            ms %= 1000
            thousandths = seconds * rest + ms * pixels
            millionths = self._millionths + thousandths % 1000 * 1000 + ms * rest
            self._millionths = millionths % 1_000_000
            place += seconds * pixels + thousandths // 1000 + millionths // 1_000_000
            if place > window.lap and window is not self._latest:
                place -= window.lap
                window = self._latest
            if place > window.lap:
                place = (place - 1) % window.lap + 1 if self._repeat else 0
        self._window, self._place = window, place
