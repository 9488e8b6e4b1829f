"""Checks of arguments that detection and the displays share."""

from .ports import refuse

if False:
    from typing import Any


def require_driver(leds: "Any") -> None:
    if not hasattr(leds, "_reclaim"):
        refuse("driver", leds)
    if not leds._port:
        refuse("deinit")


def whole(name: str, value: "Any", low: int, high: int) -> None:
    if type(value) is not int or not low <= value <= high:
        kind = ValueError if type(value) is int else TypeError
        raise kind("%s=%r: give a whole number from %d to %d" % (name, value, low, high))


def checked(channels: "Any", count: int) -> "list[int]":
    """`channels` as a list, each of them from 0 to count - 1."""
    try:
        channels = list(channels)
    except TypeError:
        channels = None
    if channels is None:
        refuse("channels type")
    for channel in channels:
        if not isinstance(channel, int) or isinstance(channel, bool):
            refuse("channel type", channel)
        if not 0 <= channel < count:
            refuse("channel", channel, count - 1)
    return channels


def distinct(channels: "Any", count: int) -> "list[int]":
    """Like checked(), for a map in which a channel can drive only one thing."""
    channels = checked(channels, count)
    seen = bytearray(count)
    for channel in channels:
        if seen[channel]:
            refuse("channel twice", channel)
        seen[channel] = 1
    return channels


def fraction(name: str, value: "Any") -> float:
    # On a board, a bool is not an int. __float__ admits NumPy's numbers and Decimal.
    if not (isinstance(value, (bool, int, float)) or hasattr(value, "__float__")):
        raise TypeError("%s %r is not a number: give one from 0.0 to 1.0" % (name, value))
    if not 0 <= value <= 1:
        raise ValueError("%s %r is out of range: use 0.0 to 1.0 (0.5 is half)" % (name, value))
    return float(value)


def number(name: str, value: "Any", low: float, high: float, hint: str) -> None:
    if not (isinstance(value, (int, float)) and low <= value <= high):
        kind = ValueError if isinstance(value, (int, float)) else TypeError
        raise kind("%s=%r: give a number from %g to %g, %s" % (name, value, low, high, hint))
