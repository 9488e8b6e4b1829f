"""Seven-segment digits, direct or multiplexed."""

from .channels import channel_list
from .checks import whole
from .display import Display, channel_map, check_engine, distinct
from .driver import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .driver import STP16

_SEGMENTS = "abcdefg."  # bit 0 to bit 7 of a shape
_POINT = 0x80
_CHARACTERS = "0123456789AbCcdEFGHhIiJLnOoPqrStUuy -_=\u00b0"
_SHAPES = (
    b"\x3f\x06\x5b\x4f\x66\x6d\x7d\x07\x7f\x6f"  # 0 to 9
    b"\x77\x7c\x39\x58\x5e\x79\x71\x3d\x76\x74\x30\x10\x1e"  # A to J
    b"\x38\x54\x3f\x5c\x73\x67\x50\x6d\x78\x3e\x1c\x6e"  # L to y
    b"\x00\x40\x08\x48\x63"
)


def _shape(character: str) -> int:
    for form in (character, character.upper(), character.lower()):
        if len(form) == 1 and form in _CHARACTERS:
            return _SHAPES[_CHARACTERS.find(form)]
    raise ValueError(
        "seven segments cannot show %r: use digits, letters but KMVWXZ, and -_=.:" % character
    )


def _rounded(value: float, digits: int, point: bool) -> str:
    """With as many decimals as fit. Not by "%f", which rounds differently on each platform."""
    size = abs(value)
    # A board's float has 30 or 32 bits, and its seventh figure is noise. Its int may have 31.
    figures, limit = (6, 1e9) if 1 + 1e-9 == 1 else (15, 1e15)
    if not size < limit:  # nan too
        raise ValueError("%r cannot be shown: give a finite number that fits" % value)
    places = min(digits - 1, figures - len(str(int(size)).lstrip("0"))) if point else 0
    while True:
        places = max(0, places)
        scaled = size * 10**places
        units = int(scaled) + (scaled % 1 >= 0.5)
        before, after = divmod(units, 10**places)
        text = ("-" if value < 0 and units else "") + str(before)
        if not places:
            return text
        if len(text) + places <= digits:
            return text + "." + (str(10**places + after)[1:].rstrip("0") or "0")
        places -= 1


class Segments(Display):
    """Digit 0 is the leftmost. With `rows` it also needs start() or refresh()."""

    def __init__(
        self,
        leds: "STP16",
        digits: int,
        *,
        rows: "Any" = None,
        order: str = "abcdefg.",
        channels: "Any" = None,
        colon: "Any" = (),
    ) -> None:
        self._link = Link(leds)
        super().__init__(leds)
        self._closed = False
        whole("digits", digits, 1, 2000)
        if not isinstance(order, str):
            raise TypeError('order=%r: give a str such as "abcdefg."' % (order,))
        if "".join(sorted(order.lower())) not in ("abcdefg", ".abcdefg"):
            raise ValueError('order=%r: name a to g once each, and "." for a point' % order)
        self._masks = [1 << _SEGMENTS.find(name) for name in order.lower()]
        colon = channel_list([colon] if isinstance(colon, int) else colon, len(leds))
        needed = len(order) * (digits if rows is None else 1)
        each = "segment" if rows else "segment of each digit"
        taken = None
        if rows is not None:
            from .rows import Selector

            taken = Selector(rows, digits, len(leds)).channels
        channels = channel_map(channels, len(leds), needed, taken, each)
        self._channels = distinct(channels + colon, len(leds))
        self._leds = leds
        self._digits = digits
        self._colons = len(colon)
        self._lit = bytes(len(self._channels))  # of a direct display, for start() after stop()
        self._matrix: Any = None
        if rows is not None:
            from .matrix import Matrix

            self._matrix = Matrix(
                leds, len(self._channels), digits, rows=rows, channels=self._channels
            )

    def print(self, value: "int | float | str") -> None:
        """Show a number or a text, right-aligned. After an error the display keeps what it had."""
        self._check_open()
        shapes, colon = self._encode(value)
        lines = [[shape & mask for mask in self._masks] for shape in shapes]
        colons = [colon] * self._colons
        matrix = self._matrix
        if matrix:
            for y, line in enumerate(lines):
                # The colon is in every row, so it may hang on any digit's common pin.
                for x, on in enumerate(line + colons):
                    matrix[x, y] = on
            matrix.show()
        else:
            lit = bytes([on for line in lines for on in line] + colons)
            self._link.set_channels(self._channels, lit)
            self._lit = lit
            if self._leds.auto_write:
                self._leds.show()

    def refresh(self) -> None:
        """Light each digit once, and end dark. Does nothing on a direct display."""
        self._check_open()
        if self._matrix:
            self._matrix.refresh()

    def start(self, engine: "str | None" = None) -> None:
        """Refresh in the background, as Matrix.start(). A direct display lights again."""
        self._check_open()
        check_engine(engine)
        if self._matrix:
            self._matrix.start(engine)
        else:
            self._send(self._lit)

    def stop(self) -> None:
        """Stop refreshing, and go dark."""
        if self._matrix:
            self._matrix.stop()
        elif not (self._closed or self._link.in_use()):
            self._send(bytes(len(self._channels)))

    def deinit(self) -> None:
        """Stop, and free the row pins. The driver stays usable."""
        try:
            if self._matrix:
                self._matrix.deinit()
            else:
                self.stop()
        finally:
            self._closed = True

    def __enter__(self) -> "Segments":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def _check_open(self) -> None:
        if self._closed:
            raise ValueError("this display was deinitialised: make a new one")
        self._link.check_open()

    def _send(self, values: bytes) -> None:
        self._link.set_channels(self._channels, values)
        self._leds.show()

    def _text(self, value: "Any") -> str:
        if isinstance(value, str):
            sign = "-" if value.startswith("-") else ""
            if value.lower().startswith(sign + "0x") and len(value) > len(sign) + 2:
                return sign + value[len(sign) + 2 :].upper()  # from hex()
            return value
        if isinstance(value, int):
            return "%d" % value
        if isinstance(value, float) or hasattr(value, "__float__"):  # NumPy's, Decimal, Fraction
            point = _POINT in self._masks and not hasattr(value, "__index__")
            return _rounded(float(value), self._digits, point)
        raise TypeError("%r cannot be printed: give an int, a float or a str" % (value,))

    def _encode(self, value: "Any") -> "tuple[list[int], int]":
        """A shape for each digit, and whether the colon's own channels are on."""
        text = self._text(value)
        shapes: list[int] = []
        colon = 0
        for character in text:
            if character == ":" and self._colons:
                colon = 1
            elif character not in ".:":
                shapes.append(_shape(character))
            elif _POINT not in self._masks:
                raise ValueError(
                    'nothing is wired to show %r: put "." in order=, or pass colon=' % character
                )
            elif shapes and shapes[-1] < _POINT:
                shapes[-1] |= _POINT
            else:
                shapes.append(_POINT)
        if len(shapes) > self._digits:
            raise ValueError(
                "%r needs %d digits and the display has %d: print something shorter"
                % (value, len(shapes), self._digits)
            )
        return [0] * (self._digits - len(shapes)) + shapes, colon
