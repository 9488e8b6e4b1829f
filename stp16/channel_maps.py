"""The channels that a display's LEDs hang on."""

from .channels import channel_list, distinct
from .checks import const
from .display import first_channels

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import SupportsIndex


def channel_map(
    channels: "Iterable[SupportsIndex] | None",
    count: int,
    needed: int,
    row_channels: "Iterable[SupportsIndex] | None",
    each: str,
    steady: "Sequence[int]" = (),
) -> "list[int]":
    """A display's channels, one for `each`. By default they count from 0 and skip the others.

    `row_channels` is None for a display without rows.
    """
    taken = channel_list(row_channels or (), count)
    if channels is None:
        channels = first_channels(count, needed, None if row_channels is None else taken, steady)
    checked = channel_list(channels, count)
    distinct(checked + taken, count)
    if len(checked) != needed:
        raise ValueError(
            "channels has %d entries: give %d, one for each %s" % (len(checked), needed, each)
        )
    return checked


def steady_list(steady: "Iterable[SupportsIndex] | None", count: int) -> "list[int]":
    return [] if steady is None else sorted(set(channel_list(steady, count, "steady")))


def check_apart(steady: "Sequence[int]", used: "Iterable[int]") -> None:
    both = set(steady) & set(used)
    if both:
        raise ValueError(
            "channel %d is one of the display's own: take it out of steady=" % min(both)
        )


def spans(channels: "list[int]") -> str:
    """Channels for a repr, such as "0-7, 20, 15-8"."""
    runs: list[list[int]] = []
    for channel in channels:
        if runs and abs(channel - runs[-1][1]) == 1:
            runs[-1][1] = channel
        else:
            runs.append([channel, channel])
    return ", ".join(["%d-%d" % (a, b) if a != b else str(a) for a, b in runs])
