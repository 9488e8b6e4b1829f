"""Rows that the chain itself switches."""

from ..channels import channel_list
from ..checks import const
from . import Rows, listed

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex

    from . import Selector


class RowChannels(Rows):
    """Rows that each have a channel of the chain: a spare output, or one of a source register.

    channels: One for each row, with the top row or the leftmost digit first.
    settle_us: How many microseconds a row's switch needs to turn off. Raise it if rows ghost.
    """

    def __init__(
        self, channels: "Iterable[SupportsIndex]", *, settle_us: "SupportsIndex" = 5
    ) -> None:
        self._channels = listed("channels", channels)
        super().__init__(len(self._channels), settle_us)

    def __repr__(self) -> str:
        return "<RowChannels %r>" % (self._channels,)

    def _describe(self, selector: "Selector", channels: int) -> None:
        selector.stay_off = False
        selector.channels = channel_list(self._channels, channels)
