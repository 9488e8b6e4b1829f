"""A picture in memory, laid out as framebuf and Pillow expect, and drawing on it."""

from ..checks import integer, is_bool

try:
    from framebuf import GS8, MONO_HLSB, FrameBuffer
except ImportError:  # only MicroPython has it
    FrameBuffer = None

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, SupportsIndex

    from .font import Font, Tile

    Place = tuple[SupportsIndex, SupportsIndex]

_FONTS_KEPT = 4


def point(place: "Place") -> "tuple[int, int]":
    """(x, y) as plain ints."""
    try:
        across, down = place
        x, y = integer(across), integer(down)
    except (TypeError, ValueError):
        x = y = None
    if x is None or y is None:
        raise TypeError("%r is not a pixel: give whole numbers x, y" % (place,))
    return x, y


def _number(value: object) -> int:
    if value is True:
        return 255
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
        self.frame: Any = None  # the same buffer as the firmware's FrameBuffer, if there is one
        self._fonts: list[tuple[object, Font]] = []

    def get(self, place: "Place") -> "int | tuple[int, int, int]":
        """A pixel's value. Off the edge it is dark."""
        raise NotImplementedError

    def set(self, place: "Place", value: object) -> None:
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
        tiles: list[Tile] = []
        end = face.lay_out(face.codes(str(text)), x, self.width, tiles)
        self.stamp(tiles, y, ink)
        return max(0, end - face.gap - x)

    def image(self, img: "Any") -> None:
        """Replace the picture with a Pillow image of the same size."""
        from .images import draw

        draw(self, img)

    def font(self, source: object) -> "Font":
        """The Font for a caller's font=. The last few are kept, as they hold converted glyphs."""
        for known, font in self._fonts:
            if known is source:
                return font
        if source is None:
            from .font import BuiltInFont

            font = BuiltInFont()
        else:
            from .other_fonts import adapt

            font = adapt(source)
        self._fonts = [(source, font)] + self._fonts[: _FONTS_KEPT - 1]
        return font

    def stamp(self, tiles: "list[Tile]", y: int, ink: int) -> None:
        """Set the tiles' pixels, on a line whose top is at y."""
        if self.frame:
            self._blit(tiles, y, ink)
            return
        for x, top, _, rows in tiles:
            top += y
            if top < 0:
                rows = rows[-top:]
                top = 0
            if -8 < x < self.width and top < self.height:
                inside = 255 >> max(0, -x) & 255 << max(0, x + 8 - self.width)
                self.stamp_rows(rows[: self.height - top], inside, x, top, ink)

    def stamp_rows(self, rows: bytearray, inside: int, x: int, y: int, ink: int) -> None:
        """Set the pixels of a tile that fits in height. `inside` masks the columns that fit."""
        raise NotImplementedError

    def _blit(self, tiles: "list[Tile]", y: int, ink: int) -> None:
        clear = ink ^ 1  # any other value will do: blit() leaves it out
        palette = FrameBuffer(bytearray((clear, ink)), 2, 1, GS8)
        frame = self.frame
        for x, top, width, rows in tiles:
            frame.blit(FrameBuffer(rows, width, len(rows), MONO_HLSB), x, y + top, clear, palette)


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
            return self.buffer[y * self.stride + (x >> 3)] >> (7 - (x & 7)) & 1
        return 0

    def set(self, place: "Place", value: object) -> None:
        try:
            x, y = place
        except (TypeError, ValueError):
            x, y = point(place)  # which says what is wrong
        if type(x) is not int or type(y) is not int:
            x, y = point((x, y))
        if type(value) is not int:
            value = _number(value)
        if 0 <= x < self.width and 0 <= y < self.height:
            if value:
                self.buffer[y * self.stride + (x >> 3)] |= 128 >> (x & 7)
            else:
                self.buffer[y * self.stride + (x >> 3)] &= ~(128 >> (x & 7))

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
            if pair > 255:
                buffer[at] = buffer[at] | pair >> 8 if ink else buffer[at] & ~(pair >> 8)
            pair &= 255
            if pair:
                buffer[at + 1] = buffer[at + 1] | pair if ink else buffer[at + 1] & ~pair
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
            return self.buffer[y * self.stride + x]
        return 0

    def set(self, place: "Place", value: object) -> None:
        try:
            x, y = place
        except (TypeError, ValueError):
            x, y = point(place)  # which says what is wrong
        if type(x) is not int or type(y) is not int:
            x, y = point((x, y))
        if type(value) is not int or not 0 <= value <= 255:
            value = self.ink(value)
        if 0 <= x < self.width and 0 <= y < self.height:
            self.buffer[y * self.stride + x] = value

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
