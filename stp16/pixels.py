"""RGB LEDs with the interface of a NeoPixel strip."""

from array import array

from .channel_maps import spans
from .channels import distinct, first_items, position
from .checks import const, truth, whole
from .colors import rgb
from .display import Display
from .driver import STP16, link_of
from .frames import frame_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import SupportsIndex, overload

    from .colors import Color
    from .lamps import Lamps
    from .matrix import Screen


class Pixels(Display):
    """RGB LEDs, used like a NeoPixel strip. A colour is 0xRRGGBB or (r, g, b).

    leds: An STP16 for eight colours. With more than one bit, Lamps or a matrix mix any colour.
    order: R, G and B in the order of each pixel's channels. A ColorMatrix may give it instead.
    channels: Three channels, lamps or cells of a matrix for each pixel. By default, as many as fit.
    threshold: With eight colours, the value from which red, green or blue is on.
    auto_write: Whether each change shows at once. None copies the driver's setting.
    """

    def __init__(
        self,
        leds: "STP16 | Screen | Lamps",
        order: str = "RGB",
        *,
        channels: "Iterable[SupportsIndex] | None" = None,
        threshold: "SupportsIndex" = 128,
        auto_write: "bool | None" = None,
    ) -> None:
        self._output = None
        self._lamps: _OnLamps | None = None
        lamps: Lamps | None = None
        if isinstance(leds, STP16):
            link = link_of(leds)
            width, height = len(leds), 1
        elif hasattr(leds, "update"):  # not by its class, which would load lamps for a matrix
            from .lamps import link_behind

            lamps = leds  # type: ignore[assignment]
            assert lamps is not None
            link, width, height = link_behind(lamps), len(lamps), 1
        else:
            from .matrix import Screen, output_of

            if not isinstance(leds, Screen):
                raise TypeError("%r is not a driver: pass an STP16, Lamps or a Matrix" % (leds,))
            self._output = output_of(leds)
            self._output.check_open()
            link, canvas = self._output.link, self._output.canvas
            # In colour, each of a pixel's three bytes is a cell.
            width, height = canvas.width if canvas.depth == 1 else canvas.stride, canvas.height
        super().__init__(link.leds)
        if not isinstance(order, str):
            raise TypeError('order=%r: give a str such as "GRB"' % (order,))
        if sorted(order.upper()) != ["B", "G", "R"]:
            raise ValueError('order=%r: name R, G and B once each, as in "GRB"' % order)
        order = order.upper()
        if self._output:
            order = _left_to_sort(order, self._output.layout.order)
        threshold = whole("threshold", threshold, 1, 255)
        if channels is None:
            channels = [y * width + x for y in range(height) for x in range(width - width % 3)]
        cells = distinct(channels, width * height)
        if not cells or len(cells) % 3:
            raise ValueError(
                "%d channel(s) make no whole pixels: give three for each, by channels=%s"
                % (len(cells), " or a wider matrix" if self._output else "")
            )
        self._link = link
        self._target: STP16 | Screen | _OnLamps = leds  # type: ignore[assignment]
        self._count = len(cells) // 3
        self._wiring = "%s, %s %s" % (
            order,
            "matrix cells" if self._output else "channels",
            spans(cells),
        )
        self.auto_write = (
            link.leds.auto_write if auto_write is None else truth("auto_write", auto_write)
        )

        offsets = [order.find(name) for name in "RGB"]
        cells = [cells[at + offset] for at in range(0, len(cells), 3) for offset in offsets]
        self._strip: _Levels
        if lamps is not None:
            self._target = self._lamps = _OnLamps(lamps, cells, threshold)
            self._strip = _Levels(cells)
        elif self._output is None:
            self._own = frame_of(cells, link.size)
            self._strip = _Switches(cells, link.size, threshold)
        elif canvas.depth == 1:
            # Its buffer is like a frame whose last channel is at the top left.
            size, stride = len(canvas.buffer), 8 * canvas.stride
            cells = [8 * size - 1 - (cell // width * stride + cell % width) for cell in cells]
            self._strip = _Switches(cells, size, threshold)
        else:
            self._strip = _Levels(cells)

    @property
    def n(self) -> int:
        """The number of pixels."""
        return self._count

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[tuple[int, int, int]]":
        for place in range(self._count):
            yield self._strip.get(place)

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: SupportsIndex) -> tuple[int, int, int]: ...
        @overload
        def __getitem__(self, index: slice) -> list[tuple[int, int, int]]: ...

    def __getitem__(self, index: "SupportsIndex | slice") -> object:
        if isinstance(index, slice):
            return [self._strip.get(place) for place in range(self._count)[index]]
        return self._strip.get(position("pixel", index, self._count))

    if TYPE_CHECKING:

        @overload
        def __setitem__(self, index: SupportsIndex, color: Color) -> None: ...
        @overload
        def __setitem__(self, index: slice, color: Iterable[Color]) -> None: ...

    def __setitem__(self, index: "SupportsIndex | slice", color: "Color | Iterable[Color]") -> None:
        if isinstance(index, slice):
            places = range(self._count)[index]
            self._store(places, _colors(color, len(places)))
            return
        place, levels = position("pixel", index, self._count), rgb(color)
        buffer = self._edit()  # first: what show() would refuse must change nothing
        self._strip.set(place, levels)
        if self.auto_write:
            self._strip.draw(buffer)
            self._target.show()

    def fill(self, color: "Color") -> None:
        """Set every pixel."""
        self._store(range(self._count), [rgb(color)] * self._count)

    def show(self) -> None:
        """Send the colours. Channels that belong to no pixel stay as they are."""
        self._strip.draw(self._edit())
        self._target.show()

    def __repr__(self) -> str:
        return "<Pixels %d x %s>" % (self._count, self._wiring)

    def _edit(self) -> bytearray:
        if self._output is None:
            return self._lamps.edit() if self._lamps else self._link.edit(self._own)
        self._output.check_open()
        return self._output.canvas.buffer

    def _store(self, places: range, colors: "list[tuple[int, int, int]]") -> None:
        self._edit()
        for place, color in zip(places, colors):
            self._strip.set(place, color)
        if self.auto_write:
            self.show()


def _left_to_sort(order: str, matrix_order: str) -> str:
    """The order of a matrix's cells. A ColorMatrix that was told the wiring has sorted them."""
    if order == "RGB" or matrix_order in ("", "RGB"):
        return order
    if [letter for letter in order if letter in matrix_order] != list(matrix_order):
        raise ValueError(
            "order=%r, but the matrix has order=%r: leave it out here" % (order, matrix_order)
        )
    return "RGB"


def _colors(colors: object, count: int) -> "list[tuple[int, int, int]]":
    try:
        listed = first_items(colors, count + 1)  # type: ignore[arg-type, var-annotated]
    except TypeError:
        raise TypeError("a slice takes a list of colours: use fill() for one") from None
    if len(listed) != count:
        raise ValueError("the strip cannot change its length: give this slice %d colours" % count)
    return [rgb(color) for color in listed]


class _OnLamps:
    """A buffer with a byte for each lamp, of which show() passes on the strip's."""

    def __init__(self, lamps: "Lamps", indices: "list[int]", threshold: int) -> None:
        from .lamps import link_behind, set_lamps

        self._check, self._set_lamps = link_behind, set_lamps
        self._lamps = lamps
        self._indices = indices
        self._threshold = threshold
        self._buffer = bytearray(len(lamps))

    def edit(self) -> bytearray:
        self._check(self._lamps)
        return self._buffer

    def show(self) -> None:
        levels = [self._buffer[index] for index in self._indices]
        if self._lamps.bits == 1:
            levels = [255 * (level >= self._threshold) for level in levels]
        self._set_lamps(self._lamps, self._indices, [level / 255 for level in levels])


class _Levels:
    """The colours, for a buffer with a byte for each LED."""

    def __init__(self, cells: "list[int]") -> None:
        self._cells = array("I", cells)  # the red, green and blue of each pixel
        self._levels = bytearray(len(cells))

    def get(self, place: int) -> "tuple[int, int, int]":
        red, green, blue = self._levels[3 * place : 3 * place + 3]
        return red, green, blue

    def set(self, place: int, color: "tuple[int, int, int]") -> None:
        levels, at = self._levels, 3 * place
        levels[at], levels[at + 1], levels[at + 2] = color

    def draw(self, buffer: bytearray) -> None:
        for cell, level in zip(self._cells, self._levels):
            buffer[cell] = level


class _Switches(_Levels):
    """The colours, for a frame of `size` bytes. It keeps its bits ready, so as to draw by bytes."""

    def __init__(self, channels: "list[int]", size: int, threshold: int) -> None:
        super().__init__(channels)
        self._threshold = threshold
        self._lit = bytearray(size)
        own = frame_of(channels, size)
        # A run of bytes that are the strip's alone is copied at once, and the rest are merged.
        start = stop = max(0, bytes(own).find(b"\xff"))
        while stop < size and own[stop] == 255:
            stop += 1
        self._run = (start, stop, memoryview(self._lit)[start:stop])
        self._rest = [(at, ~bits) for at, bits in enumerate(own) if bits and not start <= at < stop]

    def set(self, place: int, color: "tuple[int, int, int]") -> None:
        lit, at = self._lit, 3 * place
        for level in color:
            self._levels[at] = level
            channel = self._cells[at]
            if level >= self._threshold:
                lit[~(channel >> 3)] |= 1 << (channel & 7)
            else:
                lit[~(channel >> 3)] &= ~(1 << (channel & 7))
            at += 1

    def draw(self, buffer: bytearray) -> None:
        start, stop, run = self._run
        buffer[start:stop] = run
        for at, others in self._rest:
            buffer[at] = buffer[at] & others | self._lit[at]
