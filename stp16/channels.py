"""Lists of channels, and where a channel lies in a frame.

A frame is in wire order, the farthest OUT15 first: channel c is bit c & 7 of frame[~(c >> 3)].
"""

from .checks import integer, is_bool

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex, TypeVar

    Item = TypeVar("Item")


def first_items(items: "Iterable[Item]", most: int) -> "list[Item]":
    """As a list, but cut short, since they may be endless. Ask for one more than fits."""
    return [item for _, item in zip(range(most), items)]


def channel_list(
    channels: "Iterable[SupportsIndex]", count: int, name: str = "channels"
) -> "list[int]":
    """The user's channels as plain ints, each from 0 to count - 1."""
    try:
        given = iter(channels)
    except TypeError:
        raise TypeError("%s is not a list: give a list or a range of numbers" % name) from None
    checked: list[int] = []
    for each in given:
        channel = None if is_bool(each) else integer(each)
        if channel is None:
            raise TypeError("%r is not a channel: use a whole number" % (each,))
        if not 0 <= channel < count:
            raise IndexError(
                "there is no channel %d: use 0 to %d, or declare more chips" % (channel, count - 1)
            )
        if len(checked) == 16 * count:  # a few repeats do no harm, but it may be endless
            raise ValueError("%s repeats itself: name each channel at most once" % name)
        checked.append(channel)
    return checked


def frame_of(channels: "Iterable[int]", size: int) -> bytearray:
    """A frame of `size` bytes with only these channels on."""
    return with_channels(bytes(size), channels)


def with_channels(frame: "bytes | bytearray", channels: "Iterable[int]") -> bytearray:
    """A copy of the frame with these channels on too."""
    frame = bytearray(frame)
    for channel in channels:
        frame[~(channel >> 3)] |= 1 << (channel & 7)
    return frame


def channels_in(frame: "bytes | bytearray") -> "list[int]":
    """The channels that are on, sorted."""
    return [c for c in range(8 * len(frame)) if frame[~(c >> 3)] >> (c & 7) & 1]
