"""Digits that are wired in any but the default way: with channels=, colon=, rows= or steady=."""

from ..channel_maps import check_apart, steady_list
from ..channels import channel_list, distinct, first_items
from ..checks import const
from ..display import first_channels

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import SupportsIndex

    from ..driver import STP16
    from ..matrix import Matrix
    from ..rows import Rows

    Given = Iterable[SupportsIndex | None]
    Wired = Sequence[int | None]  # the channel of each segment, and then those of the colon


def wire(
    count: int,
    digits: int,
    order: "list[int]",
    rows: "Rows | None",
    channels: "Given | None",
    colon: "list[int]",
    steady: "Iterable[SupportsIndex]",
) -> "tuple[Wired, list[tuple[int, int]], list[int]]":
    """The checked channels, the (digit, mask) of each unwired segment, and the steady channels."""
    width = len(order)
    if rows is None:
        needed, each, taken = width * digits, "segment of each digit", None
    else:
        from ..rows import Selector

        needed, each, taken = width, "segment", list(Selector(rows, digits, count).channels)
    kept = steady_list(steady, count)
    if channels is None:
        channels = first_channels(count, needed, taken, kept)
    wired = _with_gaps(channels, count)
    used = [channel for channel in wired if channel is not None] + colon
    distinct(used + (taken or []), count)
    if len(wired) != needed:
        raise ValueError(
            "channels has %d entries: give %d, one for each %s" % (len(wired), needed, each)
        )
    check_apart(kept, used)
    # Multiplexed digits go round the same channels.
    gaps = [n for n in range(width * digits) if wired[n % needed] is None]
    return wired + colon, [(n // width, 1 << order[n % width]) for n in gaps], kept


def with_points(channels: "Given", count: int, segments: int, sets: int) -> "tuple[Wired, int]":
    """The channels of an Alphanumeric, and how many of them each digit has."""
    wired = _with_gaps(channels, count)
    width, extra = divmod(len(wired), sets)
    if extra or not segments <= width <= segments + 2:
        raise ValueError(
            "channels has %d entries: give %d, %d or %d, for digits with 0, 1 or 2 points"
            % (len(wired), sets * segments, sets * (segments + 1), sets * (segments + 2))
        )
    return wired, width


def multiplex(
    leds: "STP16",
    digits: int,
    order: "list[int]",
    rows: "Rows",
    wired: "Wired",
    steady: "Iterable[SupportsIndex]",
) -> "tuple[Matrix, list[tuple[int, int, int]]]":
    """A matrix with a row for each digit, and each LED's (shape, bit, place in its buffer)."""
    from ..matrix import Matrix

    used = [channel for channel in wired if channel is not None]
    # Its buffer is like a frame that ends at the top left, so the columns run backwards.
    matrix = Matrix(leds, len(used), digits, rows=rows, channels=used[::-1], steady=steady)
    stride = (len(used) + 7) & ~7
    wires = []
    for digit in range(digits):
        place = (digits - digit) * stride - len(used)
        for n, channel in enumerate(wired):
            if channel is not None:
                # The colon is in every row, so it may hang on any digit's common pin.
                wires.append((digit, order[n], place) if n < len(order) else (digits, 0, place))
                place += 1
    return matrix, wires


def _with_gaps(channels: "Given", count: int) -> "list[int | None]":
    """As channel_list(), but None stands for a segment that is not wired."""
    try:
        given = None if isinstance(channels, str) else first_items(channels, 16 * count + 1)
    except TypeError:
        given = None
    if given is None:
        raise TypeError("channels is not a list: give a list or a range of numbers")
    checked = channel_list([each for each in given if each is not None], count)[::-1]
    if given and not checked:
        raise ValueError("channels has only None: give the channel of at least one segment")
    return [None if each is None else checked.pop() for each in given]
