"""The part of a canvas through which a ticker's text moves."""

from ..checks import const, whole
from . import as_text
from .font import Font

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .interface import Canvas
    from .ticker import Ticker


def ticker_on(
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
) -> "Ticker":
    from .ticker import Ticker

    left = whole("x", x, 0, canvas.width - 1)
    room = canvas.width - left
    right = left + (room if width is None else whole("width", width, 1, room))
    ink, face = canvas.ink(value), canvas.font(font)
    return Ticker(
        lambda text: Window(canvas, left, right, y, face, ink, text),
        show, ticks_ms, text, speed, "in pixels a second", repeat,
    )  # fmt: skip


def across(canvas: "Canvas", text: object, y: int, value: object, font: object) -> "Window":
    """The window of scroll(), which is as wide as the canvas."""
    # The built-in glyphs are quick to make, and a small board has no room for an alphabet.
    face = Font(canvas, 2) if font is None else canvas.font(font)
    return Window(canvas, 0, canvas.width, y, face, canvas.ink(value), text)


class Window:
    """The columns from `left` to `right`, in the rows of the text's line and of its glyphs.

    Its picture is kept apart, in `line`, so it outlasts whatever is drawn on the canvas.
    """

    def __init__(
        self, canvas: "Canvas", left: int, right: int, y: int, font: Font, ink: int, text: object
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
