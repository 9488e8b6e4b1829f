"""A check of real wiring, told in plain words, that ends with a report for a bug report.

This file tests a driver. matrix.py and digits.py hold what differs for those displays.
"""

from .. import UnsupportedError, WiringError, __version__
from ..checks import const
from ..detection.search import Search
from ..driver import STP16, link_of
from ..frames import channels_in
from ..parts import find

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from ..matrix.screen import Screen
    from ..parts import Part
    from ..segments import Alphanumeric, Segments

_WALK_MS = const(20000)  # the aim for a whole walk
_STEP_MS = (20, 250)  # the shortest and the longest time for one LED
_MOST_LISTED = const(24)


def selftest(leds: "STP16 | Screen | Segments | Alphanumeric") -> None:
    """Count the chips, walk the LEDs and run detection. Ends dark.

    leds: An STP16, a matrix, or a Segments or Alphanumeric display.
    """
    test = _test_of(leds)
    port, part = test.link.port, test.link.port.part
    given = [name for name in ("clk", "sdi", "le", "oe", "sdo") if port.pins[name] is not None]
    try:
        test.darken()
        counted = test.count()
        walked = test.walk()
        found = test.detect()
    finally:
        test.darken()
    platform, transport = test.runtime.describe()
    print("\nPaste this into a bug report, with what you saw during the walk:")
    for line in (
        ("stp16", __version__),
        ("platform", platform),
        ("part", part.name if part else "not named"),
        ("chips", "%d declared, %s" % (test.declared, counted)),
        ("transport", "%s; given %s" % (transport, ", ".join(given))),
        ("walk", walked),
        ("detection", found),
        ("first bit", test.first_bit or "not read"),
    ):
        print("  %-10s %s" % line)


def _test_of(subject: "STP16 | Screen | Segments | Alphanumeric") -> "Test":
    # By a member and not by the class, which would load displays that the program does not have.
    if hasattr(subject, "set_digit_raw"):
        from .digits import DigitsTest

        return DigitsTest(subject)  # type: ignore[arg-type]
    if hasattr(subject, "scroll"):
        from .matrix import MatrixTest

        return MatrixTest(subject)  # type: ignore[arg-type]
    return Test(subject)


def say(*lines: str) -> None:
    for line in lines:
        print("  " + line)


def listed(items: "Sequence[object]") -> str:
    text = ", ".join(str(item) for item in items[:_MOST_LISTED])
    more = len(items) - _MOST_LISTED
    return text + (" and %d more" % more if more > 0 else "")


class Test:
    """Each of count(), walk() and detect() prints what it finds, and returns a line of report."""

    walk_order = "from the lowest channel up"
    without_rows = True  # so multiplexed LEDs stay dark

    def __init__(self, leds: STP16) -> None:
        self.link = link_of(leds)
        self.leds = leds
        self.runtime = self.link.port.runtime()
        self.declared = self.chips = len(leds) // 16
        # Beside a display with steady=, the driver can light and judge only those channels.
        steady = self.link.steady
        self.channels = channels_in(steady.channels) if steady else range(len(leds))
        self.total = len(self.channels)  # of LEDs
        self.size = ("%d steady" if steady else "%d") % self.total  # for the report
        self.row_channels: Sequence[int] = ()
        self.first_bit: str | None = None

    def darken(self) -> None:
        # Zeros reach undeclared chips only when later frames push them there.
        for _ in range(self.chips // self.declared + 1):
            self.leds.write(0)

    def count(self) -> str:
        print("1. Counting the chips")
        try:
            self.chips = chips = self.leds.count_chips()
        except UnsupportedError as error:
            say("Skipped: %s." % error)
            return "not counted: %s" % error
        except WiringError as error:
            say(
                "Failed: %s." % error,
                "If the walk below looks right, the fault is in the SDO wire alone.",
            )
            return "count failed: %s" % error
        rows = self.row_channels
        if chips == self.declared:
            say("%d chip(s), as declared. Data gets through CLK, SDI and SDO." % chips)
        elif rows and chips == self.declared - 1 and min(rows) >= 16 * chips:
            say("%d chip(s), as declared: the rows' register lies behind SDO." % chips)
        else:
            say("SDO shows %d chip(s), but chips=%d was declared." % (chips, self.declared))
            if chips < self.declared:
                say("Pass chips=%d, or move the sdo= wire to the last chip." % chips)
            else:
                say("Pass chips=%d. Until then the extra chips repeat old frames." % chips)
        return "%d counted" % chips

    def walk(self) -> str:
        leds = self.leds
        step_ms = max(_STEP_MS[0], min(_STEP_MS[1], _WALK_MS // self.total))
        print("2. Walking %d LEDs, for about %d s" % (self.total, self.total * step_ms // 1000))
        if not leds.brightness:
            say("Skipped: brightness is 0, so nothing would light. Raise it and run again.")
            return "skipped: brightness is 0"
        say(
            "Watch: one LED at a time should light, %s." % self.walk_order,
            "If none does, check the LED supply, the LEDs' polarity, R-EXT, LE and OE.",
            "If several do at once, look for a solder bridge or ringing on CLK.",
        )
        for _ in self.light_each():
            self.hold(step_ms)
        self.darken()
        return "%s LEDs at brightness %g" % (self.size, leds.brightness)

    def light_each(self) -> "Iterator[None]":
        """Each step lights the next LED alone."""
        say("Multiplexed LEDs light only with a row on: for those, call selftest(matrix).")
        for channel in self.channels:
            self.light_channel(channel)
            yield

    def light_channel(self, channel: int) -> None:
        frame = [0] * self.declared  # an int would be too wide for some boards
        frame[channel >> 4] = 1 << (channel & 15)
        self.leds.write(frame)

    def hold(self, ms: int) -> None:
        self.link.port.sleep_ms(ms)

    def detect(self) -> str:
        print("3. Looking for open and shorted LEDs")
        try:
            search, faulty = self.find()
        except UnsupportedError as error:
            say("Skipped: %s." % error, "An LED that stayed dark in the walk is faulty.")
            return "skipped: %s" % error
        except WiringError as error:
            say("Failed: %s." % error, "No LED was judged.")
            return "failed: %s" % error
        self.first_bit = search.probe.first_bit
        part = find(search.probe.part.name)
        if len(faulty) == self.total:
            self.explain_all_faulty(part)
            return "all %d faulty" % self.total
        line = "%d of %d faulty" % (len(faulty), self.total)
        if faulty:
            self.explain()
            self.explain_kinds()
            line += ": " + listed(faulty)
        else:
            say(
                "All %d LEDs read good." % self.total,
                "A shorted LED can hide if the LED supply is below %s V." % part.short_volts,
            )
        if search.vanished:
            say(
                "%d LED(s) read faulty with many lit, and good with fewer." % search.vanished,
                "That points at the LED supply: it sags under load. Use a stronger one or",
                "thicker wires, or less current. detect(at_once=16) lights fewer together.",
            )
            line += "; %d more only under load" % search.vanished
        return line

    def find(self) -> "tuple[Search, Sequence[object]]":
        """The search, and the faulty LEDs that it found. They are kept for explain()."""
        search = Search(self.leds)
        self.faulty_channels = search.find_channels(None, None)
        return search, self.faulty_channels

    def explain_all_faulty(self, part: "Part") -> None:
        say(
            "Every channel is faulty: check the LED supply.",
            "A healthy LED reads good only if the supply is above its forward voltage by at",
            "least the chip's dropout and at most %s V." % part.healthy_volts,
            "If the LEDs lit in the walk, the supply is probably too high, as 5 V is for a",
            "red LED: lower it, or add series resistors. `stp16 design` gives the figures.",
            "If they stayed dark, it is off or too low, or R-EXT is missing.",
        )
        if self.without_rows:
            say("Multiplexed LEDs also read so, with no row on: call selftest(matrix).")

    def explain(self) -> None:
        faulty = self.faulty_channels
        say("Faulty channels: %s." % listed(faulty))
        chips: dict[int, list[int]] = {}
        for channel in faulty:
            chips.setdefault(channel >> 4, []).append(channel & 15)
        for chip in sorted(chips)[:_MOST_LISTED]:
            if len(chips[chip]) == 16:
                say("All of chip %d: check its R-EXT, its LEDs' supply and its heat." % chip)
            else:
                say("Chip %d: %s." % (chip, ", ".join("OUT%d" % n for n in chips[chip])))

    def explain_kinds(self) -> None:
        say(
            "The chip cannot tell open from shorted, but the walk narrows it down:",
            "one that stayed dark is open, reversed, shorted or not fitted;",
            "one that never went off has its output shorted to ground;",
            "one that looked right has a forward voltage that does not suit the LED supply.",
        )
