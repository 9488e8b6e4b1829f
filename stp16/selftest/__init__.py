"""A check of real wiring, told in plain words, that ends with a report for a bug report."""

from . import __version__
from .detection.search import Search
from .driver import STP16
from .errors import UnsupportedError, WiringError
from .link import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .matrix.screen import Screen
    from .parts import Part

_WALK_MS = 20000  # the aim for a whole walk
_STEP_MS = (20, 250)  # the shortest and the longest time for one LED
_MOST_LISTED = 24
_COLORS = {"R": "red", "G": "green", "B": "blue"}


def selftest(leds: "STP16 | Screen") -> None:
    """Count the chips, walk the LEDs and run detection on an STP16 or a Matrix. Ends dark."""
    test = _Test(leds)
    port, part = test.link.port, test.link.part
    given = [name for name in ("clk", "sdi", "le", "oe", "sdo") if port.pins[name] is not None]
    try:
        test.darken()
        counted = test.count()
        walked = test.walk()
        found = test.detect()
    finally:
        test.darken()
    print("\nPaste this into a bug report, with what you saw during the walk:")
    for line in (
        ("stp16", __version__),
        ("platform", test.runtime.describe()),
        ("part", part.name if part else "not named"),
        ("chips", "%d declared, %s" % (test.declared, counted)),
        ("transport", "%s; given %s" % (port.describe(), ", ".join(given))),
        ("walk", walked),
        ("detection", found),
        ("first bit", test.first_bit or "not read"),
    ):
        print("  %-10s %s" % line)


def _say(*lines: str) -> None:
    for line in lines:
        print("  " + line)


def _listed(items: "Sequence[object]") -> str:
    text = ", ".join(str(item) for item in items[:_MOST_LISTED])
    more = len(items) - _MOST_LISTED
    return text + (" and %d more" % more if more > 0 else "")


class _Test:
    """Each step prints what it finds and returns its line of the report."""

    def __init__(self, subject: "STP16 | Screen") -> None:
        self.matrix: Screen | None = None
        if isinstance(subject, STP16) or not hasattr(subject, "scroll"):
            self.link = Link(subject)  # type: ignore[arg-type]
        else:
            from .matrix.screen import output_of

            self.matrix = subject
            self.output = output_of(subject)
            self.output.check_open()
            self.link = self.output.link
        self.leds = leds = self.link.leds
        self.runtime = self.link.port.runtime()
        matrix = self.matrix
        self.engine = matrix.engine if matrix else None
        self.declared = self.chips = len(leds) // 16
        self.total = sum(1 for _ in self.output.layout.leds()) if matrix else len(leds)
        self.first_bit: str | None = None

    def darken(self) -> None:
        if self.matrix:
            self.matrix.stop()
            self.matrix.fill(0)
            self.matrix.show()
        # Zeros reach undeclared chips only when later frames push them there.
        for _ in range(self.chips // self.declared + 1):
            self.leds.write(0)

    def count(self) -> str:
        print("1. Counting the chips")
        try:
            self.chips = chips = self.leds.count_chips()
        except UnsupportedError as error:
            _say("Skipped: %s." % error)
            return "not counted: %s" % error
        except WiringError as error:
            _say(
                "Failed: %s." % error,
                "If the walk below looks right, the fault is in the SDO wire alone.",
            )
            return "count failed: %s" % error
        rows = self.output.layout.rows.channels if self.matrix else ()
        if chips == self.declared:
            _say("%d chip(s), as declared. Data gets through CLK, SDI and SDO." % chips)
        elif rows and chips == self.declared - 1 and min(rows) >= 16 * chips:
            _say("%d chip(s), as declared: the rows' register lies behind SDO." % chips)
        else:
            _say("SDO shows %d chip(s), but chips=%d was declared." % (chips, self.declared))
            if chips < self.declared:
                _say("Pass chips=%d, or move the sdo= wire to the last chip." % chips)
            else:
                _say("Pass chips=%d. Until then the extra chips repeat old frames." % chips)
        return "%d counted" % chips

    def walk(self) -> str:
        leds, matrix = self.leds, self.matrix
        step_ms = max(_STEP_MS[0], min(_STEP_MS[1], _WALK_MS // self.total))
        print("2. Walking %d LEDs, for about %d s" % (self.total, self.total * step_ms // 1000))
        if not leds.brightness:
            _say("Skipped: brightness is 0, so nothing would light. Raise it and run again.")
            return "skipped: brightness is 0"
        _say(
            "Watch: one LED at a time should light, %s."
            % ("left to right from the top row down" if matrix else "from OUT0 of chip 0 on"),
            "If none does, check the LED supply, the LEDs' polarity, R-EXT, LE and OE.",
            "If several do at once, look for a solder bridge or ringing on CLK.",
        )
        for _ in self.light_pixels(matrix) if matrix else self.light_channels():
            self.hold(step_ms)
        self.darken()
        size = "%d" % self.total
        if matrix:
            layout = self.output.layout
            size = "%dx%d%s" % (matrix.width, matrix.height, layout.order and " " + layout.order)
            size += " mapped" * layout.mapped
        return "%s LEDs at brightness %g" % (size, leds.brightness)

    def light_channels(self) -> "Iterator[None]":
        """Each step lights the next LED alone."""
        _say("Multiplexed LEDs light only with a row on: for those, call selftest(matrix).")
        for channel in range(self.total):
            frame = [0] * self.declared  # an int would be too wide for some boards
            frame[channel >> 4] = 1 << (channel & 15)
            self.leds.write(frame)
            yield

    def light_pixels(self, matrix: "Screen") -> "Iterator[None]":
        """Likewise, one colour after the other, and without the pixels that have no LED."""
        layout = self.output.layout
        wiring = "flip_y or pixel_map" if layout.mapped else "flip_y, serpentine or channels"
        _say("If the order is wrong, set rotation, flip_x, %s." % wiring)
        fitted = bytearray(matrix.width * matrix.height)
        for (x, y, _), _, _ in layout.leds():
            fitted[y * matrix.width + x] = 1
        if self.engine:
            matrix.start(self.engine)
        for color in [letter for letter in "RGB" if letter in layout.order] or [""]:
            if color:
                _say("Now %s. If you see another colour, change order=." % _COLORS[color])
            value = [255 * (letter == color) for letter in "RGB"] if color else 255
            for index in range(len(fitted)):
                if fitted[index]:
                    matrix.fill(0)
                    matrix[index % matrix.width, index // matrix.width] = value
                    matrix.show()
                    yield

    def hold(self, ms: int) -> None:
        if not (self.matrix and self.output.needs_refresh()):
            self.runtime.sleep_ms(ms)
            return
        left_us = 1000 * ms
        while left_us > 0:
            left_us -= max(self.runtime.duration_us(self.matrix.refresh), 1000)

    def detect(self) -> str:
        print("3. Looking for open and shorted LEDs")
        faulty: Sequence[object]
        try:
            if self.matrix:
                search = self.output.faults().search
                faulty = pixels = self.matrix.detect()
            else:
                search = Search(self.leds)
                faulty = channels = search.find_channels(None, None)
        except UnsupportedError as error:
            _say("Skipped: %s." % error, "An LED that stayed dark in the walk is faulty.")
            return "skipped: %s" % error
        except WiringError as error:
            _say("Failed: %s." % error, "No LED was judged.")
            return "failed: %s" % error
        self.first_bit = search.probe.first_bit
        part = search.probe.part
        if len(faulty) == self.total:
            self.explain_all_faulty(part)
            return "all %d faulty" % self.total
        line = "%d of %d faulty" % (len(faulty), self.total)
        if faulty:
            if self.matrix:
                self.explain_pixels(pixels)
            else:
                self.explain_channels(channels)
            self.explain_kinds()
            line += ": " + _listed(faulty)
        else:
            _say(
                "All %d LEDs read good." % self.total,
                "A shorted LED can hide if the LED supply is below %s V." % part.short_volts,
            )
        if search.vanished:
            _say(
                "%d LED(s) read faulty with many lit, and good with fewer." % search.vanished,
                "That points at the LED supply: it sags under load. Use a stronger one or",
                "thicker wires, or less current. detect(at_once=16) lights fewer together.",
            )
            line += "; %d more only under load" % search.vanished
        return line

    def explain_all_faulty(self, part: "Part") -> None:
        _say(
            "Every channel is faulty: check the LED supply.",
            "A healthy LED reads good only if the supply is above its forward voltage by at",
            "least the chip's dropout and at most %s V." % part.healthy_volts,
            "If the LEDs lit in the walk, the supply is probably too high, as 5 V is for a",
            "red LED: lower it, or add series resistors. `stp16 design` gives the figures.",
            "If they stayed dark, it is off or too low, or R-EXT is missing.",
        )
        if not self.matrix:
            _say("Multiplexed LEDs also read so, with no row on: call selftest(matrix).")

    def explain_pixels(self, faulty: "Sequence[tuple[object, ...]]") -> None:
        layout = self.output.layout
        _say("Faulty pixels (x, y%s): %s." % (layout.order and ", colour", _listed(faulty)))
        places = set(faulty)
        # For each group of LEDs that share something: how many it has, and how many are good.
        groups: dict[tuple[str, int, str], list[int]] = {}
        for led, row, channel in layout.leds():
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
                _say(
                    "Every %s LED is faulty: each colour has its own forward voltage, and the"
                    % _COLORS[color],
                    "LED supply must suit it. `stp16 design` gives the figures.",
                )
            elif ("", 0, color) not in dead:
                _say(
                    "All of %s %d is faulty%s: check the wire or switch it shares."
                    % (kind, number, color and " in " + _COLORS[color])
                )

    def explain_channels(self, faulty: "list[int]") -> None:
        _say("Faulty channels: %s." % _listed(faulty))
        chips: dict[int, list[int]] = {}
        for channel in faulty:
            chips.setdefault(channel >> 4, []).append(channel & 15)
        for chip in sorted(chips)[:_MOST_LISTED]:
            if len(chips[chip]) == 16:
                _say("All of chip %d: check its R-EXT, its LEDs' supply and its heat." % chip)
            else:
                _say("Chip %d: %s." % (chip, ", ".join("OUT%d" % n for n in chips[chip])))

    def explain_kinds(self) -> None:
        _say(
            "The chip cannot tell open from shorted, but the walk narrows it down:",
            "one that stayed dark is open, reversed, shorted or not fitted;",
            "one that never went off has its output shorted to ground;",
            "one that looked right has a forward voltage that does not suit the LED supply.",
        )
