"""A bar graph."""

from .channel_maps import spans
from .channels import distinct
from .checks import const, fraction, truth
from .display import Display
from .driver import STP16, link_of
from .frames import frame_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsFloat, SupportsIndex

    from .lamps import Lamps


class Bar(Display):
    """A bar graph. Set its `level` from 0.0 to 1.0.

    leds: The STP16 that drives it, or Lamps, on which it dims its last LED.
    channels: The channel or lamp of each LED, in the order in which they light. By default, all.
    reverse: True makes it grow from the last of those channels.
    """

    def __init__(
        self,
        leds: "STP16 | Lamps",
        *,
        channels: "Iterable[SupportsIndex] | None" = None,
        reverse: bool = False,
    ) -> None:
        self._lamps: _OnLamps | None = None
        if isinstance(leds, STP16):
            self._link = link_of(leds)
        else:
            from .lamps import link_behind

            self._link = link_behind(leds)
        super().__init__(self._link.leds)
        wired = distinct(range(len(leds)) if channels is None else channels, len(leds))
        if not wired:
            raise ValueError("channels is empty: give at least one")
        if truth("reverse", reverse):
            wired.reverse()
        if not isinstance(leds, STP16):
            self._lamps = _OnLamps(leds, wired)
        self._own = frame_of(wired, self._link.size)
        self._count = len(wired)
        self._channels = spans(wired)
        self._stretches = _stretches(wired)
        self._level = 0.0

    @property
    def level(self) -> float:
        """The share of the bar that is lit, 0.0 to 1.0. A driver shows it to the nearest LED."""
        return self._level

    @level.setter
    def level(self, value: "SupportsFloat") -> None:
        level = fraction("level", value)
        if self._lamps:
            self._lamps.show(level)
            self._level = level
            return
        link = self._link
        frame = link.edit(self._own)
        lit = int(level * self._count + 0.5)
        for at, count, fills in self._stretches:
            if lit >= count:
                frame[at] |= fills[count]
                lit -= count
            else:
                frame[at] = frame[at] & ~fills[count] | fills[lit]
                lit = 0
        self._level = level
        if link.leds.auto_write:
            link.show()

    def __repr__(self) -> str:
        return "<Bar at %g, channels %s>" % (self._level, self._channels)


class _OnLamps:
    def __init__(self, lamps: "Lamps", indices: "list[int]") -> None:
        from .lamps import set_lamps

        self._set_lamps = set_lamps
        self._lamps = lamps
        self._indices = indices

    def show(self, level: float) -> None:
        count = len(self._indices)
        lit = level * count if self._lamps.bits > 1 else int(level * count + 0.5)
        values = [fraction("level", max(0.0, min(1.0, lit - at))) for at in range(count)]
        self._set_lamps(self._lamps, self._indices, values)


def _stretches(channels: "list[int]") -> "list[tuple[int, int, bytes]]":
    """Neighbours in one byte of the frame: (that byte, how many, its bits with 0, 1, ... lit)."""
    found: list[tuple[int, list[int]]] = []
    for channel in channels:
        at = ~(channel >> 3)
        if not found or found[-1][0] != at:
            found.append((at, [0]))
        fills = found[-1][1]
        fills.append(fills[-1] | 1 << (channel & 7))
    return [(at, len(fills) - 1, bytes(fills)) for at, fills in found]
