"""Where each pixel of a matrix is wired: its row and its channel."""

from array import array

from ..channels import frame_of
from ..checks import whole
from ..display import channel_map
from ..rows import Selector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import SupportsIndex

    from ..rows import Rows

MOST_PIXELS = 512 * 512


class Layout:
    """The arguments `width` and `height` are the panel's as wired; the attributes the picture's."""

    def __init__(
        self,
        count: int,
        width: "SupportsIndex",
        height: "SupportsIndex",
        rows: "Rows | None",
        channels: "Iterable[SupportsIndex] | None",
        rotation: "SupportsIndex",
        flip_x: bool,
        flip_y: bool,
        serpentine: bool,
    ) -> None:
        width = whole("width", width, 1, 16000)
        height = whole("height", height, 1, 16000)
        if width * height > MOST_PIXELS:
            raise ValueError(
                "%dx%d is too large: a matrix has at most %d pixels" % (width, height, MOST_PIXELS)
            )
        if rotation not in (0, 90, 180, 270):
            raise ValueError("rotation=%r: use 0, 90, 180 or 270" % (rotation,))
        self.rotation = int(rotation)
        self.flip_x, self.flip_y, self.serpentine = bool(flip_x), bool(flip_y), bool(serpentine)
        self.count = count
        self.wired = (width, height)
        self.width, self.height = (height, width) if self.rotation % 180 else (width, height)
        self.multiplexed = rows is not None
        self.rows = Selector(rows, height if self.multiplexed else 1, count)
        needed, each = (width, "column") if self.multiplexed else (width * height, "pixel")
        taken = self.rows.channels if self.multiplexed else None
        self.channels = array("H", channel_map(channels, count, needed, taken, each))

    def frames(self) -> "list[bytearray]":
        """For each row, a frame with all of its LEDs on."""
        return [frame_of(self.channels, self.count // 8)] * self.rows.count

    def sources(self, stride: int, dark: int, lit: int) -> "array[int]":
        """For each row and each channel in wire order, the number of the pixel that it shows."""
        count = self.count
        sources = array("I", (dark for _ in range(self.rows.count * count)))
        for x, y, row, channel in self.pixels():
            sources[row * count + count - 1 - channel] = y * stride + x
        for row, channel in enumerate(self.rows.channels):
            sources[row * count + count - 1 - channel] = lit
        return sources

    def pixels(self) -> "Iterator[tuple[int, int, int, int]]":
        """(x, y, row, channel) for each pixel of the picture, in reading order."""
        width, height = self.wired
        for y in range(self.height):
            down = self.height - 1 - y if self.flip_y else y
            for x in range(self.width):
                column = self.width - 1 - x if self.flip_x else x
                line = down
                if self.rotation % 180:
                    column, line = width - 1 - line, column
                if self.rotation >= 180:
                    column, line = width - 1 - column, height - 1 - line
                if self.serpentine and line & 1:
                    column = width - 1 - column
                row, at = divmod(line * width + column, len(self.channels))
                yield x, y, row, self.channels[at]
