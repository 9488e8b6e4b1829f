"""Rows of digits with 7, 14 or 16 segments, direct or multiplexed."""

from ..channels import channel_list, position
from ..checks import const, integer, whole
from ..display import Display, check_engine, first_channels, switch_off
from ..driver import link_of
from ..text import as_text
from .shapes import Speller

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping, Sequence
    from typing import SupportsFloat, SupportsIndex, TypeVar

    from ..driver import STP16
    from ..link import Link
    from ..matrix import Matrix
    from ..rows import Rows
    from ..text.scroll import Scroll
    from ..text.ticker import Ticker
    from .leds import Leds
    from .shapes import Text

    Self = TypeVar("Self", bound="_Digits")


class _Digits(Display):
    _spare_bit: "int | None" = None  # it has a channel, but no LED

    def __init__(
        self,
        link: "Link",
        speller: "type[Speller]",
        digits: int,
        segments: int,
        order: "list[int]",
        rows: "Rows | None",
        channels: "Iterable[SupportsIndex | None] | None",
        colon: "list[int]",
        glyphs: "Mapping[str, SupportsIndex] | None",
        steady: "Iterable[SupportsIndex]",
        overflow: "Text | None",
    ) -> None:
        """`order` is the bit that each channel of a digit shows."""
        super().__init__(link.leds)
        count, width = len(link.leds), len(order)
        wired: Sequence[int | None]
        unwired: Sequence[tuple[int, int]] = ()
        if rows is None and channels is None and not colon and type(steady) is tuple and not steady:
            wired = first_channels(count, width * digits, None)
        else:
            from .wiring import wire

            wired, unwired, steady = wire(count, digits, order, rows, channels, colon, steady)
        self._speller = speller(digits, segments, width, bool(colon), unwired, glyphs, overflow)
        self._link = link
        self._digits = digits
        self._order = order
        self._wired = wired
        self._shapes = [0] * (digits + 1)  # the last is the colon
        self._scroll: Scroll | None = None
        self._closed = False
        self._matrix: Matrix | None = None
        if rows is None:
            first_of_colon = width * digits
            self._tables = _Tables(
                (n // width, order[n % width], at) if n < first_of_colon else (digits, 0, at)
                for n, at in enumerate(wired)
            )
            self._own = bytearray(link.size)
            self._tables.draw([-1] * (digits + 1), self._own)
        else:
            from .wiring import multiplex

            self._matrix, wires = multiplex(link.leds, digits, order, rows, wired, steady)
            self._tables = _Tables(wires)

    @property
    def engine(self) -> "str | None":
        """The name of what refreshes the digits in the background, or None."""
        return self._matrix.engine if self._matrix else None

    def print(self, value: "SupportsFloat | Text | None") -> None:
        """Show a number or a text, right-aligned. After an error the display keeps what it had."""
        self._show(self._speller.still(value), self._link.leds.auto_write)

    def ticker(self, text: object, *, speed: float = 4, repeat: bool = False) -> "Ticker":
        """Text that moves from right to left at `speed` characters a second, as you update() it."""
        from ..text.ticker import Ticker

        self._check_open()
        speller, picture = self._speller, [0] * (self._digits + 1)
        return Ticker(
            lambda text: _Window(picture, speller, text), lambda: self._show(picture[:], True),
            self._link.port.ms_counter(), text, speed, "in characters a second", repeat,
        )  # fmt: skip

    def scroll(self, text: object, *, speed: float = 4) -> None:
        """Move a text through the digits. Returns when it has left, or after stop()."""
        from ..text.scroll import Scroll

        self._check_open()
        output, picture = None, [0] * (self._digits + 1)
        if self._matrix:
            from ..matrix import output_of

            output = output_of(self._matrix)
        window = _Window(picture, self._speller, text)
        self._scroll = Scroll(self._link, speed, "in characters a second")
        try:
            self._scroll.run(window, lambda: self._show(picture[:], True), output)
        finally:
            self._scroll = None

    def set_digit_raw(self, index: "SupportsIndex", bits: "SupportsIndex") -> None:
        """Light these segments of one digit. Bit 0 is segment a, whatever the wiring."""
        shapes = self._shapes[:]
        most = self._speller.all_bits
        shapes[position("digit", index, self._digits)] = whole("bits", bits, 0, most)
        self._show(shapes, self._link.leds.auto_write)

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
            self._show(self._shapes, True)

    def stop(self) -> None:
        """Stop refreshing and scrolling, and go dark."""
        self._end(self._darken)

    def detect(self, *, at_once: "SupportsIndex | None" = None) -> "list[tuple[int | None, int]]":
        """The faulty segments as sorted (digit, bit), then the colon's LEDs as (None, n)."""
        return leds_of(self).faulty(at_once)

    def deinit(self) -> None:
        """Stop, and free the row pins. The driver stays usable."""
        self._end(self._close)

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        from ..channel_maps import spans

        return "<%s %d x %d segments, %s, channels %s%s>" % (
            "Segments" if self._speller.segments == 7 else "Alphanumeric",
            self._digits,
            self._speller.segments,
            "multiplexed" if self._matrix else "direct",
            spans([channel for channel in self._wired if channel is not None]),
            ", deinitialised" if self._closed else "",
        )

    def _end(self, action: "Callable[[], None]") -> None:
        scroll = self._scroll
        if scroll:
            scroll.end(action)
        else:
            action()

    def _darken(self) -> None:
        if self._matrix:
            self._matrix.stop()
        elif not self._closed:
            switch_off(self._link, self._own)

    def _close(self) -> None:
        try:
            if self._matrix:
                self._matrix.deinit()
            else:
                self._darken()
        finally:
            self._closed = True

    def _check_open(self) -> None:
        if self._closed:
            raise ValueError("this display was deinitialised: make a new one")
        self._link.check_open()

    def _show(self, shapes: "list[int]", at_once: bool) -> None:
        if self._closed:  # both ways to the LEDs check the driver
            self._check_open()
        matrix = self._matrix
        self._tables.draw(shapes, matrix.buffer if matrix else self._link.edit(self._own))
        self._shapes = shapes
        if matrix:
            matrix.show()
        elif at_once:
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
    channels: The channel of each segment, digit after digit, or None if it is not wired.
        Multiplexed digits share one set.
    colon: The colon's own channel, or a list of them.
    glyphs: Characters to add or replace, as {character: bits}.
    steady: Channels that stay with the driver for other LEDs, while this display runs.
    overflow: The text to show in place of a value that cannot be shown. With None, print() raises.
    """

    def __init__(
        self,
        leds: "STP16",
        digits: "SupportsIndex",
        *,
        rows: "Rows | None" = None,
        order: str = "abcdefg.",
        channels: "Iterable[SupportsIndex | None] | None" = None,
        colon: "SupportsIndex | Iterable[SupportsIndex]" = (),
        glyphs: "Mapping[str, SupportsIndex] | None" = None,
        steady: "Iterable[SupportsIndex]" = (),
        overflow: "Text | None" = None,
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
        super().__init__(
            link, Speller, digits, 7, bits, rows, channels, dots, glyphs, steady, overflow
        )


class Alphanumeric(_Digits):
    """Digits of 14 or 16 segments, which show printable ASCII.

    leds: The STP16 that drives them.
    digits: How many there are. Digit 0 is the leftmost.
    segments: 14 or 16.
    rows: For multiplexed digits, what switches them, such as RowPins. Then call start().
    channels: For each digit, the channel of each segment and of up to two points, or None if it
        is not wired. Multiplexed digits share one set. By default a digit takes 16 channels, or
        17 for 16 segments.
    glyphs: Characters to add or replace, as {character: bits}.
    steady: Channels that stay with the driver for other LEDs, while this display runs.
    overflow: The text to show in place of a value that cannot be shown. With None, print() raises.
    """

    def __init__(
        self,
        leds: "STP16",
        digits: "SupportsIndex",
        *,
        segments: "SupportsIndex" = 14,
        rows: "Rows | None" = None,
        channels: "Iterable[SupportsIndex | None] | None" = None,
        glyphs: "Mapping[str, SupportsIndex] | None" = None,
        steady: "Iterable[SupportsIndex]" = (),
        overflow: "Text | None" = None,
    ) -> None:
        from .letters import LetterSpeller, check_segments

        link = link_of(leds)
        digits = whole("digits", digits, 1, 2000)
        strokes = check_segments(segments)
        width = 16 if strokes == 14 else 17
        if channels is not None:
            from .wiring import with_points

            sets = digits if rows is None else 1
            channels, width = with_points(channels, len(leds), strokes, sets)
        elif strokes == 14:
            self._spare_bit = 15
        bits = list(range(width))
        super().__init__(
            link, LetterSpeller, digits, strokes, bits, rows, channels, [], glyphs, steady, overflow
        )


class _Tables:
    """The way from shapes to a frame, as tables that place a byte of a shape at a time."""

    def __init__(self, wires: "Iterable[tuple[int, int, int | None]]") -> None:
        """Each wire is (which shape, which of its bits, the channel that shows it)."""
        steps: dict[tuple[int, int, int], bytearray] = {}
        for digit, bit, channel in wires:
            if channel is not None:
                masks = steps.setdefault((digit, bit & ~7, ~(channel >> 3)), bytearray(8))
                masks[bit & 7] |= 1 << (channel & 7)
        # Two tables of 16 take less RAM than one of 256, and digits wired alike share them.
        halves = {bytes(masks[at : at + 4]) for masks in steps.values() for at in (0, 4)}
        tables = {masks: _table(masks) for masks in halves}
        self._steps = [
            (digit, shift, at, ~sum(masks), tables[bytes(masks[:4])], tables[bytes(masks[4:])])
            for (digit, shift, at), masks in steps.items()
        ]

    def draw(self, shapes: "list[int]", frame: bytearray) -> None:
        """Set every wired channel, and no other."""
        for digit, shift, at, others, low, high in self._steps:
            bits = shapes[digit] >> shift
            frame[at] = frame[at] & others | low[bits & 15] | high[bits >> 4 & 15]


def _table(masks: bytes) -> bytes:
    """Entry n has the masks that the bits of n select."""
    table = [0]
    for mask in masks:
        table += [entry | mask for entry in table]
    return bytes(table)


class _Window:
    """One text of a ticker, which moves through all the digits."""

    def __init__(self, picture: "list[int]", speller: Speller, text: object) -> None:
        self.picture = picture  # a shape for each digit, and then the colon
        self.text = as_text(text)
        self.codes = speller.moving(self.text)
        self.lap = speller.digits + len(self.codes)  # until it has left
        self.place = 0  # how many characters have come in

    def draw(self, place: int) -> bool:
        """Put the text in the picture, so many characters in. Returns whether it has moved."""
        if place == self.place:
            return False
        self.place = place
        picture, codes = self.picture, self.codes
        digits = len(picture) - 1
        for digit in range(digits):
            at = place - digits + digit
            picture[digit] = codes[at] if 0 <= at < len(codes) else 0
        return True
