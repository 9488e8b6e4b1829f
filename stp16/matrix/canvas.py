"""A picture in memory, laid out as framebuf and Pillow expect, and drawing on it."""

from ..checks import integer, is_bool

try:
    from framebuf import GS8, MONO_HLSB, FrameBuffer
except ImportError:  # only MicroPython has it
    FrameBuffer = None

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, SupportsIndex

    from PIL.Image import Image

    from .font import Font

    Place = tuple[SupportsIndex, SupportsIndex]
    Tile = tuple[int, int, int, bytearray, Any]

_FONTS_KEPT = 4


def point(place: "Place") -> "tuple[int, int]":
    """(x, y) as plain ints."""
    try:
        across, down = place
        if type(across) is int and type(down) is int:
            return across, down
        x, y = integer(across), integer(down)
    except (TypeError, ValueError):
        x = y = None
    if x is None or y is None:
        raise TypeError("%r is not a pixel: give whole numbers x, y" % (place,))
    return x, y


def as_text(text: object) -> str:
    """Anything as print() shows it, but bytes, as a UART or a socket gives them, as their text."""
    if not isinstance(text, (bytes, bytearray)):
        return str(text)
    try:
        return str(text, "utf-8")
    except UnicodeError:
        return "".join([chr(byte) for byte in text])  # Latin-1


def tiles_of(left: int, top: int, width: int, rows: bytes) -> "tuple[Tile, ...]":
    """A piece of a glyph, at most 8 pixels wide, without its blank rows above and below.

    In each row the leftmost pixel is the highest bit. A blank piece gives no tile.
    """
    lit = bytearray(rows.strip(b"\0"))
    if not lit:
        return ()
    top += len(rows) - len(rows.lstrip(b"\0"))
    return ((left, top, width, lit, FrameBuffer and FrameBuffer(lit, width, len(lit), MONO_HLSB)),)


def _number(value: object) -> int:
    if value is True:
        return 255
    if type(value) is int:
        return value
    level = integer(value)
    if level is None:
        raise TypeError("%r is not a pixel value: give a bool, or 0 to 255" % (value,))
    return 255 if level == 1 and is_bool(value) else level


class Canvas:
    """Rows of `stride` bytes, with `depth` bits for each pixel. Drawing is clipped at the edges."""

    depth: int

    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self.stride = (width * self.depth + 7) // 8
        self.buffer = bytearray(self.stride * height)
        # Indexing by row leaves nothing to multiply, so NumPy's small integers cannot wrap.
        view = memoryview(self.buffer)
        self.rows = [view[y * self.stride : (y + 1) * self.stride] for y in range(height)]
        self.frame: Any = None  # the same buffer as the firmware's FrameBuffer, if there is one
        self._fonts: list[tuple[object, Font]] = []

    def get(self, place: "Place") -> "int | tuple[int, int, int]":
        """A pixel's value. Off the edge it is dark."""
        raise NotImplementedError

    def set(self, place: "Place", value: object) -> None:
        x, y = point(place)
        ink = self.ink(value)
        if 0 <= x < self.width and 0 <= y < self.height:
            self.put((x, y), ink)

    def put(self, place: "tuple[int, int]", value: int) -> None:
        """set() without conversions, for speed.

        What it cannot take raises TypeError, ValueError or OverflowError, and changes nothing.
        """
        raise NotImplementedError

    def fill(self, value: object) -> None:
        raise NotImplementedError

    def ink(self, value: object) -> int:
        """A caller's value as the bits of one pixel. Refuses what this canvas cannot hold."""
        raise NotImplementedError

    def text(self, text: object, x: int, y: int, value: object, font: object) -> int:
        """Draw text with its top left at (x, y), over what is there. Returns its width."""
        if type(x) is not int or type(y) is not int:
            x, y = point((x, y))
        ink = self.ink(value)
        face = self.font(font)
        width = self.write(face, face.codes(as_text(text)), x, y, ink) - x
        return width - face.gap if width else 0

    def image(self, img: "Image") -> None:
        """Replace the picture with a Pillow image of the same size."""
        from .images import draw

        draw(self, img)

    def font(self, source: object) -> "Font":
        """The Font for a caller's font=. The last few are kept, as they hold converted glyphs."""
        for known, font in self._fonts:
            if known is source:
                return font
        return self._new_font(source)

    def _new_font(self, source: object) -> "Font":
        font: Font
        if source is None:
            from .font import BuiltInFont

            font = BuiltInFont()
        else:
            from .other_fonts import adapt

            font = adapt(source)
        self._fonts = [(source, font)] + self._fonts[: _FONTS_KEPT - 1]
        return font

    def write(self, font: "Font", codes: "Iterable[int]", x: int, y: int, ink: int) -> int:
        """Draw glyphs from (x, y) on, and return the x of the next."""
        frame, right, ready = self.frame, self.width, font.ready
        clear = ink ^ 1  # any other value will do: blit() leaves it out
        palette = frame and FrameBuffer(bytearray((clear, ink)), 2, 1, GS8)
        for code in codes:
            advance, _, tiles = ready.get(code) or font.glyph(code)
            for left, top, width, rows, bitmap in tiles:
                left += x
                if -width < left < right:
                    if frame:
                        frame.blit(bitmap, left, y + top, clear, palette)
                    else:
                        self._stamp(rows, left, y + top, ink)
            x += advance
        return x

    def stamp_rows(self, rows: bytearray, inside: int, x: int, y: int, ink: int) -> None:
        """Set the pixels of a tile that fits in height. `inside` masks the columns that fit."""
        raise NotImplementedError

    def _stamp(self, rows: bytearray, x: int, y: int, ink: int) -> None:
        if y < 0:
            rows = rows[-y:]
            y = 0
        if y + len(rows) > self.height:
            rows = rows[: max(0, self.height - y)]
        inside = 255 >> -x if x < 0 else 255
        if x + 8 > self.width:
            inside &= 255 << x + 8 - self.width
        self.stamp_rows(rows, inside, x, y, ink)


class MonoCanvas(Canvas):
    """MONO_HLSB: a bit for each pixel, the leftmost highest, and whole bytes for each row."""

    depth = 1

    def __init__(self, width: int, height: int) -> None:
        super().__init__(width, height)
        if FrameBuffer:
            self.frame = FrameBuffer(self.buffer, width, height, MONO_HLSB)

    def get(self, place: "Place") -> int:
        x, y = point(place)
        if 0 <= x < self.width and 0 <= y < self.height:
            return self.rows[y][x >> 3] >> (7 - (x & 7)) & 1
        return 0

    def put(self, place: "tuple[int, int]", value: int) -> None:
        x, y = place
        if self.frame:
            self.frame.pixel(x, y, value)
        elif value | 0:  # `|` refuses all but whole numbers
            if (x | y) >= 0 and x < self.width and y < self.height:
                self.rows[y][x >> 3] |= 128 >> (x & 7)
        elif (x | y) >= 0 and x < self.width and y < self.height:
            self.rows[y][x >> 3] &= ~(128 >> (x & 7))

    def fill(self, value: object) -> None:
        self.buffer[:] = (b"\xff" if self.ink(value) else b"\0") * len(self.buffer)

    def ink(self, value: object) -> int:
        return 1 if _number(value) else 0

    def stamp_rows(self, rows: bytearray, inside: int, x: int, y: int, ink: int) -> None:
        buffer, stride = self.buffer, self.stride
        at = y * stride + (x >> 3)
        shift = 8 - (x & 7)
        for row in rows:
            pair = (row & inside) << shift  # a row can lie across two bytes
            if ink:
                if pair > 255:
                    buffer[at] |= pair >> 8
                if pair & 255:
                    buffer[at + 1] |= pair & 255
            else:
                if pair > 255:
                    buffer[at] &= ~(pair >> 8)
                if pair & 255:
                    buffer[at + 1] &= ~pair
            at += stride


class GreyCanvas(Canvas):
    """GS8: a byte for each pixel."""

    depth = 8

    def __init__(self, width: int, height: int) -> None:
        super().__init__(width, height)
        if FrameBuffer:
            self.frame = FrameBuffer(self.buffer, width, height, GS8)

    def get(self, place: "Place") -> int:
        x, y = point(place)
        if 0 <= x < self.width and 0 <= y < self.height:
            return self.rows[y][x]
        return 0

    def put(self, place: "tuple[int, int]", value: int) -> None:
        x, y = place
        if value == 1 or value >> 8:  # it may be True, or is out of range
            value = self.ink(value)
        if (x | y) >= 0 and x < self.width and y < self.height:  # `|` refuses all but whole numbers
            self.rows[y][x] = value

    def fill(self, value: object) -> None:
        self.buffer[:] = bytes((self.ink(value),)) * len(self.buffer)

    def ink(self, value: object) -> int:
        level = _number(value)
        if not 0 <= level <= 255:
            raise ValueError("pixel value %d is out of range: use 0 to 255" % level)
        return level

    def stamp_rows(self, rows: bytearray, inside: int, x: int, y: int, ink: int) -> None:
        buffer, stride = self.buffer, self.stride
        start = y * stride + x
        for row in rows:
            row &= inside
            at = start
            while row:
                if row & 128:
                    buffer[at] = ink
                row = row << 1 & 255
                at += 1
            start += stride
