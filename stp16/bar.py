"""A bar graph."""

from .checks import fraction
from .display import Display, distinct
from .driver import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .driver import STP16


class Bar(Display):
    """It grows from the first of `channels`, or with `reverse` from the last."""

    def __init__(self, leds: "STP16", *, channels: "Any" = None, reverse: bool = False) -> None:
        self._link = Link(leds)
        super().__init__(leds)
        self._channels = distinct(range(len(leds)) if channels is None else channels, len(leds))
        if not self._channels:
            raise ValueError("channels is empty: give at least one")
        if reverse:
            self._channels.reverse()
        self._leds = leds
        self._level = 0.0

    @property
    def level(self) -> float:
        """The share of the bar that is lit, 0.0 to 1.0, shown to the nearest LED."""
        return self._level

    @level.setter
    def level(self, value: float) -> None:
        value = fraction("level", value)
        count = len(self._channels)
        lit = int(value * count + 0.5)
        self._link.set_channels(self._channels, (place < lit for place in range(count)))
        self._level = value
        if self._leds.auto_write:
            self._leds.show()
