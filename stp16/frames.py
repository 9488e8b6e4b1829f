"""Where a channel lies in a frame.

A frame is in wire order, the farthest OUT15 first: channel c is bit c & 7 of frame[~(c >> 3)].
"""

from .checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable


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
