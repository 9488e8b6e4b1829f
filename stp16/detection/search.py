"""Which LEDs to light together, and which readings to believe."""

from ..channels import channel_list, channels_in, frame_of
from ..checks import whole
from ..loan import Loan
from .probe import Probe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import SupportsIndex

    from ..driver import STP16
    from ..rows import Selector

_SAFE_LOAD = 16  # a supply is trusted to carry this many LEDs


def check_at_once(at_once: "SupportsIndex | None") -> "int | None":
    return None if at_once is None else whole("at_once", at_once, 1, 1_000_000)


class Search:
    """Keep it: later searches are quicker, since the probe knows the chain by then."""

    def __init__(self, leds: "STP16", rows: "Selector | None" = None) -> None:
        link = Loan(leds)
        self.probe = Probe(link, rows)
        self.vanished = 0  # LEDs that read faulty twice in the last search, but not with fewer lit
        self._link = link

    def frame_for(self, channels: "Iterable[SupportsIndex] | None") -> "bytes | bytearray":
        size = self._link.size
        if channels is None:
            return b"\xff" * size
        return frame_of(channel_list(channels, 8 * size), size)

    def find_channels(
        self, channels: "Iterable[SupportsIndex] | None", at_once: "SupportsIndex | None"
    ) -> "list[int]":
        return self.find([self.frame_for(channels)], check_at_once(at_once))[0]

    def find(
        self, frames: "Sequence[bytes | bytearray]", at_once: "int | None"
    ) -> "list[list[int]]":
        """The faulty channels among each frame's. There is a frame for each row."""
        probe = self.probe
        self._link.reclaim()
        self.vanished = 0
        try:
            probe.enter()
            found = []
            for row, frame in enumerate(frames):
                probe.select(row)
                found.append(self.judge(frame, at_once))
            probe.check_wires()
            probe.leave()
        except BaseException:
            probe.stop()
            raise
        return found

    def judge(self, frame: "bytes | bytearray", at_once: "int | None") -> "list[int]":
        """An LED is healthy if it reads so twice. Any other is measured again, with fewer lit."""
        if at_once is None:
            suspects = self.probe.tally(frame, 2)
        else:
            suspects = self._tally(channels_in(frame), at_once, 2)
        if not suspects:
            return []
        # A weak supply makes good LEDs read faulty, so each suspect is judged with few others lit.
        votes = self._tally(sorted(suspects), min(at_once or _SAFE_LOAD, _SAFE_LOAD), 3)
        faulty = []
        for channel in sorted(suspects):
            if votes.get(channel, 0) >= 2:
                faulty.append(channel)
            elif suspects[channel] == 2:
                self.vanished += 1
        return faulty

    def _tally(self, channels: "list[int]", at_once: int, times: int) -> "dict[int, int]":
        """How often each reads faulty, if they are lit in groups."""
        votes = {}
        for at in range(0, len(channels), at_once):
            group = frame_of(channels[at : at + at_once], self._link.size)
            votes.update(self.probe.tally(group, times))
        return votes
