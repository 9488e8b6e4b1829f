"""The self-test of a matrix, which goes by pixels."""

from ..checks import const
from ..matrix import output_of
from ..matrix.faults import all_leds, faults_of
from . import Test, listed, say

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from ..detection.search import Search
    from ..matrix import Screen
    from ..ports.interface import Runtime

_COLORS = {"R": "red", "G": "green", "B": "blue"}


def keep_lit(refresh: "Callable[[], None]", runtime: "Runtime", ms: int) -> None:
    left_us = 1000 * ms
    while left_us > 0:
        left_us -= max(runtime.duration_us(refresh), 1000)


class MatrixTest(Test):
    walk_order = "left to right from the top row down"
    without_rows = False

    def __init__(self, matrix: "Screen") -> None:
        self.matrix = matrix
        self.engine = matrix.engine
        self.output = output_of(matrix)
        self.output.check_open()
        super().__init__(self.output.link.leds)
        layout = self.output.layout
        self.total = sum(1 for _ in all_leds(layout))
        self.size = "%dx%d%s" % (matrix.width, matrix.height, layout.order and " " + layout.order)
        self.size += " mapped" * layout.mapped

    def darken(self) -> None:
        self.matrix.stop()
        self.light_pixels([], 0)
        super().darken()

    def light_each(self) -> "Iterator[None]":
        """One colour after the other, and without the pixels that have no LED."""
        matrix, layout = self.matrix, self.output.layout
        wiring = "flip_y or pixel_map" if layout.mapped else "flip_y, serpentine or channels"
        say("If the order is wrong, run find_wiring(), or set rotation, flip_x, %s." % wiring)
        fitted = bytearray(matrix.width * matrix.height)
        for (x, y, _), _, _ in all_leds(layout):
            fitted[y * matrix.width + x] = 1
        self.restart()
        for color in [letter for letter in "RGB" if letter in layout.order] or [""]:
            if color:
                say("Now %s. If you see another colour, change order=." % _COLORS[color])
            value = [255 * (letter == color) for letter in "RGB"] if color else 255
            for index in range(len(fitted)):
                if fitted[index]:
                    self.light_pixels([(index % matrix.width, index // matrix.width)], value)
                    yield

    def restart(self) -> None:
        """Start the engine that ran before the test, if any did."""
        if self.engine:
            self.matrix.start(self.engine)

    def light_pixels(self, pixels: "list[tuple[int, int]]", value: object) -> None:
        self.matrix.fill(0)
        for pixel in pixels:
            self.matrix[pixel] = value
        self.matrix.show()

    def hold(self, ms: int) -> None:
        if self.output.needs_refresh():
            keep_lit(self.matrix.refresh, self.runtime, ms)
        else:
            super().hold(ms)

    def find(self) -> "tuple[Search, Sequence[object]]":
        search = faults_of(self.output).search
        self.faulty_pixels = self.matrix.detect()
        return search, self.faulty_pixels

    def explain(self) -> None:
        layout, faulty = self.output.layout, self.faulty_pixels
        say("Faulty pixels (x, y%s): %s." % (layout.order and ", colour", listed(faulty)))
        places: set[object] = set(faulty)
        # For each group of LEDs that share something: how many it has, and how many are good.
        groups: dict[tuple[str, int, str], list[int]] = {}
        for led, row, channel in all_leds(layout):
            x, y, color = led
            if layout.mapped:
                shared = [("channel", channel, ""), ("scan row", row, "")]
            else:
                shared = [("column", x, color), ("row", y, color)]
            for group in shared + [("", 0, color)] * bool(color):
                counts = groups.setdefault(group, [0, 0])
                counts[0] += 1
                counts[1] += (led if color else (x, y)) not in places
        dead = sorted(group for group, (total, good) in groups.items() if total > 1 and not good)
        for kind, number, color in dead:
            if not kind:
                say(
                    "Every %s LED is faulty: each colour has its own forward voltage, and the"
                    % _COLORS[color],
                    "LED supply must suit it. `stp16 design` gives the figures.",
                )
            elif ("", 0, color) not in dead:
                say(
                    "All of %s %d is faulty%s: check the wire or switch it shares."
                    % (kind, number, color and " in " + _COLORS[color])
                )
