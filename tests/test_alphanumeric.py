import string
import subprocess
import sys

import numpy as np
import pytest

from stp16 import STP16
from stp16.rows import RowPins
from stp16.segments import Alphanumeric
from stp16.sim import Chain, Panel

pytestmark = pytest.mark.sampled(3)

# The datasheets' names, in the order of the bits. h, j and k fan out above the middle from left
# to right, and l, m and n below it.
NAMES = {
    14: [*"abcdef", "g1", "g2", *"hjklmn", "dp", "dp2"],
    16: ["a1", "a2", "b", "c", "d1", "d2", "e", "f", "g1", "g2", *"hjklmn", "dp", "dp2"],
}
PRINTABLE = [chr(code) for code in range(32, 127)]
either = pytest.mark.parametrize("segments", [14, 16])


def direct(digits=1, **options):
    chain = Chain(5)
    return chain, Alphanumeric(STP16(**chain.pins(), chips=5), digits, **options)


def lit(chain):
    chain.sleep(0.001)
    return chain.lit()


def shapes(characters, segments):
    """The names of the segments that each character lights."""
    chain, display = direct(segments=segments)
    found = {}
    for character in characters:
        display.print(character)
        found[character] = frozenset(NAMES[segments][channel] for channel in lit(chain))
    return found


@either
def test_all_of_ascii_shows_and_no_letter_or_digit_looks_like_another(segments):
    found = shapes(PRINTABLE, segments)
    assert [character for character in PRINTABLE if not found[character]] == [" "]
    assert len({found[character] for character in string.ascii_letters + string.digits}) == 62
    assert [character for character in PRINTABLE if "dp" in found[character]] == ["!", "."]


@either
def test_letters_are_the_right_way_round(segments):
    top, bottom = ("a", "d") if segments == 14 else ("a1 a2", "d1 d2")
    expected = {
        "K": "e f g1 k n", "N": "b c e f h n", "Y": "h k m", "T": f"{top} j m",
        "Z": f"{top} k l {bottom}", "L": f"e f {bottom}", "7": f"{top} b c", "/": "k l",
        "+": "g1 g2 j m", "r": "e g1", "_": bottom,
    }  # fmt: skip
    assert shapes(expected, segments) == {key: set(expected[key].split()) for key in expected}


def test_sixteen_segments_use_their_half_bars():
    assert shapes("[c", 16) == {"[": {"a2", "j", "m", "d2"}, "c": {"g1", "e", "d1"}}


@pytest.mark.parametrize(("segments", "width"), [(14, 16), (16, 17)])
@pytest.mark.parametrize(
    ("value", "digits"),
    [
        ("Hi", [" ", " ", "H", "i"]), ("A.b.", [" ", " ", "A.", "b."]),
        (-42, [" ", "-", "4", "2"]), (3.14159, ["3.", "1", "4", "2"]),
        ("0x1f", list("0x1f")), ("9:05", list("9:05")), ("a..", [" ", " ", "a.", "."]),
        ("\u22125\u00a0\u2019", list("-5 '")), ("\ufeff21\u00ba\u200bC", list("21°C")),
        (b"21\xc2\xb0C\r\n", list("21°C")), ("a\nb\n", list(" a b")),
    ],
)  # fmt: skip
def test_print(value, digits, segments, width):
    alone = shapes("".join(digits), segments)
    chain, display = direct(4, segments=segments)
    display.print("****")
    display.print(value)
    assert lit(chain) == sorted(
        width * at + NAMES[segments].index(name)
        for at, characters in enumerate(digits)
        for character in characters
        for name in alone[character]
    )


@pytest.mark.parametrize(
    ("value", "words"),
    [("é", "cannot show 'é'.*glyphs="), ("\0", "cannot show"), ("ß", "cannot show"), ("ab", "2 d")],
)
def test_an_error_keeps_the_display(value, words):
    chain, display = direct()
    display.print("/")
    with pytest.raises(ValueError, match=words):
        display.print(value)
    display.start()
    assert lit(chain) == [10, 11]


@either
def test_without_a_point(segments):
    chain, display = direct(2, segments=segments, channels=range(2 * segments))
    display.print("! ")
    assert [NAMES[segments][channel] for channel in lit(chain)] == ["b", "c"]
    display.print(11)
    eleven = lit(chain)
    display.print(10.6)
    assert lit(chain) == eleven
    with pytest.raises(ValueError, match="nothing is wired"):
        display.print("1.")
    with pytest.raises(ValueError, match=f"0 to {2**segments - 1}"):
        display.set_digit_raw(0, 1 << segments)


def test_own_glyphs_belong_to_one_display():
    chain, display = direct(2, glyphs={"é": 0x8001, "A": 0x0100})
    display.print("éA")
    assert lit(chain) == [0, 15, 24]
    assert shapes("A", 14)["A"] == {"a", "b", "c", "e", "f", "g1", "g2"}


def test_numpy():
    channels = np.arange(34, dtype=np.uint8) + 40
    chain, display = direct(np.uint8(2), segments=np.uint8(16), channels=channels)
    display.set_digit_raw(np.int8(-1), np.uint32(0x10001))
    assert lit(chain) == [57, 73]


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"segments": 7}, ValueError, "use Segments"),
        ({"segments": "14"}, TypeError, "14 or 16"),
        ({"digits": 0}, ValueError, "digits=0"),
        ({"digits": 6}, ValueError, "chips=6"),
        ({"channels": range(13)}, ValueError, "give 14, 15 or 16"),
        ({"channels": range(19), "segments": 16}, ValueError, "give 16, 17 or 18"),
        ({"channels": range(29), "digits": 2}, ValueError, "give 28, 30 or 32"),
        ({"channels": [0] * 14}, ValueError, "twice"),
        ({"channels": range(66, 81)}, IndexError, "no channel 80"),
        ({"glyphs": {"x": 1 << 16}}, ValueError, "0 to 65535"),
    ],
)
def test_bad_wiring(options, kind, words):
    with pytest.raises(kind, match=words):
        direct(**options)


def test_repr():
    assert repr(direct(2)[1]) == "<Alphanumeric 2 x 14 segments, direct, channels 0-31>"


def test_seven_segments_load_no_letters_and_no_display_loads_a_matrix():
    program = """
import sys
from stp16 import STP16
from stp16.bar import Bar
from stp16.pixels import Pixels
from stp16.segments import Alphanumeric, Segments
from stp16.sim import Chain
leds = STP16(**Chain().pins())
Segments(leds, 2).print("Hi"); Pixels(leds).fill(0); Bar(leds).level = 1
print("stp16.segments.letters" in sys.modules, "stp16.matrix" in sys.modules)
Alphanumeric(leds, 1)
print("stp16.segments.letters" in sys.modules, "stp16.matrix" in sys.modules)
"""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output.splitlines() == ["False False", "True False"]


# The Alpha Clock Five's firmware shifts out three bytes for each digit. These are their LEDs from
# bit 0, the first byte first. Row pin 0 is the rightmost digit, and a low level selects it.
CLOCK_BYTES = ["a1 a2 d1 d2 g1 g2 dp dp2", "m l", "b c e f h j k n"]


class AlphaClockFive:
    def __init__(self, **options):
        chain = Chain(2)
        self.panel = Panel(chain, 32, 5, "pins", active_high=False)
        self.display = Alphanumeric(
            STP16(**chain.pins(), chips=2),
            5,
            segments=16,
            rows=RowPins(self.panel.row_pins()[::-1], active_high=False),
            channels=[16, 17, 0, 1, 18, 19, 2, 3, 20, 21, 4, 5, 6, 9, 8, 7, 22, 23],
            **options,
        )

    def lit(self):
        self.panel.reset_meter()
        self.display.refresh()
        return {
            (4 - row, CLOCK_BYTES[2 - channel // 8].split()[channel % 8])
            for row, times in enumerate(self.panel.lit_ns())
            for channel, ns in enumerate(times)
            if ns
        }


class AlphaNumClick:
    """A chip for each digit, the left one first. The last output of each is not connected."""

    OUTPUTS = "a b c d e f j k g1 g2 n l m h dp unused"

    def __init__(self):
        self.chain = Chain(2)
        self.leds = STP16(**self.chain.pins(), chips=2)
        digit = [0, 1, 2, 3, 4, 5, 8, 9, 13, 6, 7, 11, 12, 10, 14]
        self.display = Alphanumeric(self.leds, 2, channels=digit + [16 + n for n in digit])

    def lit(self):
        return {(channel // 16, self.OUTPUTS.split()[channel % 16]) for channel in lit(self.chain)}


@pytest.mark.parametrize(
    ("make", "digits", "names"),
    [(AlphaClockFive, 5, NAMES[16]), (AlphaNumClick, 2, NAMES[14][:15])],
)
def test_every_led_of_a_real_board_alone(make, digits, names):
    board = make()
    for digit in range(digits):
        for bit, name in enumerate(names):
            board.display.set_digit_raw(digit, 1 << bit)
            assert board.lit() == {(digit, name)}
        board.display.set_digit_raw(digit, 0)


@pytest.mark.parametrize(("make", "segments"), [(AlphaClockFive, 16), (AlphaNumClick, 14)])
def test_text_on_a_real_board(make, segments):
    board = make()
    last = 4 if segments == 16 else 1
    for character, names in shapes(PRINTABLE, segments).items():
        board.display.print(character + "/")
        assert board.lit() == {(last - 1, name) for name in names} | {(last, "k"), (last, "l")}


def test_two_points_make_a_colon_that_takes_no_digit():
    clock = AlphaClockFive(glyphs={":": 3 << 16})
    clock.display.print(",:,.,")
    assert clock.lit() == {(2, "l"), (2, "dp"), (2, "dp2"), (3, "l"), (3, "dp"), (4, "l")}


def test_unused_channels_are_left_alone():
    click = AlphaNumClick()
    click.leds[15] = True
    click.display.print("")
    assert click.lit() == {(0, "unused")}
