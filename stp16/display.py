"""What the displays share."""

from .checks import checked, distinct, require_driver
from .slices import update

if False:
    from collections.abc import Iterable
    from typing import Any

    from .driver import STP16


class Display:
    _leds: "STP16"

    @property
    def brightness(self) -> float:
        """The driver's brightness, which dims the whole chain."""
        return self._leds.brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        self._leds.brightness = value


class Scannable(Display):
    """A display that may need a refresh, and so has an end."""

    _closed = False
    _channels: "Any"  # of a display that needs no refresh
    deinit: "Any"

    def __enter__(self) -> "Any":
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        self.deinit()

    def _check_open(self, engine: "str | None" = None) -> None:
        if self._closed:
            raise ValueError("this display was deinitialised: make a new one")
        require_driver(self._leds)
        if engine not in (None, "pio", "timer", "thread"):
            raise ValueError('engine=%r: use "pio", "timer" or "thread"' % (engine,))

    def _send(self, values: "Iterable[object]") -> None:
        """Show a display that needs no refresh. Other channels stay as they are."""
        update(self._leds, self._channels, values)
        self._leds.show()

    def _darken(self) -> None:
        # A driver that has an owner, or was deinitialised, is not showing this display.
        if not (self._closed or self._leds._owner):
            self._send(bytes(len(self._channels)))


def channel_map(channels: "Any", count: int, needed: int, rows: "Any", each: str) -> "list[int]":
    """A display's channels, one for `each`. By default they count from 0 and skip the rows'."""
    taken = checked(getattr(rows, "_channels", ()), count)
    if channels is None:
        total = needed + len(taken)
        if total > count:
            raise ValueError(
                "the display needs %d channels and the chain has %d: declare chips=%d%s"
                % (total, count, (total + 15) // 16, "" if rows else ", or pass rows=")
            )
        channels = [channel for channel in range(total) if channel not in taken][:needed]
    channels = checked(channels, count)
    distinct(channels + taken, count)
    if len(channels) != needed:
        raise ValueError(
            "channels has %d entries: give %d, one for each %s" % (len(channels), needed, each)
        )
    return channels
