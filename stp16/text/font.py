"""The built-in font, and how any font turns a text into pixels."""

try:
    from framebuf import GS8, MONO_HLSB, FrameBuffer
except ImportError:  # only MicroPython has it
    FrameBuffer = None

from ..checks import const
from . import as_text

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .interface import Canvas, Glyph, Tile

# Nine bytes for each character from the space on: its width, and its rows from the top.
_ASCII = (
    b"\x02\x00\x00\x00\x00\x00\x00\x00\x00\x01\x80\x80\x80\x80\x80\x00\x80\x00"  # space !
    b"\x03\xa0\xa0\x00\x00\x00\x00\x00\x00\x05\x00\x50\xf8\x50\xf8\x50\x00\x00"  # " #
    b"\x04\x20\x70\xa0\x60\x50\xe0\x40\x00\x04\x00\x90\x10\x60\x80\x90\x00\x00"  # $ %
    b"\x05\x40\xa0\xa0\x48\xb0\x90\x68\x00\x01\x80\x80\x00\x00\x00\x00\x00\x00"  # & '
    b"\x02\x40\x80\x80\x80\x80\x80\x40\x00\x02\x80\x40\x40\x40\x40\x40\x80\x00"  # ( )
    b"\x03\x00\xa0\x40\xa0\x00\x00\x00\x00\x03\x00\x00\x40\xe0\x40\x00\x00\x00"  # * +
    b"\x02\x00\x00\x00\x00\x00\x40\x40\x80\x03\x00\x00\x00\xe0\x00\x00\x00\x00"  # , -
    b"\x01\x00\x00\x00\x00\x00\x00\x80\x00\x03\x20\x20\x40\x40\x40\x80\x80\x00"  # . /
    b"\x04\x60\x90\xb0\xd0\x90\x90\x60\x00\x04\x20\x60\xa0\x20\x20\x20\xf0\x00"  # 0 1
    b"\x04\xe0\x10\x10\x60\x80\x80\xf0\x00\x04\xe0\x10\x10\x60\x10\x10\xe0\x00"  # 2 3
    b"\x04\x80\x90\x90\xf0\x10\x10\x10\x00\x04\xf0\x80\x80\xe0\x10\x10\xe0\x00"  # 4 5
    b"\x04\x60\x80\x80\xe0\x90\x90\x60\x00\x04\xf0\x10\x10\x20\x20\x40\x40\x00"  # 6 7
    b"\x04\x60\x90\x90\x60\x90\x90\x60\x00\x04\x60\x90\x90\x70\x10\x10\x60\x00"  # 8 9
    b"\x01\x00\x00\x80\x00\x00\x80\x00\x00\x02\x00\x00\x40\x00\x00\x40\x40\x80"  # : ;
    b"\x03\x00\x20\x40\x80\x40\x20\x00\x00\x03\x00\x00\xe0\x00\xe0\x00\x00\x00"  # < =
    b"\x03\x00\x80\x40\x20\x40\x80\x00\x00\x04\xe0\x10\x10\x60\x40\x00\x40\x00"  # > ?
    b"\x05\x70\x88\x98\xa8\x98\x80\x70\x00\x04\x60\x90\x90\x90\xf0\x90\x90\x00"  # @ A
    b"\x04\xe0\x90\x90\xe0\x90\x90\xe0\x00\x04\x70\x80\x80\x80\x80\x80\x70\x00"  # B C
    b"\x04\xe0\x90\x90\x90\x90\x90\xe0\x00\x04\xf0\x80\x80\xe0\x80\x80\xf0\x00"  # D E
    b"\x04\xf0\x80\x80\xe0\x80\x80\x80\x00\x04\x70\x80\x80\xb0\x90\x90\x70\x00"  # F G
    b"\x04\x90\x90\x90\xf0\x90\x90\x90\x00\x03\xe0\x40\x40\x40\x40\x40\xe0\x00"  # H I
    b"\x04\x70\x10\x10\x10\x10\x90\x60\x00\x04\x90\x90\xa0\xc0\xa0\x90\x90\x00"  # J K
    b"\x04\x80\x80\x80\x80\x80\x80\xf0\x00\x05\x88\xd8\xf8\xa8\x88\x88\x88\x00"  # L M
    b"\x04\x90\xd0\xd0\xb0\xb0\x90\x90\x00\x04\x60\x90\x90\x90\x90\x90\x60\x00"  # N O
    b"\x04\xe0\x90\x90\x90\xe0\x80\x80\x00\x04\x60\x90\x90\x90\x90\xa0\x70\x10"  # P Q
    b"\x04\xe0\x90\x90\x90\xe0\xa0\x90\x00\x04\x70\x80\x80\x60\x10\x10\xe0\x00"  # R S
    b"\x05\xf8\x20\x20\x20\x20\x20\x20\x00\x04\x90\x90\x90\x90\x90\x90\x60\x00"  # T U
    b"\x05\x88\x88\x88\x50\x50\x50\x20\x00\x05\x88\x88\x88\xa8\xf8\xd8\x88\x00"  # V W
    b"\x04\x90\x90\x90\x60\x90\x90\x90\x00\x04\x90\x90\x90\x70\x10\x10\xe0\x00"  # X Y
    b"\x04\xf0\x10\x20\x60\x40\x80\xf0\x00\x02\xc0\x80\x80\x80\x80\x80\xc0\x00"  # Z [
    b"\x03\x80\x80\x40\x40\x40\x20\x20\x00\x02\xc0\x40\x40\x40\x40\x40\xc0\x00"  # backslash ]
    b"\x03\x40\xa0\x00\x00\x00\x00\x00\x00\x04\x00\x00\x00\x00\x00\x00\x00\xf0"  # ^ _
    b"\x02\x80\x40\x00\x00\x00\x00\x00\x00\x04\x00\x00\x70\x90\x90\xb0\x50\x00"  # ` a
    b"\x04\x80\x80\xe0\x90\x90\x90\xe0\x00\x03\x00\x00\x60\x80\x80\x80\x60\x00"  # b c
    b"\x04\x10\x10\x70\x90\x90\x90\x70\x00\x04\x00\x00\x60\x90\xf0\x80\x70\x00"  # d e
    b"\x03\x60\x80\x80\xc0\x80\x80\x80\x00\x04\x00\x00\x70\x90\x90\x70\x10\xe0"  # f g
    b"\x04\x80\x80\xe0\x90\x90\x90\x90\x00\x01\x80\x00\x80\x80\x80\x80\x80\x00"  # h i
    b"\x02\x40\x00\x40\x40\x40\x40\x40\x80\x04\x80\x80\x90\xa0\xe0\x90\x90\x00"  # j k
    b"\x02\x80\x80\x80\x80\x80\x80\x40\x00\x05\x00\x00\xf0\xa8\xa8\xa8\xa8\x00"  # l m
    b"\x04\x00\x00\xe0\x90\x90\x90\x90\x00\x04\x00\x00\x60\x90\x90\x90\x60\x00"  # n o
    b"\x04\x00\x00\xe0\x90\x90\x90\xe0\x80\x04\x00\x00\x70\x90\x90\x90\x70\x10"  # p q
    b"\x03\x00\x00\xa0\xc0\x80\x80\x80\x00\x04\x00\x00\x70\x80\x60\x10\xe0\x00"  # r s
    b"\x03\x80\x80\xe0\x80\x80\x80\x60\x00\x04\x00\x00\x90\x90\x90\x90\x70\x00"  # t u
    b"\x04\x00\x00\x90\x90\x90\xa0\x40\x00\x05\x00\x00\xa8\xa8\xa8\xa8\x50\x00"  # v w
    b"\x04\x00\x00\x90\x90\x60\x90\x90\x00\x04\x00\x00\x90\x90\x90\x70\x10\xe0"  # x y
    b"\x04\x00\x00\xf0\x10\x60\x80\xf0\x00\x03\x60\x40\x40\x80\x40\x40\x60\x00"  # z {
    b"\x01\x80\x80\x80\x80\x80\x80\x80\x80\x03\xc0\x40\x40\x20\x40\x40\xc0\x00"  # | }
    b"\x04\x00\x00\x50\xa0\x00\x00\x00\x00\x05\xf8\x88\xd8\xa8\xd8\x88\xf8\x00"  # ~ box
)


def tiles_of(left: int, top: int, width: int, rows: bytes) -> "tuple[Tile, ...]":
    """A piece of a glyph, without its blank rows above and below. A blank piece gives no tile."""
    lit = bytearray(rows.strip(b"\0"))
    if not lit:
        return ()
    top += len(rows) - len(rows.lstrip(b"\0"))
    return ((left, top, width, lit, FrameBuffer and FrameBuffer(lit, width, len(lit), MONO_HLSB)),)


class Font:
    """The built-in font. Any other replaces its figures, has() and make_glyph()."""

    height = 8  # of a line
    gap = 1  # blank columns after each glyph, which a text's width leaves out after the last

    def __init__(self, canvas: "Canvas", most: int = 128) -> None:
        self.most = most  # glyphs to keep, so that a font of thousands cannot fill a board's memory
        self.ready: dict[int, Glyph] = {}  # by code point: those that were made already
        if not canvas.frame:
            from .plain import stamp

            self.stamp = stamp

    def has(self, code: int) -> bool:
        """Whether there is a glyph for this code point, which is beyond ASCII."""
        return 0xA1 <= code <= 0xFF or code == 0x20AC  # the euro sign

    def make_glyph(self, code: int) -> "Glyph":
        """The glyph for a code point, or the one that shows that there is none."""
        glyphs, index = _ASCII, code - 32 if 32 <= code < 127 else 95
        if self.has(code):
            from .latin1 import GLYPHS

            glyphs, index = GLYPHS, min(code - 0xA1, 95)
        width = glyphs[9 * index]
        return width + 1, width, tiles_of(0, 0, width, glyphs[9 * index + 1 : 9 * index + 9])

    def glyph(self, code: int) -> "Glyph":
        if code not in self.ready:
            if len(self.ready) >= self.most:
                self.ready.clear()
            self.ready[code] = self.make_glyph(code)
        return self.ready[code]

    def codes(self, text: object) -> "Sequence[int]":
        """The code points to draw. Unlike a str on a board, they are quick to index."""
        text = as_text(text).strip("\r\n")
        encoded = bytes(text, "utf-8", "surrogatepass")
        if len(encoded) == len(text) and min(encoded + b" ") == 32:  # plain ASCII
            return encoded
        codes = []
        for character in text:
            code = ord(character)
            # The soft hyphen is invisible, and the combining accents begin at U+0300.
            if not (32 <= code < 128 or (0xA0 < code < 0x300 and code != 0xAD and self.has(code))):
                from .spelling import spell

                return spell(text, self)
            codes.append(code)
        return codes

    def width(self, codes: "Sequence[int]") -> int:
        width = 0
        for code in codes:
            width += self.glyph(code)[0]
        return width and width - self.gap

    def reach(self, codes: "Sequence[int]") -> "tuple[int, int, Sequence[int]]":
        """The room that a text needs, which is more than its line in some fonts.

        That is how far a glyph reaches back to the left, how far the pixels reach beyond the
        text's width, and the sorted rows of the line and of the pixels.
        """
        return 0, 0, range(self.height)

    def draw(self, canvas: "Canvas", codes: "Sequence[int]", x: int, y: int, ink: int) -> int:
        """Draw glyphs from (x, y) on, and return the x of the next."""
        frame, right, ready = canvas.frame, canvas.width, self.ready
        clear = ink ^ 1  # any other value will do: blit() leaves it out
        palette = frame and FrameBuffer(bytearray((clear, ink)), 2, 1, GS8)
        for code in codes:
            advance, _, tiles = ready.get(code) or self.glyph(code)
            for left, top, width, rows, bitmap in tiles:
                left += x
                if -width < left < right:
                    if frame:
                        frame.blit(bitmap, left, y + top, clear, palette)
                    else:
                        self.stamp(canvas, rows, left, y + top, ink)
            x += advance
        return x
