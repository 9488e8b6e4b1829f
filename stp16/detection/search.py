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
            suspects = {}
            channels = channels_in(frame)
            for at in range(0, len(channels), at_once):
                suspects.update(self._tally(channels[at : at + at_once], 2))
        if not suspects:
            return []
        faulty = self._confirm(sorted(suspects), _first_other(frame, suspects), at_once)
        self.vanished += sum(suspects[each] == 2 for each in set(suspects) - set(faulty))
        return faulty

    def _confirm(
        self, suspects: "list[int]", healthy: "list[int]", at_once: "int | None"
    ) -> "list[int]":
        """Those that read faulty two times in three, in a way that a weak supply cannot explain."""
        # Many suspects go together while the supply holds, so that time grows with the chain only.
        most = _SAFE_LOAD if len(suspects) <= 4 * _SAFE_LOAD else len(suspects) + 1
        most = min(most, at_once or most)
        faulty = []
        while suspects:
            beside = healthy if most > _SAFE_LOAD else []
            group = suspects[: most - len(beside)]
            bad = self._faulty(group + beside)
            if len(group + beside) <= _SAFE_LOAD or self._supply_held(group + beside, bad):
                faulty += [channel for channel in bad if channel not in beside]
                suspects = suspects[len(group) :]
            else:
                most = max(_SAFE_LOAD, most // 2)
        return faulty

    def _supply_held(self, lit: "list[int]", bad: "list[int]") -> bool:
        """Some LED read healthy, and a sample of the others stays faulty by itself.

        The first alone would not do: on a sagging supply, blue fails while red still reads well.
        """
        sample = bad[:: len(bad) // _SAFE_LOAD + 1]
        return len(bad) < len(lit) and (not sample or self._faulty(sample) == sample)

    def _faulty(self, channels: "list[int]") -> "list[int]":
        votes = self._tally(channels, 3)
        return [channel for channel in channels if votes.get(channel, 0) >= 2]

    def _tally(self, channels: "list[int]", times: int) -> "dict[int, int]":
        return self.probe.tally(frame_of(channels, self._link.size), times)


def _first_other(frame: "bytes | bytearray", suspects: "dict[int, int]") -> "list[int]":
    """A channel of the frame that is no suspect, if there is one."""
    for channel in range(8 * len(frame)):
        if frame[~(channel >> 3)] >> (channel & 7) & 1 and channel not in suspects:
            return [channel]
    return []
