"""Checks of arguments that detection and the displays share."""

from .ports import refuse

if False:
    from typing import Any


def require_driver(leds: "Any") -> None:
    if not hasattr(leds, "_reclaim"):
        refuse("driver", leds)
    if not leds._port:
        refuse("deinit")


def integer(value: object) -> "int | None":
    """`value` as a plain int, or None if it is no whole number. NumPy's would wrap or overflow."""
    if isinstance(value, (int, bool)):  # on a board, a bool is not an int
        return int(value)
    try:
        return int(value.__index__())  # type: ignore[attr-defined]
    except (AttributeError, TypeError):
        return int(bool(value)) if is_bool(value) else None


def is_bool(value: object) -> bool:
    """Whether it is True or False, Python's or NumPy's."""
    if isinstance(value, bool):
        return True
    return getattr(value, "dtype", None) == "bool" and not getattr(value, "shape", ())


def whole(name: str, value: object, low: int, high: int) -> int:
    """An argument that counts something, as a plain int."""
    count = None if is_bool(value) else integer(value)
    if count is None or not low <= count <= high:
        kind = TypeError if count is None else ValueError
        raise kind("%s=%r: give a whole number from %d to %d" % (name, value, low, high))
    return count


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


def number(name: str, value: "Any", low: float, high: float, hint: str) -> float:
    if not (isinstance(value, (bool, int, float)) or hasattr(value, "__float__")):
        raise TypeError("%s=%r: give a number from %g to %g, %s" % (name, value, low, high, hint))
    if not low <= value <= high:
        raise ValueError("%s=%r: give a number from %g to %g, %s" % (name, value, low, high, hint))
    return float(value)
