"""Which LED of the picture hangs on each row and channel. It is worked out once."""

from array import array

from ..checks import const, truth, whole
from ..display import first_channels

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import SupportsIndex

    from ..rows import Rows, Selector
    from .canvas import Canvas

    PixelMap = Callable[[int, int], Iterable[SupportsIndex] | None]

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
        if width * height > 512 * 512:
            raise ValueError(
                "%dx%d is too large: a matrix has at most 262144 pixels" % (width, height)
            )
        if rotation not in (0, 90, 180, 270):
            raise ValueError("rotation=%r: use 0, 90, 180 or 270" % (rotation,))
        self.sideways = rotation in (90, 270)
        # The picture's size, and whether its x and y run against the panel's wiring.
        self.width, self.height = (height, width) if self.sideways else (width, height)
        self.reverse_x = truth("flip_x", flip_x) != (rotation in (180, 270))
        self.reverse_y = truth("flip_y", flip_y) != (rotation in (90, 180))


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
        steady: "Iterable[SupportsIndex]",
        order: str = "",
    ) -> None:
        """`order` has the colour of each LED of a pixel. Without it a pixel is one LED."""
        serpentine = truth("serpentine", serpentine)
        self.count = count
        self.order = order
        self.mapped = pixel_map is not None
        self.rows: Selector | None = None  # of a multiplexed panel
        leds = len(order) or 1
        # The crossings of the LEDs in wiring order. Those of one line serve every further row.
        crossings: Sequence[int]
        self.steady: Sequence[int] = ()
        if type(steady) is not tuple or steady:
            from ..channel_maps import steady_list

            self.steady = steady_list(steady, count)
        if rows is None and channels is None and pixel_map is None:
            crossings = first_channels(count, shape.columns * shape.lines * leds, None, self.steady)
        else:
            from .wiring import wire

            self.rows, crossings = wire(self, shape, rows, channels, serpentine, pixel_map)

        per_byte = 8 if canvas.depth == 1 else 1
        self.per_line = canvas.stride * per_byte
        self.per_pixel = 3 if order else 1
        # Two bytes follow a picture that is scanned: a dark one, and a lit one for row channels.
        self.dark = len(canvas.buffer) * per_byte
        # The cell that each channel shows: row by row, and in wire order within a row.
        self.sources = array("I", [self.dark] * (count * (self.rows.count if self.rows else 1)))
        self.own = bytearray(count // 8)  # a frame of the channels that have LEDs
        self._place(shape, crossings, serpentine)
        for row, channel in enumerate(self.rows.channels if self.rows else ()):
            self.sources[(row + 1) * count - 1 - channel] = self.dark + per_byte

    def _place(self, shape: Shape, crossings: "Sequence[int]", serpentine: object) -> None:
        """Walk the panel as it is wired: line by line, pixel by pixel, and then in `order`."""
        first, across, down = 0, self.per_pixel, self.per_line
        if shape.reverse_x:
            first, across = (shape.width - 1) * across, -across
        if shape.reverse_y:
            first, down = first + (shape.height - 1) * down, -down
        if shape.sideways:
            across, down = down, across
        colors = ["RGB".find(letter) for letter in self.order] or [0]
        count, known, wired = self.count, len(crossings), 0
        for line in range(shape.lines):
            columns = range(shape.columns)
            for column in reversed(columns) if serpentine and line & 1 else columns:
                for color in colors:
                    crossing = crossings[wired % known]
                    if crossing != HOLE:
                        row, channel = wired // known + crossing // count, crossing % count
                        cell = first + line * down + column * across + color
                        self.sources[(row + 1) * count - 1 - channel] = cell
                        self.own[~(channel >> 3)] |= 1 << (channel & 7)
                    wired += 1
