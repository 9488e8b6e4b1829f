"""Asking a caller's pixel_map where each LED is wired, and checking its answers."""

from array import array

from ..channels import distinct, first_items
from ..checks import const, integer, is_bool
from ..rows import Selector, row_count
from .layout import HOLE
from .wiring import MOST_CROSSINGS

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex

    from ..rows import Rows
    from .layout import PixelMap, Shape


def ask(
    pixel_map: "PixelMap", shape: "Shape", leds: int, rows: "Rows | None", count: int
) -> "tuple[Selector, array[int]]":
    """The rows, and the crossing of each LED of the panel, whose pixels have `leds` each."""
    if not callable(pixel_map):
        raise TypeError("pixel_map is not a function: give one such as lambda x, y: table[y][x]")
    given = row_count(rows)
    selector = Selector(rows, given or 1, count)
    distinct(selector.channels, count)
    most_rows = given or min(1 << min(len(selector.pins), 20), MOST_CROSSINGS // count)
    crossings = array("i")
    used: dict[int, bytearray] = {}  # for each row, which of its channels have an LED
    for y in range(shape.lines):
        for x in range(shape.columns):
            answer = _call(pixel_map, x, y)
            if answer is None:
                crossings.extend(array("i", [HOLE] * leds))
                continue
            row, *channels = _numbers(answer, leds, x, y)
            if not 0 <= row < most_rows:
                raise IndexError(
                    "pixel_map(%d, %d) gave row %d: use 0%s"
                    % (x, y, row, " to %d" % (most_rows - 1) if rows else ", or pass rows=")
                )
            if row not in used:
                used[row] = bytearray(count)
            for channel in channels:
                if not 0 <= channel < count:
                    raise IndexError(
                        "pixel_map(%d, %d) gave channel %d: use 0 to %d, or declare more chips"
                        % (x, y, channel, count - 1)
                    )
                if channel in selector.channels:
                    raise ValueError(
                        "pixel_map(%d, %d) gave channel %d, which switches a row: use another"
                        % (x, y, channel)
                    )
                if used[row][channel]:
                    pixel = list(crossings).index(row * count + channel) // leds
                    raise ValueError(
                        "pixel_map(%d, %d) gave row %d, channel %d, which pixel (%d, %d) has "
                        "already: give each LED its own"
                        % (x, y, row, channel, pixel % shape.columns, pixel // shape.columns)
                    )
                used[row][channel] = 1
                crossings.append(row * count + channel)
    if not used:
        raise ValueError("pixel_map gave None for every pixel: return where each LED is wired")
    return selector if given else Selector(rows, max(used) + 1, count), crossings


def _call(pixel_map: "PixelMap", x: int, y: int) -> "Iterable[SupportsIndex] | None":
    try:
        return pixel_map(x, y)
    except LookupError as error:  # a table that is too small does not say for which pixel
        raise ValueError(
            "pixel_map(%d, %d) raised %r: return None where there is no LED" % (x, y, error)
        )
    except TypeError as error:
        raise TypeError("pixel_map(%d, %d) raised %r: give a function of x and y" % (x, y, error))


def _numbers(answer: "Iterable[SupportsIndex]", leds: int, x: int, y: int) -> "list[int]":
    try:
        parts = [None if is_bool(part) else integer(part) for part in first_items(answer, 9)]
    except TypeError:
        parts = [None]
    numbers = [part for part in parts if part is not None]
    if not len(numbers) == len(parts) == 1 + leds:
        kind = TypeError if None in parts else ValueError
        raise kind(
            "pixel_map(%d, %d) gave %s: return whole numbers (row%s), or None"
            % (x, y, repr(answer) if len(parts) < 9 else "too many entries", ", channel" * leds)
        )
    return numbers
