"""Many channels at once: slices, and the errors for a bad index."""

from .ports import refuse

if False:
    from collections.abc import Iterable
    from typing import Any

    from .driver import STP16


def _channels(leds: "STP16", index: "Any") -> range:
    if isinstance(index, int):
        refuse("channel", index, len(leds) - 1)
    if not isinstance(index, slice):
        refuse("channel type", index)
    return range(len(leds))[index]


def read(leds: "STP16", index: "Any") -> "list[bool]":
    return [leds[channel] for channel in _channels(leds, index)]


def assign(leds: "STP16", index: "Any", values: "Any") -> None:
    channels = _channels(leds, index)
    try:
        values = [bool(value) for value in values]
    except TypeError:
        values = None
    if values is None or len(values) != len(channels):
        refuse("slice type" if values is None else "slice length", len(channels))
    update(leds, channels, values)


def update(leds: "STP16", channels: "Iterable[int]", values: "Iterable[object]") -> None:
    """Set checked channels in the frame, without sending it."""
    leds._edit()
    frame = leds._frame
    for channel, on in zip(channels, values):
        if on:
            frame[~(channel >> 3)] |= 1 << (channel & 7)
        else:
            frame[~(channel >> 3)] &= ~(1 << (channel & 7))


def frame_of(channels: "Iterable[int]", size: int) -> bytearray:
    """A frame of `size` bytes with only these channels on."""
    frame = bytearray(size)
    for channel in channels:
        frame[~(channel >> 3)] |= 1 << (channel & 7)
    return frame
