"""Argument checks. Each returns a plain number, since NumPy's would wrap in a mask."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import SupportsFloat


def whole(value: object) -> "int | None":
    """`value` as a plain int, or None if it is no whole number. A bool is none."""
    if type(value) is int:
        return value
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        return None
    try:
        return int(value.__index__())
    except TypeError:  # an array
        return None


def check_choice(name: str, value: object, choices: "tuple[object, ...]") -> None:
    if value not in choices:
        raise ValueError("unknown %s %r: use one of %r" % (name, value, choices))


def check_count(name: str, value: object, least: int = 1) -> int:
    count = whole(value)
    if count is None or count < least:
        raise ValueError("%s=%r is not a count: give a whole number from %d" % (name, value, least))
    return count


def check_index(name: str, value: object, end: int, start: int = 0) -> int:
    index = whole(value)
    if index is None or not start <= index < end:
        raise IndexError("there is no %s %r: use %d to %d" % (name, value, start, end - 1))
    return index


def check_volts(name: str, value: "SupportsFloat") -> float:
    if not (isinstance(value, (int, float)) or hasattr(value, "__float__")):
        raise TypeError("%s=%r is not a voltage: give a number such as 3.3" % (name, value))
    return float(value)
