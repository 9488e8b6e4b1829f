"""find_wiring()'s talk with the user: it lights one LED, and reads where that is."""

from .. import UnsupportedError, WiringError
from ..checks import const
from ..driver import link_of
from ..frames import channels_in
from ..matrix import output_of
from ..matrix.faults import led_at
from . import listed
from .matrix import keep_lit
from .source import SEGMENTS, Source
from .survey import Survey

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..driver import STP16
    from ..matrix import Matrix
    from ..matrix.layout import Layout
    from ..segments import Segments
    from .patterns import Answers, Crossing, Place, Wires
    from .source import Wiring

_GLIMPSE_MS = const(2000)  # where the LED cannot stay lit
_MOST_MANY = const(3)
_PUNCTUATION = ",;:()[]{}<>'\"`"
_MANY_ADVICE = (
    "If a whole column is lit, change active_high or look for a row that is stuck on. If the "
    "others are faint, raise settle_us. Otherwise look for a solder bridge, and check that chips= "
    "counts every chip"
)


class QuitError(Exception):
    """The user has had enough."""


class Questions:
    """A subclass knows how to light its kind of display, and what its answers look like."""

    wires: "Wires"
    first_questions: int
    size_is_known: bool
    prompt: str
    how_to_answer: str

    def __init__(self, display: "Matrix | Segments", leds: "STP16", scan: "Matrix | None") -> None:
        """`scan` is the matrix that lights the display, if there is one."""
        self.display = display
        self.runtime = link_of(leds).port.runtime()
        if not leds.brightness:
            raise ValueError("brightness is 0, so nothing would light: raise it")
        layout = output_of(scan).layout if scan else None
        rows, steady = (layout.rows, layout.steady) if layout else (None, ())
        self.source = Source(rows, steady, len(leds))
        self.engine = scan.engine if scan else None
        self.stays_lit = True
        self.asked = 0

    if TYPE_CHECKING:  # what each kind adds

        def light(self, crossing: Crossing, on: bool) -> None: ...
        def clear(self) -> None: ...
        def place(self, answer: str) -> Place | None: ...
        def write(self, wiring: Wiring, answers: Answers) -> str: ...

    def run(self) -> "str | None":
        survey = Survey(self.wires, self.ask, self.size_is_known)
        try:
            self.begin()
            wiring = survey.run(self.first_questions)
        except QuitError:
            return None
        finally:
            self.display.stop()
            self.clear()
        source = self.write(wiring, survey.answers)
        dark = sorted(at for at, place in survey.answers.items() if not place)
        if dark:
            print("Dead or unused, as (row, channel): %s." % listed(dark))
        print("Put this in your program, in place of the display that you made:\n")
        print(source)
        return source

    def begin(self) -> None:
        self.clear()
        try:
            self.display.start(self.engine)
            self.display.stop()
        except UnsupportedError:  # it needs refresh(), which cannot run during input()
            self.stays_lit = False
        print("I light one LED at a time, and you say which it is. Hold the display upright.")
        print(self.how_to_answer)
        print("Answer none if no LED is lit, many if several are, or quit.")
        if not self.stays_lit:
            print("Each LED is lit for 2 seconds. Press Enter alone to see it again.")

    def ask(self, crossing: "Crossing") -> "Place | None":
        self.asked += 1
        self.light(crossing, True)
        if self.stays_lit:
            self.display.start(self.engine)
        place = self.read_place()
        self.display.stop()  # a running engine would finish its pass with the old LED
        self.light(crossing, False)
        return place

    def read_place(self) -> "Place | None":
        manys = 0
        while True:
            if not self.stays_lit:
                keep_lit(self.display.refresh, self.runtime, _GLIMPSE_MS)
            answer = _tidied(input("%d. %s " % (self.asked, self.prompt)))
            word = answer.strip(".! ")
            if word == "none":
                return None
            if word in ("quit", "q"):
                raise QuitError
            if word == "many":
                manys += 1
                if manys == _MOST_MANY:
                    raise WiringError("several LEDs light in place of one. " + _MANY_ADVICE)
                print(_MANY_ADVICE + ". Answer again when one LED is lit, or quit.")
            elif answer:
                place = self.place(answer)
                if place:
                    return place
                print("I did not understand that. " + self.how_to_answer)


class MatrixQuestions(Questions):
    display: "Matrix"
    size_is_known = False
    prompt = "x y?"
    how_to_answer = "Answer with x and y, such as 3 0. Count both from 0, at the top left."

    def __init__(self, matrix: "Matrix") -> None:
        output = output_of(matrix)
        output.check_open()
        self.layout: Layout = output.layout
        if self.layout.order or self.layout.mapped:
            raise ValueError(
                "give a plain Matrix, with no pixel_map. For a colour panel, pass the channels of "
                "one colour as channels="
            )
        super().__init__(matrix, output.link.leds, matrix)
        rows = list(range(self.layout.rows.count if self.layout.rows else 1))
        channels = channels_in(self.layout.own)
        self.wires = rows, channels
        # Enough to find two swapped rows or columns, unless that would be tiring.
        enough = len(rows) + len(channels) if self.layout.rows else len(channels) // 4
        self.first_questions = max(16, min(32, enough))

    def light(self, crossing: "Crossing", on: bool) -> None:
        led = led_at(self.layout, *crossing)
        assert led
        self.display[led[0], led[1]] = 255 * on
        self.display.show()

    def clear(self) -> None:
        self.display.fill(0)
        self.display.show()

    def place(self, answer: str) -> "Place | None":
        x, rest = _number_and_rest(answer)
        y, rest = _number_and_rest(rest)
        longest = 64 + self.display.width * self.display.height  # a panel may have gaps
        if x is None or y is None or rest.strip(".") or max(x, y) > longest:
            return None
        return x, y

    def write(self, wiring: "Wiring", answers: "Answers") -> str:
        print("\nThe picture is %d wide and %d high." % (wiring.size[0], wiring.size[1]))
        return self.source.of_matrix(wiring)


class DigitsQuestions(Questions):
    display: "Segments"
    first_questions = 14
    size_is_known = True
    prompt = "digit segment?"

    def __init__(self, display: "Segments") -> None:
        from ..segments import Segments, leds_of

        if not isinstance(display, Segments):
            raise TypeError(
                "find_wiring() cannot ask about %r: give a Matrix or Segments" % display
            )
        leds = leds_of(display)
        super().__init__(display, leds.driver, leds.matrix)
        self.colon = [leds.channel(led) for led in leds.all if led[0] is None]
        self.segments = {
            (digit if leds.matrix else 0, leds.channel((digit, bit))): (digit, bit)
            for digit, bit in leds.all
            if digit is not None
        }
        rows, channels = [sorted({at[wire] for at in self.segments}) for wire in (0, 1)]
        self.wires = rows, channels
        self.digits = 1 + max(self.segments.values())[0]
        self.how_to_answer = (
            "Answer with the digit, from 0 at the left to %d, and the segment, such as 0 a.\n"
            "The top is a, b to f follow clockwise, g is the middle, and . is the point."
            % (self.digits - 1)
        )

    def light(self, crossing: "Crossing", on: bool) -> None:
        digit, bit = self.segments[crossing]
        self.display.set_digit_raw(digit, on << bit)

    def clear(self) -> None:
        self.display.print("")

    def place(self, answer: str) -> "Place | None":
        digit, name = _number_and_rest(answer)
        name = "." if name in ("dp", "dot", "point") else name
        if digit is None or digit >= self.digits or len(name) != 1 or name not in SEGMENTS:
            return None
        return SEGMENTS.find(name), digit

    def write(self, wiring: "Wiring", answers: "Answers") -> str:
        print()
        seen = {place[0] for place in answers.values() if place}
        return self.source.of_digits(wiring, self.colon, seen)


def _tidied(answer: str) -> str:
    plain = "".join([" " if each in _PUNCTUATION else each for each in answer.lower()])
    return " ".join(plain.split())


def _number_and_rest(text: str) -> "tuple[int | None, str]":
    rest = text.lstrip("0123456789")
    figures = text[: len(text) - len(rest)]
    return int(figures) if 0 < len(figures) < 7 else None, rest.strip()
