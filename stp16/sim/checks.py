"""Argument checks."""

if False:
    from typing import Any


def check_choice(name: str, value: object, choices: "tuple[Any, ...]") -> None:
    if value not in choices:
        raise ValueError("unknown %s %r: use one of %r" % (name, value, choices))


def check_count(name: str, value: int, least: int = 1) -> None:
    if type(value) is not int or value < least:
        raise ValueError("%s=%r is not a count: give a whole number from %d" % (name, value, least))


def check_index(name: str, value: int, end: int, start: int = 0) -> None:
    if type(value) is not int or not start <= value < end:
        raise IndexError("there is no %s %r: use %d to %d" % (name, value, start, end - 1))


def check_volts(name: str, value: float) -> None:
    if not isinstance(value, (int, float)):
        raise TypeError("%s=%r is not a voltage: give a number such as 3.3" % (name, value))
