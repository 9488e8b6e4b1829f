"""A row of digits, direct or multiplexed."""

from ..channel_maps import channel_map, check_apart, distinct, spans, steady_list
from ..channels import channel_list, position
from ..checks import const, integer, whole
from ..display import Display, check_engine
from ..driver import link_of
from ..frames import frame_of
from .numerals import numeral
from .wiring import Wiring

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping
    from typing import SupportsFloat, SupportsIndex, TypeVar

    from ..driver import STP16
    from ..link import Link
    from ..rows import Rows
    from .leds import Leds

    Self = TypeVar("Self", bound="_Digits")

# In place of a shape: the colon's own channels, and a character that takes no room.
_COLON = 1 << 20
_NOTHING = 1 << 21
_MOST_GLYPHS = const(4096)

_CHARACTERS = "0123456789AbCcdEFGHhIiJLnOoPqrStUuy -_=\u00b0"
_SHAPES = (
    b"\x3f\x06\x5b\x4f\x66\x6d\x7d\x07\x7f\x6f"  # 0 to 9
    b"\x77\x7c\x39\x58\x5e\x79\x71\x3d\x76\x74\x30\x10\x1e"  # A to J
    b"\x38\x54\x3f\x5c\x73\x67\x50\x6d\x78\x3e\x1c\x6e"  # L to y
    b"\x00\x40\x08\x48\x63"
)

# What keyboards, word processors and locales put in place of a plain character.
_LOOKALIKES = (
    ("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
    ("\u00a0\u2007\u2009\u202f", " "),
    ("\u2018\u2019", "'"),
    ("\u201c\u201d\u201e", '"'),
    ("\u00ba\u02da", "\u00b0"),
)
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"


class _Digits(Display):
    """A shape has a bit for each segment, and above those the points."""

    _spare_bit: "int | None" = None  # it has a channel, but no LED

    def __init__(
        self,
        link: "Link",
        digits: int,
        segments: int,
        order: "list[int]",
        rows: "Rows | None",
        channels: "Iterable[SupportsIndex] | None",
        colon: "list[int]",
        glyphs: "Mapping[str, SupportsIndex] | None",
        steady: "Iterable[SupportsIndex]",
    ) -> None:
        """`order` is the bit that each channel of a digit shows."""
        super().__init__(link.leds)
        count = len(link.leds)
        if rows is None:
            needed, each, taken = len(order) * digits, "segment of each digit", None
        else:
            from ..rows import Selector

            needed, each, taken = len(order), "segment", Selector(rows, digits, count).channels
        kept = steady_list(steady, count)
        wired = distinct(channel_map(channels, count, needed, taken, each, kept) + colon, count)
        check_apart(kept, wired)
        self._link = link
        self._digits = digits
        self._segments = segments
        self._all_bits = (1 << len(order)) - 1
        self._point = 1 << segments & self._all_bits
        self._order = order
        self._wired = wired
        self._own = frame_of(wired, link.size)
        # By code point. The built-in shapes join them on first use.
        self._glyphs = self._checked_glyphs(glyphs)
        if colon:
            self._glyphs.setdefault(ord(":"), _COLON)
        self._shapes = [0] * (digits + 1)  # the last is the colon
        self._closed = False

        if rows is None:
            self._matrix = None
            wires = [(n // len(order), order[n % len(order)], wired[n]) for n in range(needed)]
            wires += [(digits, 0, channel) for channel in colon]
        else:
            from ..matrix import Matrix

            # Its buffer is like a frame that ends at the top left, so the columns run backwards.
            columns = wired[::-1]
            self._matrix = Matrix(
                link.leds, len(wired), digits, rows=rows, channels=columns, steady=kept
            )
            stride = (len(wired) + 7) & ~7
            wires = []
            for digit in range(digits):
                first = (digits - digit) * stride - len(wired)
                wires += [(digit, bit, first + n) for n, bit in enumerate(order)]
                # The colon is in every row, so it may hang on any digit's common pin.
                wires += [(digits, 0, first + n) for n in range(needed, len(wired))]
        self._wiring = Wiring(wires)

    def print(self, value: "SupportsFloat | str") -> None:
        """Show a number or a text, right-aligned. After an error the display keeps what it had."""
        self._check_open()
        if isinstance(value, str):
            if len(value) > 8 * self._digits + 64:  # even if most are points and invisible marks
                raise ValueError("%d characters cannot fit: print something shorter" % len(value))
            text = self._shortened(value)
        else:
            text = numeral(value, self._digits, self._point > 0)
        glyphs = self._glyphs
        strokes = (1 << self._segments) - 1
        shapes: list[int] = []
        colon = 0
        encoded = text.encode()  # a board goes through bytes five times as fast as through a str
        for code in encoded if len(encoded) == len(text) else map(ord, text):
            shape = glyphs[code] if code in glyphs else self._look_up(chr(code))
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
        spare = self._digits - len(shapes)
        if spare < 0:
            raise ValueError(
                "%r needs %d digits and the display has %d: print something shorter"
                % (value, len(shapes), self._digits)
            )
        self._show([0] * spare + shapes + [colon])

    def set_digit_raw(self, index: "SupportsIndex", bits: "SupportsIndex") -> None:
        """Light these segments of one digit. Bit 0 is segment a, whatever the wiring."""
        self._check_open()
        shapes = self._shapes[:]
        shapes[position("digit", index, self._digits)] = whole("bits", bits, 0, self._all_bits)
        self._show(shapes)

    def refresh(self) -> None:
        """Light each digit once, and end dark. Does nothing on a direct display."""
        self._check_open()
        if self._matrix:
            self._matrix.refresh()

    def start(self, engine: "str | None" = None) -> None:
        """Refresh in the background, as Matrix.start(). A direct display lights again."""
        self._check_open()
        if self._matrix:
            self._matrix.start(engine)
        else:
            check_engine(engine)
            self._wiring.draw(self._shapes, self._link.edit(self._own))
            self._link.show()

    def stop(self) -> None:
        """Stop refreshing, and go dark."""
        if self._matrix:
            self._matrix.stop()
        elif not self._closed:
            self._link.switch_off(self._own)

    def detect(self, *, at_once: "SupportsIndex | None" = None) -> "list[tuple[int | None, int]]":
        """The faulty segments as sorted (digit, bit), then the colon's LEDs as (None, n)."""
        return leds_of(self).faulty(at_once)

    def deinit(self) -> None:
        """Stop, and free the row pins. The driver stays usable."""
        try:
            if self._matrix:
                self._matrix.deinit()
            else:
                self.stop()
        finally:
            self._closed = True

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "<%s %d x %d segments, %s, channels %s%s>" % (
            "Segments" if self._segments == 7 else "Alphanumeric",
            self._digits,
            self._segments,
            "multiplexed" if self._matrix else "direct",
            spans(self._wired),
            ", deinitialised" if self._closed else "",
        )

    def _built_in(self, character: str) -> "int | None":
        """The shape that a character has unless `glyphs` gives it another."""
        raise NotImplementedError

    def _refusal(self, character: str) -> str:
        """The error's text for a character that has no shape."""
        raise NotImplementedError

    def _shortened(self, text: str) -> str:
        return text

    def _check_open(self) -> None:
        if self._closed:
            raise ValueError("this display was deinitialised: make a new one")
        self._link.check_open()

    def _checked_glyphs(self, glyphs: "Mapping[str, SupportsIndex] | None") -> "dict[int, int]":
        if glyphs is not None and not hasattr(glyphs, "items"):
            raise TypeError('glyphs is not a dict: give one such as {"%": 0x52}')
        shapes = {}
        for count, (character, bits) in enumerate((glyphs or {}).items()):
            if count == _MOST_GLYPHS:
                raise ValueError("glyphs is too long: give at most %d" % _MOST_GLYPHS)
            if not isinstance(character, str) or len(character) != 1:
                kind = ValueError if isinstance(character, str) else TypeError
                raise kind("glyphs has the key %r: give one character as a str" % (character,))
            shapes[ord(character)] = whole("glyphs[%r]" % character, bits, 0, self._all_bits)
        return shapes

    def _look_up(self, character: str) -> int:
        forms = [character, character.upper(), character.lower()]
        for form in forms + [plain for others, plain in _LOOKALIKES if character in others]:
            if len(form) == 1:  # "ß" becomes "SS"
                shape = self._glyphs.get(ord(form), self._built_in(form))
                if shape is not None:
                    self._glyphs[ord(character)] = shape
                    return shape
        if character in _INVISIBLE:
            return _NOTHING
        raise ValueError(self._refusal(character))

    def _show(self, shapes: "list[int]") -> None:
        matrix = self._matrix
        self._wiring.draw(shapes, matrix.buffer if matrix else self._link.edit(self._own))
        self._shapes = shapes
        if matrix:
            matrix.show()
        elif self._link.leds.auto_write:
            self._link.show()


def leds_of(display: _Digits) -> "Leds":
    """A display's LEDs one by one, for detect() and the self-test."""
    from .leds import Leds

    display._check_open()
    return Leds(
        display._link.leds, display._matrix, display._digits,
        display._order, display._wired, display._spare_bit,
    )  # fmt: skip


class Segments(_Digits):
    """Seven-segment digits. Segment a is the top, b to f follow clockwise, and g is the middle.

    leds: The STP16 that drives them.
    digits: How many there are. Digit 0 is the leftmost.
    rows: For multiplexed digits, what switches them, such as RowPins. Then call start().
    order: The segments in the order of their channels. Leave out "." if there is no point.
    channels: The channel of each segment, digit after digit. Multiplexed digits share one set.
    colon: The colon's own channel, or a list of them.
    glyphs: Characters to add or replace, as {character: bits}.
    steady: Channels that stay with the driver for other LEDs, while this display runs.
    """

    def __init__(
        self,
        leds: "STP16",
        digits: "SupportsIndex",
        *,
        rows: "Rows | None" = None,
        order: str = "abcdefg.",
        channels: "Iterable[SupportsIndex] | None" = None,
        colon: "SupportsIndex | Iterable[SupportsIndex]" = (),
        glyphs: "Mapping[str, SupportsIndex] | None" = None,
        steady: "Iterable[SupportsIndex]" = (),
    ) -> None:
        link = link_of(leds)
        digits = whole("digits", digits, 1, 2000)
        if not isinstance(order, str):
            raise TypeError('order=%r: give a str such as "abcdefg."' % (order,))
        if "".join(sorted(order.lower())) not in ("abcdefg", ".abcdefg"):
            raise ValueError('order=%r: name a to g once each, and "." for a point' % order)
        bits = ["abcdefg.".find(name) for name in order.lower()]
        listed = colon if integer(colon) is None else [colon]
        dots = channel_list(listed, len(leds))  # type: ignore[arg-type]
        super().__init__(link, digits, 7, bits, rows, channels, dots, glyphs, steady)

    def _built_in(self, character: str) -> "int | None":
        if character in (".", ":"):
            return self._point or None
        return _SHAPES[_CHARACTERS.find(character)] if character in _CHARACTERS else None

    def _refusal(self, character: str) -> str:
        if character in ".:":
            return 'nothing is wired to show %r: put "." in order=, or pass colon=' % character
        return (
            "seven segments cannot show %r: use digits, letters but KMVWXZ, and -_=.:, "
            "or draw it in glyphs=" % character
        )

    def _shortened(self, text: str) -> str:
        """Without the prefix that hex() gives."""
        sign = "-" if text.startswith("-") else ""
        if text.lower().startswith(sign + "0x") and len(text) > len(sign) + 2:
            return sign + text[len(sign) + 2 :].upper()
        return text


class Alphanumeric(_Digits):
    """Digits of 14 or 16 segments, which show printable ASCII.

    leds: The STP16 that drives them.
    digits: How many there are. Digit 0 is the leftmost.
    segments: 14 or 16.
    rows: For multiplexed digits, what switches them, such as RowPins. Then call start().
    channels: For each digit, the channel of each segment and of up to two points. Multiplexed
        digits share one set. By default a digit takes 16 channels, or 17 for 16 segments.
    glyphs: Characters to add or replace, as {character: bits}.
    steady: Channels that stay with the driver for other LEDs, while this display runs.
    """

    def __init__(
        self,
        leds: "STP16",
        digits: "SupportsIndex",
        *,
        segments: "SupportsIndex" = 14,
        rows: "Rows | None" = None,
        channels: "Iterable[SupportsIndex] | None" = None,
        glyphs: "Mapping[str, SupportsIndex] | None" = None,
        steady: "Iterable[SupportsIndex]" = (),
    ) -> None:
        from .letters import shape

        link = link_of(leds)
        digits = whole("digits", digits, 1, 2000)
        strokes = integer(segments)
        if strokes is None or strokes not in (14, 16):
            kind = TypeError if strokes is None else ValueError
            raise kind("segments=%r: give 14 or 16, or use Segments for 7" % (segments,))
        width = 16 if strokes == 14 else 17
        if channels is not None:
            channels = channel_list(channels, len(leds))
            sets = digits if rows is None else 1
            width, extra = divmod(len(channels), sets)
            if extra or not strokes <= width <= strokes + 2:
                raise ValueError(
                    "channels has %d entries: give %d, %d or %d, for digits with 0, 1 or 2 points"
                    % (len(channels), sets * strokes, sets * (strokes + 1), sets * (strokes + 2))
                )
        elif strokes == 14:
            self._spare_bit = 15
        self._letter = shape
        super().__init__(
            link, digits, strokes, list(range(width)), rows, channels, [], glyphs, steady
        )

    def _built_in(self, character: str) -> "int | None":
        if character == ".":
            return self._point or None
        shape = self._letter(character, self._segments)
        return shape and shape & self._all_bits  # "!" does without its point

    def _refusal(self, character: str) -> str:
        if character == ".":
            return "nothing is wired to show '.': add each digit's point to channels="
        return "%d segments cannot show %r: use printable ASCII, or draw it in glyphs=" % (
            self._segments,
            character,
        )
