"""The self-test of a Segments or Alphanumeric display, which goes by segments."""

from ..checks import const
from ..detection.search import Search
from ..segments import leds_of
from . import Test, listed, say

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from ..segments import Alphanumeric, Segments


class DigitsTest(Test):
    walk_order = "digit by digit from the left, and in each from the top segment on"
    without_rows = False

    def __init__(self, display: "Segments | Alphanumeric") -> None:
        self.display = display
        self.segments = segments = leds_of(display)
        super().__init__(segments.driver)
        self.total = len(segments.all)
        self.size = "%d segment" % self.total
        self.scan = None  # the test of the matrix behind multiplexed digits
        if segments.matrix:
            from .matrix import MatrixTest

            self.scan = MatrixTest(segments.matrix)

    def darken(self) -> None:
        self.display.stop()
        self.display.print("")
        super().darken()

    def light_each(self) -> "Iterator[None]":
        say("If the order is wrong, check channels= and rows=. For Segments, run find_wiring().")
        if self.scan:
            self.scan.restart()
        for led in self.segments.all:
            if self.scan:
                self.scan.light_pixels(self.segments.pixels(led), 1)
            else:
                self.light_channel(self.segments.channel(led))
            yield

    def hold(self, ms: int) -> None:
        if self.scan:
            self.scan.hold(ms)
        else:
            super().hold(ms)

    def find(self) -> "tuple[Search, Sequence[object]]":
        segments = self.segments
        if self.scan:
            search, pixels = self.scan.find()
            self.faulty_segments = segments.on_pixels(pixels)
        else:
            search = Search(self.leds)
            channels = search.find_channels(map(segments.channel, segments.all), None)
            self.faulty_segments = segments.on_channels(channels)
        return search, self.faulty_segments

    def explain(self) -> None:
        faulty = self.faulty_segments
        say("Faulty segments (digit, bit): %s." % listed(faulty))
        if faulty[-1][0] is None:
            say("None in place of a digit stands for the colon.")
        # For each group of LEDs that share a wire, whether each is faulty.
        groups: dict[tuple[str, int], list[bool]] = {}
        for led in self.segments.all:
            digit = led[0]
            if digit is not None:
                for group in (("digit", digit), ("channel", self.segments.channel(led))):
                    groups.setdefault(group, []).append(led in faulty)
        for group in sorted(groups):
            if len(groups[group]) > 1 and all(groups[group]):
                say("All of %s %d is faulty: check the wire or switch it shares." % group)
