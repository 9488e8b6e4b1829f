"""What the displays share."""

from .checks import integer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import SupportsFloat

    from .driver import STP16


class Display:
    def __init__(self, leds: "STP16") -> None:
        self._driver = leds

    @property
    def brightness(self) -> float:
        """The driver's brightness, which dims the whole chain."""
        return self._driver.brightness

    @brightness.setter
    def brightness(self, value: "SupportsFloat") -> None:
        self._driver.brightness = value


def check_engine(engine: "str | None") -> None:
    if engine not in (None, "pio", "timer", "thread", "process"):
        raise ValueError('engine=%r: use "process", "pio", "timer" or "thread"' % (engine,))


def position(name: str, index: object, count: int) -> int:
    """An index, which may count from the end, as a plain int from 0."""
    place = index if type(index) is int else integer(index)
    if place is None:
        raise TypeError("%r is not a %s's number: use a whole number" % (index, name))
    if not -count <= place < count:
        raise IndexError("there is no %s %d: use 0 to %d" % (name, place, count - 1))
    return place % count
