"""A check of real wiring, told in plain words, that ends with a report for a bug report.

This file tests a driver. matrix.py and digits.py hold what differs for those displays, and wires.py
finds out why a chain is silent. find_wiring() asks by questions.py about the LEDs that survey.py
picks, guesses the rest by patterns.py, and prints the result by source.py.
"""

from .. import UnsupportedError, WiringError, __version__
from ..checks import const
from ..detection.search import Search
from ..driver import STP16, link_of
from ..frames import channels_in
from ..loan import lender_of
from ..parts import find

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from ..matrix import Matrix, Screen
    from ..parts import Part
    from ..segments import Alphanumeric, Segments

_WALK_MS = const(20000)  # the aim for a whole walk
_STEP_MS = (20, 250)  # the shortest and the longest time for one LED
_MOST_LISTED = const(24)
_LE_AND_OE = ("LE is not connected", "OE is not connected", "LE and OE are swapped")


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


def find_wiring(display: "Matrix | Segments") -> "str | None":
    """Light some LEDs, and ask which they are. Ends dark.

    It prints and returns the source that makes the display as it is wired, or None after "quit".
    That source may use the names leds, rows, and pins for the pins of those rows.

    display: A plain Matrix or Segments with the right number of LEDs.
    """
    if not (hasattr(display, "set_digit_raw") or hasattr(display, "fill_rect")):
        raise TypeError("%r is not a display: give a plain Matrix or Segments" % (display,))
    from .questions import DigitsQuestions, MatrixQuestions

    kind = DigitsQuestions if hasattr(display, "set_digit_raw") else MatrixQuestions
    return kind(display).run()  # type: ignore[arg-type]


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


def say_causes(causes: "Sequence[str]") -> None:
    if len(causes) == 1:
        say("The cause: %s." % causes[0])
    else:
        say("The test cannot tell these causes apart. The likeliest come first:")
        say(*["- " + cause for cause in causes])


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
        if not self.total and type(self) is Test:
            raise UnsupportedError("Lamps have every channel: deinit() them before the self-test")
        self.size = ("%d steady" if steady else "%d") % self.total  # for the report
        self.counted = False  # so CLK, SDI and SDO work
        self.silence = ""  # or else, what SDO did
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
            return "count failed: " + self.explain_silence(error)
        self.counted = True
        rows = [channel for scan in lender_of(self.link).scans for channel in scan.rows.channels]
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

    def explain_silence(self, error: WiringError) -> str:
        from .wires import likely_causes

        self.silence = symptom = str(error).split(":")[0]
        say("Failed: %s." % symptom)
        causes = likely_causes(self.link, symptom)
        say_causes(causes)
        if len(causes) == 1:
            return "%s, since %s" % (symptom, causes[0])
        say("If the walk below looks right, the fault is in the SDO wire alone.")
        return symptom

    def walk(self) -> str:
        leds = self.leds
        step_ms = max(_STEP_MS[0], min(_STEP_MS[1], _WALK_MS // self.total))
        print("2. Walking %d LEDs, for about %d s" % (self.total, self.total * step_ms // 1000))
        if not leds.brightness:
            say("Skipped: brightness is 0, so nothing would light. Raise it and run again.")
            return "skipped: brightness is 0"
        say("Watch: one LED at a time should light, %s." % self.walk_order)
        if not self.silence:
            say("If several do at once, look for a solder bridge or a wire that rings.")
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
        self.link.port.time.sleep(ms / 1000)

    def detect(self) -> str:
        print("3. Looking for open and shorted LEDs")
        if self.silence:
            say("No LED can be judged until the chips can be counted.")
            return "failed: " + self.silence
        try:
            search, faulty = self.find()
        except UnsupportedError as error:
            say("Skipped: %s." % error)
            self.explain_unmeasured()
            return "skipped: %s" % error
        except WiringError as error:
            say("Failed: %s." % error, "No LED was judged.")
            if str(error).startswith("chip "):  # it passes data on, but missed LE's and OE's signal
                say_causes(_LE_AND_OE + ("the chip is not the part that part= names",))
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

    def explain_unmeasured(self) -> None:
        if not self.link.port.part:
            say(
                "If your chips are another maker's, leave part= out. Do not name an ST part to get",
                "detection: on TI's parts, its sequence can change the output current.",
            )
        say("An LED that stayed dark in the walk is faulty. Did none light, or the wrong ones?")
        causes: tuple[str, ...] = ("the LED supply is off",) + _LE_AND_OE
        if any(scan.rows.pins and not scan.rows.decoded for scan in lender_of(self.link).scans):
            causes = ("active_high is wrong, if several LEDs lit together",) + causes
        if not self.counted:
            causes += ("CLK or SDI is not connected, or is swapped with another wire",)
            causes += ("chips= is not the number of chips",)
        say_causes(causes + ("R-EXT is missing, or the LEDs are reversed",))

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
