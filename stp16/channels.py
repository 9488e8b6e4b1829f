"""The lists of channels, and the indices, that users give."""

from .checks import const, integer, is_bool

TYPE_CHECKING = const(0)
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
        given = None if isinstance(channels, str) else iter(channels)
    except TypeError:
        given = None
    if given is None:
        raise TypeError("%s is not a list: give a list or a range of numbers" % name)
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


def distinct(channels: "Iterable[SupportsIndex]", count: int) -> "list[int]":
    """Like channel_list(), for a map in which a channel can drive only one thing."""
    checked = channel_list(channels, count)
    seen = bytearray(count)
    for channel in checked:
        if seen[channel]:
            raise ValueError("channel %d is used twice: give each LED and row its own" % channel)
        seen[channel] = 1
    return checked


def position(name: str, index: object, count: int) -> int:
    """An index, which may count from the end, as a plain int from 0."""
    place = index if type(index) is int else integer(index)
    if place is None:
        raise TypeError("%r is not a %s's number: use a whole number" % (index, name))
    if not -count <= place < count:
        raise IndexError("there is no %s %d: use 0 to %d" % (name, place, count - 1))
    return place % count
