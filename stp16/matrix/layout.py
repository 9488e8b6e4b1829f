"""Where each pixel of a matrix is wired: its row and its channel."""

from array import array

from ..display import channel_map

if False:
    from collections.abc import Iterator
    from typing import Any


class Layout:
    """`width` and `height` are the panel's as wired; the attributes are the picture's."""

    def __init__(
        self, count: int, width: int, height: int, rows: "Any", channels: "Any", options: "Any"
    ) -> None:
        self.rotation, self.flip_x, self.flip_y, self.serpentine = options
        if self.rotation not in (0, 90, 180, 270):
            raise ValueError("rotation=%r: use 0, 90, 180 or 270" % (self.rotation,))
        self.wired = (width, height)
        self.width, self.height = (height, width) if self.rotation % 180 else (width, height)
        self.rows = height if rows else 1
        self.row_channels = rows._channels if rows else ()
        needed, each = (width, "column") if rows else (width * height, "pixel")
        self.channels = array("H", channel_map(channels, count, needed, rows, each))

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
