"""A picture in memory, laid out as framebuf and Pillow expect."""

from ..checks import const, integer, is_bool

try:
    from framebuf import MONO_HLSB, FrameBuffer
except ImportError:  # only MicroPython has it
    FrameBuffer = None

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsIndex

    from ..text.font import Font

    Place = tuple[SupportsIndex, SupportsIndex]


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


def level(value: object) -> int:
    """A pixel's value as a plain int. True is full light."""
    if type(value) is int:
        return value
    number = integer(value)
    if number is None:
        raise TypeError("%r is not a pixel value: give a bool, or 0 to 255" % (value,))
    return 255 if number and is_bool(value) else number


class Canvas:
    """Rows of `stride` bytes, with `depth` bits for each pixel. Drawing is clipped at the edges."""

    depth: int

    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self.stride = stride = (width * self.depth + 7) // 8
        self.buffer = bytearray(stride * height)
        self.frame: FrameBuffer | None = None  # the same buffer, for the firmware's framebuf
        if FrameBuffer and self.depth == 1:
            self.frame = FrameBuffer(self.buffer, width, height, MONO_HLSB)
        else:
            # Indexing by row leaves nothing to multiply, so NumPy's small integers cannot wrap.
            view = memoryview(self.buffer)
            self.rows = [view[y * stride : (y + 1) * stride] for y in range(height)]
        self._fonts: list[tuple[object, Font]] = []

    if TYPE_CHECKING:  # what each kind of canvas adds

        def get(self, place: Place) -> int | tuple[int, int, int]:
            """A pixel's value. Off the edge it is dark."""

        def put(self, place: tuple[int, int], value: int) -> None:
            """set() without conversions, for speed.

            What it cannot take raises TypeError, ValueError or OverflowError, and changes nothing.
            """

        def fill(self, value: object) -> None:
            """Set every pixel."""

        def ink(self, value: object) -> int:
            """A caller's value as the bits of one pixel. Refuses what this canvas cannot hold."""

    def set(self, place: "Place", value: object) -> None:
        x, y = point(place)
        ink = self.ink(value)
        if 0 <= x < self.width and 0 <= y < self.height:
            self.put((x, y), ink)

    def text(self, text: object, x: int, y: int, value: object, font: object) -> int:
        """Draw text with its top left at (x, y), over what is there. Returns its width."""
        x, y = point((x, y))
        ink = self.ink(value)
        face = self.font(font)
        width = face.draw(self, face.codes(text), x, y, ink) - x
        return width and width - face.gap

    def font(self, source: object) -> "Font":
        """The Font for a caller's font=. The last four are kept, as they hold converted glyphs."""
        for known, font in self._fonts:
            if type(known) is type(source) and known == source:
                return font
        if source is None:
            from ..text.font import Font

            font = Font(self)
        elif isinstance(source, str) and source == "narrow":
            from ..text.narrow import Narrow

            font = Narrow(self)
        else:
            from ..text.other_fonts import adapt

            font = adapt(source, self)
        self._fonts = [(source, font)] + self._fonts[:3]
        return font


class MonoCanvas(Canvas):
    """MONO_HLSB: a bit for each pixel, the leftmost highest, and whole bytes for each row."""

    depth = 1

    def get(self, place: "Place") -> int:
        x, y = point(place)
        if 0 <= x < self.width and 0 <= y < self.height:
            return self.buffer[y * self.stride + (x >> 3)] >> (7 - (x & 7)) & 1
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
        return 1 if level(value) else 0
