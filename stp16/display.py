"""What the displays share."""

from .channels import channel_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsFloat, SupportsIndex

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


def distinct(channels: "Iterable[SupportsIndex]", count: int) -> "list[int]":
    """Like channel_list(), for a map in which a channel can drive only one thing."""
    checked = channel_list(channels, count)
    seen = bytearray(count)
    for channel in checked:
        if seen[channel]:
            raise ValueError("channel %d is used twice: give each LED and row its own" % channel)
        seen[channel] = 1
    return checked


def channel_map(
    channels: "Iterable[SupportsIndex] | None",
    count: int,
    needed: int,
    row_channels: "Iterable[SupportsIndex] | None",
    each: str,
) -> "list[int]":
    """A display's channels, one for `each`. By default they count from 0 and skip the rows'.

    `row_channels` is None for a display without rows.
    """
    taken = channel_list(row_channels or (), count)
    if channels is None:
        total = needed + len(taken)
        if total > count:
            raise ValueError(
                "the display needs %d channels and the chain has %d: declare chips=%d%s"
                % (total, count, (total + 15) // 16, ", or pass rows=" * (row_channels is None))
            )
        channels = [channel for channel in range(total) if channel not in taken][:needed]
    checked = channel_list(channels, count)
    distinct(checked + taken, count)
    if len(checked) != needed:
        raise ValueError(
            "channels has %d entries: give %d, one for each %s" % (len(checked), needed, each)
        )
    return checked
