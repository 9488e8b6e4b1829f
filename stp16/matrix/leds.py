"""A layout read backwards, for detection and the self-test: which LED hangs where."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .layout import Layout


def led_at(layout: "Layout", row: int, channel: int) -> "tuple[int, int, str] | None":
    """The picture's x and y of the LED there, if there is one, and its colour or ""."""
    cell = layout.sources[(row + 1) * layout.count - 1 - channel]
    if cell >= layout.dark:
        return None
    y, rest = divmod(cell, layout.per_line)
    x, color = divmod(rest, layout.per_pixel)
    return x, y, layout.order and "RGB"[color]


def all_leds(layout: "Layout") -> "Iterator[tuple[tuple[int, int, str], int, int]]":
    """Each LED as led_at() names it, with its row and its channel."""
    for row in range(len(layout.sources) // layout.count):
        for channel in range(layout.count):
            led = led_at(layout, row, channel)
            if led:
                yield led, row, channel


def row_frame(layout: "Layout", row: int) -> bytearray:
    """A frame with all of a row's LEDs on."""
    frame = bytearray(layout.count // 8)
    first = row * layout.count
    for at in range(layout.count):
        if layout.sources[first + at] < layout.dark:
            frame[at >> 3] |= 128 >> (at & 7)
    return frame
