"""What the displays share."""

from .checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import SupportsFloat

    from .driver import STP16
    from .link import Link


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


def put(link: "Link", channels: "bytes | bytearray", lit: "bytes | bytearray") -> None:
    """Make these channels as in `lit`, in the draft too, whatever the state. It sends nothing."""
    for frame in (link.shown, link.draft):
        for at in range(link.size):
            frame[at] = frame[at] & ~channels[at] | lit[at]


def switch_off(link: "Link", channels: "bytes | bytearray") -> None:
    """Unlike an edit, this is never refused: whatever has the wires leaves these channels dark."""
    put(link, channels, link.port.blank)
    if link.state == "live":
        link.show()
    elif link.state == "unsent":
        link.darken()  # in case an error came before the zeros did
    if link.steady:
        link.steady.deliver()


def check_engine(engine: "str | None") -> None:
    if engine not in (None, "pio", "timer", "thread", "process"):
        raise ValueError('engine=%r: use "process", "pio", "timer" or "thread"' % (engine,))


def first_channels(
    count: int, needed: int, row_channels: "list[int] | None", steady: "Sequence[int]" = ()
) -> "list[int]":
    """The default wiring on a chain of `count` channels: from 0 up, but for those that are taken.

    `row_channels` is None for a display without rows.
    """
    taken = (row_channels or []) + list(steady)
    total = needed + len(taken)
    if total > count:
        remedy = "declare chips=%d" % ((total + 15) // 16) if total <= 16000 else "make it smaller"
        if total - len(steady) <= count:
            remedy += ", or shorten steady="
        raise ValueError(
            "the display needs %d channels and the chain has %d: %s%s"
            % (total, count, remedy, ", or pass rows=" * (row_channels is None))
        )
    return [channel for channel in range(total) if channel not in taken][:needed]
