"""A picture in memory, laid out as framebuf and Pillow expect, and drawing on it."""

from ..ports import load

if False:
    from typing import Any


class Canvas:
    def __init__(self, width: int, height: int, grey: bool) -> None:
        self._width = width
        self._height = height
        self._grey = grey
        self._stride = width if grey else (width + 7) & ~7  # in pixels
        self._buffer = bytearray(self._stride * height // (1 if grey else 8))

    @property
    def width(self) -> int:
        """The picture's width, after rotation."""
        return self._width

    @property
    def height(self) -> int:
        """The picture's height, after rotation."""
        return self._height

    @property
    def buffer(self) -> bytearray:
        """The pixels: MONO_HLSB with one bit, GS8 with more."""
        return self._buffer

    def __getitem__(self, place: "tuple[int, int]") -> int:
        at = self._index(place)
        if at < 0:
            return 0
        return self._buffer[at] if self._grey else self._buffer[at >> 3] >> (~at & 7) & 1

    def __setitem__(self, place: "tuple[int, int]", value: int) -> None:
        self._put(self._index(place), self._level(value))

    def fill(self, value: int) -> None:
        """Set every pixel."""
        self._buffer[:] = bytes((self._level(value),)) * len(self._buffer)

    def text(self, text: object, x: int = 0, y: int = 0, value: int = 255) -> int:
        """Draw text with its top left at (x, y), over what is there. Returns its width."""
        self._index((x, y))
        value = self._level(value)
        glyph = load("matrix.font").glyph
        left = x
        for character in str(text):
            columns = glyph(character)
            if -5 < x < self._width:
                for offset, column in enumerate(columns):
                    self._put_column(x + offset, y, column, value)
            x += len(columns) + 1
        return max(0, x - left - 1)

    def image(self, img: "Any") -> None:
        """Replace the picture with a Pillow image of the same size."""
        load("matrix.images").draw(self, img)

    def _index(self, place: "Any") -> int:
        """The pixel's number in the buffer, or -1 off the edge."""
        try:
            x, y = place
            inside = x | y >= 0 and x < self._width and y < self._height
        except (TypeError, ValueError):
            raise TypeError("%r is not a pixel: give whole numbers x, y" % (place,)) from None
        return y * self._stride + x if inside else -1

    def _level(self, value: "Any") -> int:
        if value is True or value is False:  # on a board, a bool is not an int
            return 255 * value
        if not isinstance(value, int):
            raise TypeError("%r is not a pixel value: give a bool, or 0 to 255" % (value,))
        if not self._grey:
            return 255 if value else 0
        if not 0 <= value <= 255:
            raise ValueError("pixel value %d is out of range: use 0 to 255" % value)
        return value

    def _put(self, at: int, level: int) -> None:
        if at < 0:
            return
        if self._grey:
            self._buffer[at] = level
        else:
            bit = 128 >> (at & 7)
            self._buffer[at >> 3] = self._buffer[at >> 3] & ~bit | level & bit

    def _put_column(self, x: int, y: int, column: int, level: int) -> None:
        if 0 <= x < self._width:
            while column and y < self._height:
                if column & 1:
                    self._put(y * self._stride + x, level)
                column >>= 1
                y += 1
