"""The wiring of a panel with rows=, channels= or pixel_map=."""

from ..checks import const
from ..display import first_channels

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import SupportsIndex

    from ..rows import Rows, Selector
    from .layout import Layout, PixelMap, Shape

MOST_CROSSINGS = 1 << 20  # of a row with a channel, whether or not it has an LED


def wire(
    layout: "Layout",
    shape: "Shape",
    rows: "Rows | None",
    channels: "Iterable[SupportsIndex] | None",
    serpentine: object,
    pixel_map: "PixelMap | None",
) -> "tuple[Selector | None, Sequence[int]]":
    """The rows, if there are any, and the crossings that Layout describes."""
    order, count, steady = layout.order, layout.count, layout.steady
    leds = len(order) or 1
    selector = taken = None
    crossings: Sequence[int]
    if pixel_map is None:
        needed = shape.columns * leds
        if rows is None:
            needed *= shape.lines
        else:
            from ..rows import Selector

            selector = Selector(rows, shape.lines, count)
            taken = selector.channels
        if channels is None and not taken:
            crossings = first_channels(count, needed, taken, steady)
        else:
            from ..channel_maps import channel_map

            each = "colour of each " * bool(order) + ("column" if selector else "pixel")
            crossings = channel_map(channels, count, needed, taken, each, steady)
    elif channels is not None or serpentine:
        raise ValueError(
            "pixel_map places every LED by itself: leave out %s="
            % ("serpentine" if channels is None else "channels")
        )
    else:
        from .pixel_map import ask

        selector, crossings = ask(pixel_map, shape, leds, rows, count)
    if selector and selector.count * count > MOST_CROSSINGS:
        raise ValueError(
            "%d rows of %d channels are too many: rows times channels is at most %d"
            % (selector.count, count, MOST_CROSSINGS)
        )
    if steady:
        from ..channel_maps import check_apart

        check_apart(steady, (crossing % count for crossing in crossings if crossing >= 0))
        check_apart(steady, selector.channels if selector else ())
    return None if rows is None else selector, crossings
