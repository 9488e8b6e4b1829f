"""Numbers and texts as shapes. A shape has a bit for each segment, and above those the points."""

from ..checks import const, integer, whole
from ..text import as_text

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from typing import SupportsIndex

    Text = str | bytes | bytearray | memoryview

_TEXTS = (str, bytes, bytearray, memoryview)

# In place of a shape: the colon's own channels, and a character that takes no room.
_COLON = 1 << 20
_NOTHING = 1 << 21
_MOST_GLYPHS = const(4096)

_CHARACTERS = "0123456789AbCcdEFGHhIiJLnOoPqrStUuy -_=\u00b0%KMVWXZ"
_SHAPES = (
    b"\x3f\x06\x5b\x4f\x66\x6d\x7d\x07\x7f\x6f"  # 0 to 9
    b"\x77\x7c\x39\x58\x5e\x79\x71\x3d\x76\x74\x30\x10\x1e"  # A to J
    b"\x38\x54\x3f\x5c\x73\x67\x50\x6d\x78\x3e\x1c\x6e"  # L to y
    b"\x00\x40\x08\x48\x63\x52"  # the space to %
    b"\x75\x55\x3e\x6a\x76\x5b"  # K to Z, which have only stand-ins
)

# What keyboards, word processors and locales put in place of a plain character.
_LOOKALIKES = (
    ("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
    ("\t\n\r\u00a0\u2007\u2009\u202f", " "),
    ("\u2018\u2019", "'"),
    ("\u201c\u201d\u201e", '"'),
    ("\u00ba\u02da", "\u00b0"),
)
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"

# A board's float has 30 or 32 bits, and its seventh figure is noise. Its int may have 31.
_FIGURES, _LIMIT = (6, 1e9) if 1 + 1e-9 == 1 else (15, 1e15)


class Speller:
    """Spells for seven segments. letters.py replaces built_in() and refusal()."""

    def __init__(
        self,
        digits: int,
        segments: int,
        width: int,
        has_colon: bool,
        unwired: "Sequence[tuple[int, int]]",
        glyphs: "Mapping[str, SupportsIndex] | None",
        overflow: "Text | None",
    ) -> None:
        """A digit has `width` bits. `unwired` has the (digit, mask) of those without an LED."""
        self.digits = digits
        self.segments = segments
        self.all_bits = (1 << width) - 1
        self.point = 1 << segments & self.all_bits
        self._unwired = unwired
        # By code point. The built-in shapes join them on first use.
        self._glyphs = _checked_glyphs(glyphs, self.all_bits)
        self._draws_line_ends = ord("\n") in self._glyphs or ord("\r") in self._glyphs
        if has_colon:
            self._glyphs.setdefault(ord(":"), _COLON)
        self._overflow: list[int] | None = None
        if isinstance(overflow, _TEXTS):
            try:
                self._overflow = self.still(overflow)
            except ValueError as error:
                raise ValueError("overflow= cannot be shown, as %s" % error) from None
        elif overflow is not None:
            raise TypeError('overflow=%r: give a text such as "----"' % (overflow,))

    def still(self, value: object) -> "list[int]":
        """A shape for each digit, aligned to the right, and then the colon."""
        try:
            if type(value) is int:  # plain numbers take the short way, as they come most often
                text = str(value)
            elif type(value) is float and -_LIMIT < value < _LIMIT:
                text = _rounded(value, 1, self.digits, self.point > 0)
            elif isinstance(value, _TEXTS):
                if len(value) > 8 * self.digits + 64:  # even if most are points and invisible marks
                    raise ValueError(
                        "%d characters cannot fit: print something shorter" % len(value)
                    )
                text = self._tidied(value)
            elif value is None and self._overflow:  # as from a sensor or a UART with no answer
                return self._overflow
            else:
                text = _numeral(value, self.digits, self.point > 0)
            shapes = self._spell(text, False)
            spare = self.digits + 1 - len(shapes)
            if spare < 0:
                raise ValueError(
                    "%r needs %d digits and the display has %d: print something shorter"
                    % (value, len(shapes) - 1, self.digits)
                )
            if self._unwired and not isinstance(value, _TEXTS):
                return self._wholly_wired(value)
            return [0] * spare + shapes if spare else shapes
        except ValueError:
            if self._overflow:
                return self._overflow
            raise

    def moving(self, text: str) -> "list[int]":
        """A shape for each digit's worth of a ticker's text."""
        text = self._tidied(text)
        if self._glyphs.get(ord(":")) == _COLON:  # which cannot travel
            text = text.replace(":", "." if self.point else " ")
        shapes = self._spell(text, bool(self._overflow))
        shapes.pop()
        return shapes

    def built_in(self, character: str) -> "int | None":
        """The shape that a character has unless `glyphs` gives it another."""
        if character in ".:":
            return self.point or None
        if character in "KMVWXZ" and ord(character.lower()) in self._glyphs:
            return None  # the user's own shape serves both cases, rather than a stand-in
        return _SHAPES[_CHARACTERS.find(character)] if character in _CHARACTERS else None

    def refusal(self, character: str) -> str:
        """The error's text for a character that has no shape."""
        if character in ".:":
            return 'nothing is wired to show %r: put "." in order=, or pass colon=' % character
        return (
            "seven segments cannot show %r: use digits, letters and %%-_=.:, or draw it in glyphs="
            % character
        )

    def _tidied(self, given: "Text") -> str:
        """Without its line end, a plus sign that has no shape, and the prefix that hex() gives."""
        text = given if type(given) is str else as_text(given)
        if ("\n" in text or "\r" in text) and not self._draws_line_ends:
            text = text.strip("\r\n").replace("\r\n", " ")
        if "+" in text and self.segments == 7 and ord("+") not in self._glyphs:
            text = text.replace("+", "", text.lstrip().startswith("+"))
        if ("0x" in text or "0X" in text) and self.segments == 7:
            sign = "-" if text.startswith("-") else ""
            if text.lower().startswith(sign + "0x") and len(text) > len(sign) + 2:
                return sign + text[len(sign) + 2 :].upper()
        return text

    def _wholly_wired(self, number: object) -> "list[int]":
        """With a segment missing it would read as another number, but fewer decimals may do."""
        for room in range(self.digits, 0, -1):
            shapes = self.still(_numeral(number, room, self.point > 0))
            if not any(shapes[digit] & mask for digit, mask in self._unwired):
                return shapes
        raise ValueError("%r needs a segment that is not wired: pass overflow=" % number)

    def _spell(self, text: str, forgiving: bool) -> "list[int]":
        """A shape for each digit that the text takes, and then the colon."""
        glyphs = self._glyphs
        strokes = (1 << self.segments) - 1
        shapes: list[int] = []
        colon = 0
        # A board goes through bytes five times as fast as through a str.
        encoded = bytes(text, "utf-8", "surrogatepass")
        for code in encoded if len(encoded) == len(text) else map(ord, text):
            shape = glyphs[code] if code in glyphs else self._look_up(chr(code), forgiving)
            if shape & strokes or not shape:
                shapes.append(shape)
            elif shape == _COLON:
                colon = 1
            elif shape == _NOTHING:
                pass
            elif shapes and not shapes[-1] & shape:  # a point joins the digit before it
                shapes[-1] |= shape
            else:
                shapes.append(shape)
        shapes.append(colon)
        return shapes

    def _look_up(self, character: str, forgiving: bool) -> int:
        """A character that has no shape is an error or, to the forgiving, a space."""
        forms = [character, character.upper(), character.lower()]
        for form in forms + [plain for others, plain in _LOOKALIKES if character in others]:
            if len(form) == 1:  # "ß" becomes "SS"
                shape = self._glyphs.get(ord(form), self.built_in(form))
                if shape is not None:
                    self._glyphs[ord(character)] = shape
                    return shape
        if character in _INVISIBLE:
            return _NOTHING
        if forgiving:
            return 0
        raise ValueError(self.refusal(character))


def _checked_glyphs(
    glyphs: "Mapping[str, SupportsIndex] | None", all_bits: int
) -> "dict[int, int]":
    if glyphs is not None and not hasattr(glyphs, "items"):
        raise TypeError('glyphs is not a dict: give one such as {"?": 0x53}')
    shapes = {}
    for count, (character, bits) in enumerate((glyphs or {}).items()):
        if count == _MOST_GLYPHS:
            raise ValueError("glyphs is too long: give at most %d" % _MOST_GLYPHS)
        if not isinstance(character, str) or len(character) != 1:
            kind = ValueError if isinstance(character, str) else TypeError
            raise kind("glyphs has the key %r: give one character as a str" % (character,))
        shapes[ord(character)] = whole("glyphs[%r]" % character, bits, 0, all_bits)
    return shapes


def _numeral(value: object, digits: int, point: bool) -> str:
    """Any kind of number. `point` says whether the digits can show decimals."""
    if not isinstance(value, float):
        count = integer(value)
        if count is not None:
            return str(count)
        # __float__ admits NumPy's numbers, Decimal and Fraction. An array has it too.
        if not hasattr(value, "__float__") or getattr(value, "ndim", 0) > 0:
            raise TypeError("%r cannot be printed: give an int, a float or a str" % (value,))
    try:
        near = float(value)
    except OverflowError:  # a huge Fraction
        near = float("inf")
    if not abs(near) < _LIMIT:  # nan too
        raise ValueError("%r cannot be shown: give a finite number that fits" % near)
    # As a float, Decimal("10.155") would fall just short of its half.
    if near and not isinstance(value, float) and hasattr(value, "as_integer_ratio"):
        top, bottom = value.as_integer_ratio()
        return _rounded(int(top), int(bottom), digits, point)
    return _rounded(near, 1, digits, point)


def _rounded(top: float, bottom: int, digits: int, point: bool) -> str:
    """top / bottom with as many decimals as fit. "%f" would round differently on each platform."""
    size = abs(top)
    figures = len(str(int(size // bottom)).lstrip("0"))
    places = min(digits - 1, _FIGURES - figures) if point else 0
    while True:
        one = 10**places if places > 0 else 1
        scaled = size * one
        units = int(scaled // bottom) + (scaled % bottom * 2 >= bottom)
        text = ("-%d" if top < 0 and units else "%d") % (units // one)
        if places <= 0:
            return text
        if len(text) + places <= digits:
            return text + "." + (str(one + units % one)[1:].rstrip("0") or "0")
        places -= 1
