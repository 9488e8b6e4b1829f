"""Which LEDs to light together, and which readings to believe."""

from .. import UnsupportedError
from ..checks import const, whole
from ..driver import link_of
from ..frames import channels_in, frame_of
from ..loan import lender_of
from .probe import Probe

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import SupportsIndex

    from ..driver import STP16
    from ..rows import Selector

_SAFE_LOAD = const(16)  # a supply is trusted to carry this many LEDs


def check_at_once(at_once: "SupportsIndex | None") -> "int | None":
    return None if at_once is None else whole("at_once", at_once, 1, 1_000_000)


class Search:
    """Keep it: later searches are quicker, since the probe knows the chain by then."""

    def __init__(self, leds: "STP16", rows: "Selector | None" = None) -> None:
        self._lender = lender_of(link_of(leds))
        self.probe = Probe(self._lender, rows)
        self.vanished = 0  # LEDs that read faulty twice in the last search, but not with fewer lit

    def frame_for(self, channels: "Iterable[SupportsIndex] | None") -> "bytes | bytearray":
        lender, size = self._lender, len(self._lender.port.blank)
        if channels is not None:
            from ..channels import channel_list

            frame: bytes | bytearray = frame_of(channel_list(channels, 8 * size), size)
        else:
            frame = lender.link.steady.tested if lender.link.steady else b"\xff" * size
        for scan in lender.scans:
            if (scan.rows.pins or scan.rows.channels) and any(
                a & b for a, b in zip(frame, scan.own)
            ):
                raise UnsupportedError(
                    "some of these LEDs hang on a display's rows: call that display's own detect()"
                )
        return frame

    def find_channels(
        self, channels: "Iterable[SupportsIndex] | None", at_once: "SupportsIndex | None"
    ) -> "list[int]":
        at_once = check_at_once(at_once)
        return self.find([self.frame_for(channels)], at_once)[0]

    def find(
        self, frames: "Sequence[bytes | bytearray]", at_once: "int | None"
    ) -> "list[list[int]]":
        """The faulty channels among each frame's. There is a frame for each row."""
        self.vanished = 0
        lender, link = self._lender, self._lender.link
        link.check_open()
        engine = link.steady and link.steady.engine()
        try:
            if engine:
                try:
                    engine.stop()
                finally:
                    engine.paused = engine.stays_lit()  # the next refresh() starts any other
            lender.recall_wires()
            lender.searching = True
            found = self._find(frames, at_once)
        except Exception:
            link.check_open()
            raise
        finally:
            lender.searching = False
            if link.state == "closed":  # by a callback, and the search has gone on regardless
                self._end_dark()
            elif engine and engine.paused and engine.scan in lender.scans:
                engine.start()
        link.check_open()
        return found

    def _end_dark(self) -> None:
        try:
            self.probe.clocks.recover()
        except Exception:  # the pins were freed, so the search cannot have moved them since
            pass

    def _find(
        self, frames: "Sequence[bytes | bytearray]", at_once: "int | None"
    ) -> "list[list[int]]":
        probe = self.probe
        try:
            self.begin(at_once)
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

    def begin(self, at_once: "int | None") -> None:
        self.probe.enter()

    def judge(self, frame: "bytes | bytearray", at_once: "int | None") -> "list[int]":
        """An LED is healthy if it reads so twice. Any other is measured again, with fewer lit."""
        if at_once is None:
            suspects = self.probe.tally(frame, 2)
        else:
            suspects = self.tally(channels_in(frame), at_once, 2)
        if not suspects:
            return []
        # A weak supply makes good LEDs read faulty, so each suspect is judged with few others lit.
        votes = self.tally(sorted(suspects), min(at_once or _SAFE_LOAD, _SAFE_LOAD), 3)
        faulty = []
        for channel in sorted(suspects):
            if votes.get(channel, 0) >= 2:
                faulty.append(channel)
            elif suspects[channel] == 2:
                self.vanished += 1
        return faulty

    def tally(self, channels: "list[int]", at_once: int, times: int) -> "dict[int, int]":
        """How often each reads faulty, if they are lit in groups."""
        votes = {}
        for at in range(0, len(channels), at_once):
            group = frame_of(channels[at : at + at_once], len(self._lender.port.blank))
            votes.update(self.probe.tally(group, times))
        return votes
