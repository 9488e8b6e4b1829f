"""Which LED of the picture hangs on each row and channel. It is worked out once."""

from array import array

from ..channel_maps import channel_map
from ..checks import whole
from ..rows import Selector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import SupportsIndex

    from ..rows import Rows
    from .canvas import Canvas

    PixelMap = Callable[[int, int], Iterable[SupportsIndex] | None]

MOST_PIXELS = 512 * 512
MOST_CROSSINGS = 4 * MOST_PIXELS  # of a row with a channel, whether or not it has an LED
HOLE = -1  # in place of a crossing, for an LED that a panel does not have


class Shape:
    """A panel's size, and how the picture lies on it."""

    def __init__(
        self,
        width: "SupportsIndex",
        height: "SupportsIndex",
        rotation: "SupportsIndex",
        flip_x: object,
        flip_y: object,
    ) -> None:
        self.columns = width = whole("width", width, 1, 16000)  # of the panel as it is wired
        self.lines = height = whole("height", height, 1, 16000)
        if width * height > MOST_PIXELS:
            raise ValueError(
                "%dx%d is too large: a matrix has at most %d pixels" % (width, height, MOST_PIXELS)
            )
        if rotation not in (0, 90, 180, 270):
            raise ValueError("rotation=%r: use 0, 90, 180 or 270" % (rotation,))
        self._rotation = int(rotation)
        self._flip_x, self._flip_y = bool(flip_x), bool(flip_y)
        # The picture's size.
        self.width, self.height = (height, width) if self._rotation % 180 else (width, height)

    def pixel(self, column: int, line: int) -> "tuple[int, int]":
        """The picture's (x, y) at this place of the panel."""
        if self._rotation >= 180:
            column, line = self.columns - 1 - column, self.lines - 1 - line
        x, y = (line, self.columns - 1 - column) if self._rotation % 180 else (column, line)
        return self.width - 1 - x if self._flip_x else x, self.height - 1 - y if self._flip_y else y


class Layout:
    """A cell is one LED's place in the canvas's buffer: a bit's number in mono, else a byte's.

    A crossing is row * count + channel, on a chain of `count` channels.
    """

    def __init__(
        self,
        canvas: "Canvas",
        shape: Shape,
        count: int,
        rows: "Rows | None",
        channels: "Iterable[SupportsIndex] | None",
        serpentine: object,
        pixel_map: "PixelMap | None",
        order: str = "",
    ) -> None:
        """`order` has the colour of each LED of a pixel. Without it a pixel is one LED."""
        self.count = count
        self.order = order
        self.multiplexed = rows is not None
        self.mapped = pixel_map is not None
        crossings: Iterable[int]
        if pixel_map is None:
            self.rows = Selector(rows, shape.lines if self.multiplexed else 1, count)
            crossings = self._in_lines(shape, channels, bool(serpentine))
        elif channels is not None or serpentine:
            raise ValueError(
                "pixel_map places every LED by itself: leave out %s="
                % ("serpentine" if channels is None else "channels")
            )
        else:
            from .pixel_map import ask

            self.rows, crossings = ask(pixel_map, shape, len(order) or 1, rows, count)
        if self.rows.count * count > MOST_CROSSINGS:
            raise ValueError(
                "%d rows of %d channels are too many: rows times channels is at most %d"
                % (self.rows.count, count, MOST_CROSSINGS)
            )

        per_byte = 8 if canvas.depth == 1 else 1
        self._per_line = canvas.stride * per_byte
        self._per_pixel = 3 if order else 1
        # Two bytes follow a picture that is shown: a dark one, and a lit one for row channels.
        self.dark = len(canvas.buffer) * per_byte
        # The cell that each channel shows: row by row, and in wire order within a row.
        self.sources = sources = array("I", [self.dark] * (self.rows.count * count))
        for cell, crossing in zip(self._wired_cells(shape), crossings):
            if crossing != HOLE:
                row, channel = crossing // count, crossing % count
                sources[(row + 1) * count - 1 - channel] = cell
        for row, channel in enumerate(self.rows.channels):
            sources[(row + 1) * count - 1 - channel] = self.dark + per_byte

    def led(self, row: int, channel: int) -> "tuple[int, int, str] | None":
        """The picture's x and y of the LED there, if there is one, and its colour or ""."""
        cell = self.sources[(row + 1) * self.count - 1 - channel]
        if cell >= self.dark:
            return None
        y, rest = divmod(cell, self._per_line)
        x, color = divmod(rest, self._per_pixel)
        return x, y, self.order and "RGB"[color]

    def leds(self) -> "Iterator[tuple[tuple[int, int, str], int, int]]":
        """Each LED as led() names it, with its row and its channel."""
        for row in range(self.rows.count):
            for channel in range(self.count):
                led = self.led(row, channel)
                if led:
                    yield led, row, channel

    def frame(self, row: int) -> bytearray:
        """A frame with all of a row's LEDs on."""
        frame = bytearray(self.count // 8)
        first = row * self.count
        for at in range(self.count):
            if self.sources[first + at] < self.dark:
                frame[at >> 3] |= 128 >> (at & 7)
        return frame

    def _wired_cells(self, shape: Shape) -> "Iterator[int]":
        """The cells of the panel's LEDs: line by line, pixel by pixel, and then in `order`."""
        colors = ["RGB".find(letter) for letter in self.order] or [0]

        def cell(column: int, line: int) -> int:
            x, y = shape.pixel(column, line)
            return y * self._per_line + x * self._per_pixel

        step = cell(1, 0) - cell(0, 0)
        for line in range(shape.lines):
            first = cell(0, line)
            for pixel in range(first, first + shape.columns * step, step):
                for color in colors:
                    yield pixel + color

    def _in_lines(
        self, shape: Shape, channels: "Iterable[SupportsIndex] | None", serpentine: bool
    ) -> "Iterator[int]":
        """The usual wiring: a line is a row or, without rows, takes the next channels."""
        leds = len(self.order) or 1
        per_line = shape.columns * leds
        each = "colour of each " if self.order else ""
        if self.multiplexed:
            taken = self.rows.channels
            listed = channel_map(channels, self.count, per_line, taken, each + "column")
        else:
            listed = channel_map(channels, self.count, per_line * shape.lines, None, each + "pixel")
        for line in range(shape.lines):
            row, first = divmod(line * per_line, len(listed))
            pixels = range(first, first + per_line, leds)
            for pixel in reversed(pixels) if serpentine and line & 1 else pixels:
                for at in range(pixel, pixel + leds):
                    yield row * self.count + listed[at]
