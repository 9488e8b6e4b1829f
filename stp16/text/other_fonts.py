"""The fonts that people already have: font_to_py's modules, and adafruit_bitmap_font's objects."""

from ..checks import const
from . import as_text
from .font import Font, tiles_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Protocol

    import fontio

    from .interface import Canvas, Glyph, Tile

    class FontModule(Protocol):
        def height(self) -> int: ...
        def hmap(self) -> bool: ...
        def reverse(self) -> bool: ...
        def get_ch(self, char: str) -> tuple[memoryview | None, int, int] | None: ...

    class LoadedFont(Protocol):
        def get_bounding_box(self) -> tuple[int, ...]: ...
        def get_glyph(self, code: int) -> "fontio.Glyph | None": ...


def adapt(source: object, canvas: "Canvas") -> Font:
    if all(hasattr(source, name) for name in ("get_ch", "height", "hmap", "reverse")):
        return _FontToPy(source, canvas)  # type: ignore[arg-type]
    is_class = isinstance(source, type)
    if hasattr(source, "get_glyph") and hasattr(source, "get_bounding_box") and not is_class:
        return _BitmapFont(source, canvas)
    raise TypeError(
        'font=%s is not a font: pass "narrow", an imported font_to_py module, or what '
        "adafruit_bitmap_font's load_font() returns" % repr(source).split("\n")[0][:40]
    )


def _glyph(
    advance: int, left: int, top: int, width: int, height: int, lit: "Callable[[int, int], int]"
) -> "Glyph":
    """Cut a bitmap into tiles."""
    tiles: list[Tile] = []
    for start in range(0, width, 8):
        columns = min(8, width - start)
        rows = bytearray(height)
        for y in range(height):
            for x in range(columns):
                if lit(start + x, y):
                    rows[y] |= 128 >> x
        tiles += tiles_of(left + start, top, columns, bytes(rows))
    return advance, left + width, tiles


def _missing(code: int, ascent: int, line: int) -> "Glyph":
    """A box that stands on the baseline, or a gap for a space."""
    if code == 32:
        return max(2, line // 4), 0, ()
    width = max(3, ascent * 2 // 3)
    return _glyph(
        width + 1, 0, 0, width, ascent, lambda x, y: x in (0, width - 1) or y in (0, ascent - 1)
    )


class _FontToPy(Font):
    gap = 0

    def __init__(self, module: "FontModule", canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._module = module
        self.height = module.height()
        self._error_glyph = self._bitmap(0xFFFF)  # which is no character

    def has(self, code: int) -> bool:
        # Most modules have no other way to say so than to give their error glyph.
        return self._bitmap(code) not in (None, self._error_glyph)

    def _bitmap(self, code: int) -> "tuple[bytes, int] | None":
        data, _, width = self._module.get_ch(chr(code)) or (None, 0, 0)
        return None if data is None else (bytes(data), width)

    def make_glyph(self, code: int) -> "Glyph":
        bitmap = self._bitmap(code)
        if not bitmap:
            baseline = getattr(self._module, "baseline", self._module.height)()
            return _missing(code, min(baseline, self.height), self.height)
        data, width = bitmap
        by_rows = self._module.hmap()
        # Unless reversed, a row starts at a byte's highest bit and a column at its lowest.
        flip = 7 if by_rows != self._module.reverse() else 0
        stride = ((width if by_rows else self.height) + 7) // 8

        def lit(x: int, y: int) -> int:
            line, along = (y, x) if by_rows else (x, y)
            return data[line * stride + along // 8] >> (along % 8 ^ flip) & 1

        return _glyph(width, 0, 0, width, self.height, lit)


class _BitmapFont(Font):
    gap = 0

    def __init__(self, font: "LoadedFont", canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._font = font
        # A PCF file has no code point beyond U+FFFF, and its loader would drop the high bits.
        self._last = 0xFFFF if hasattr(font, "tables") else 0x10FFFF
        box = font.get_bounding_box()
        height = box[1]
        if len(box) > 2:
            bottom = box[3]
        else:  # terminalio.FONT gives no offsets, though on Blinka its glyphs have them
            bottom = min([0] + [each.dy for each in map(font.get_glyph, range(32, 127)) if each])
        # A BDF file may give no ascent.
        ascent, descent = getattr(font, "ascent", None), getattr(font, "descent", None)
        if not ascent or descent is None:
            ascent, descent = height + bottom, -bottom
        self._ascent = ascent
        self.height = ascent + abs(descent)

    def codes(self, text: object) -> "Sequence[int]":
        text = as_text(text)
        if hasattr(self._font, "load_glyphs"):
            self._font.load_glyphs(text)  # in one pass over the file, not one for each
        return super().codes(text)

    def has(self, code: int) -> bool:
        return code <= self._last and self._font.get_glyph(code) is not None

    def make_glyph(self, code: int) -> "Glyph":
        glyph = self._font.get_glyph(code) if code <= self._last else None
        if glyph is None:
            return _missing(code, self._ascent, self.height)
        bitmap, width, height = glyph.bitmap, glyph.width, glyph.height
        left = top = 0
        if glyph.tile_index:  # it shares one bitmap with the rest of the font
            row, column = divmod(glyph.tile_index, bitmap.width // width)
            left, top = column * width, row * height
        above = self._ascent - height - glyph.dy
        return _glyph(
            glyph.shift_x, glyph.dx, above, width, height, lambda x, y: bitmap[left + x, top + y]
        )

    def reach(self, codes: "Sequence[int]") -> "tuple[int, int, Sequence[int]]":
        """It goes by the glyphs, since fonts' own boxes and ascents are often too small."""
        rows = set(range(self.height))
        for code in set(codes):
            for _, top, _, lit, _ in self.glyph(code)[2]:
                rows.update([top + at for at in range(len(lit)) if lit[at]])
        x = farthest = overhang = end = 0
        for code in codes:
            advance, right, tiles = self.glyph(code)
            if tiles:
                overhang = max(overhang, farthest - x - tiles[0][0])
                end = max(end, x + right)
            x += advance
            farthest = max(farthest, x)
        return overhang, max(0, end - x), sorted(rows) or [0]
