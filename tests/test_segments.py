import runpy
import string
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageChops

from rigs.boards import ROOT
from stp16 import STP16, UnsupportedError
from stp16.matrix import Matrix
from stp16.rows import RowChannels, RowDecoder, RowPins
from stp16.segments import Segments
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

pytestmark = pytest.mark.sampled(4)

# a is the top, then clockwise; g is the middle.
DIGITS = "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg"
SHAPES = dict(zip("0123456789", DIGITS.split())) | {" ": "", "-": "g"}
LETTERS = {
    "Aa": "abcefg", "Bb": "cdefg", "C": "adef", "c": "deg", "Dd": "bcdeg", "Ee": "adefg",
    "Ff": "aefg", "Gg": "acdef", "H": "bcefg", "h": "cefg", "I": "ef", "i": "e", "Jj": "bcde",
    "Ll": "def", "Nn": "ceg", "O": "abcdef", "o": "cdeg", "Pp": "abefg", "Qq": "abcfg",
    "Rr": "eg", "Ss": "acdfg", "Tt": "defg", "U": "bcdef", "u": "cde", "Yy": "bcdfg",
    "_": "d", "=": "dg", "°": "abfg", "%": "beg",
    "Kk": "acefg", "Mm": "aceg", "Vv": "bcdef", "Ww": "bdfg", "Xx": "bcefg", "Zz": "abdeg",
}  # fmt: skip


def direct(digits=4, chips=2, **options):
    chain = Chain(chips)
    leds = STP16(**chain.pins(), chips=chips)
    return chain, leds, Segments(leds, digits, **options)


def lit(chain):
    chain.sleep(0.001)
    return chain.lit()


def segments(chain, digit=0):
    return "".join("abcdefg"[c - 8 * digit] for c in lit(chain) if 0 <= c - 8 * digit < 7)


def read(chain, digits=4):
    names = {shape: name for name, shape in SHAPES.items()}
    return "".join(
        names[segments(chain, digit)] + "." * (8 * digit + 7 in lit(chain))
        for digit in range(digits)
    )


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0, "   0"), (1234, "1234"), (5678, "5678"), (-999, "-999"), (True, "   1"),
        (3.14159, "3.142"), (21.5, " 21.5"), (2.0, "  2.0"), (0.05, " 0.05"),
        (9.9996, " 10.0"), (999.96, "1000"), (9999.4, "9999"), (1234.5, "1235"),
        (-1.2345, "-1.23"), (-99.96, "-100"), (-0.001, "  0.0"), (-0.006, "-0.01"),
        (-0.0, "  0.0"), (1e-30, "  0.0"), (0.1 + 0.2, "  0.3"), (Decimal("1.25"), " 1.25"),
        ("12:34", "12.34"), ("9:05", " 9.05"), ("1.2.3.4.", "1.2.3.4."), (".5", "   .5"),
        (np.int8(-128), "-128"), (np.True_, "   1"), (np.float32(21.5), " 21.5"),
        (np.array(1.5), "  1.5"), (np.str_("12"), "  12"), ("\u22121\u202f2", "-1 2"),
        ("1..2", " 1. .2"), ("7   ", "7   "), ("", "    "), ("1.50", " 1.50"), (hex(-0x12), " -12"),
        (b"21.5", " 21.5"), (bytearray(b"-3\n"), "  -3"), (memoryview(b"12345")[:2], "  12"),
        ("21.5\r\n", " 21.5"), ("\r\n1234\r\n", "1234"), (b"\r\n", "    "), ("1\r\n2\t", "1 2 "),
        (b"\xef\xbb\xbf\xe2\x88\x925", "  -5"), (b"1\xa02", " 1 2"), (b"0x12\r\n", "  12"),
    ],
)  # fmt: skip
def test_print(value, shown):
    chain, _, display = direct()
    display.print("8.8.8.8.")
    display.print(value)
    assert read(chain) == shown


def test_any_float_is_shown_to_its_last_digit():
    chain, _, display = direct()

    @given(st.floats(-999.49, 9999.49))
    def check(value):
        display.print(value)
        room = 4 - len(str(int(abs(value)))) - (value < 0)
        assert abs(float(read(chain)) - value) <= 0.5001 * 10**-room

    check()


def test_letters():
    assert set(string.ascii_letters) < set("".join(LETTERS))
    chain, _, display = direct(1)
    for forms, shape in LETTERS.items():
        for letter in forms:
            display.print(letter)
            assert segments(chain) == shape, letter


def test_the_manuals_alphabet_is_todays(tmp_path):
    def segments_in(file):  # not the lettering, which changes with Pillow's version
        with Image.open(file) as image:
            red, _, blue = image.convert("RGB").split()
        return ImageChops.subtract(red, blue).point(lambda more: more > 150).tobytes()

    script = runpy.run_path(str(ROOT / "docs/images/alphabet.py"))
    script["draw"](script["record"](), tmp_path / "new.png")
    drawn = segments_in(tmp_path / "new.png")
    assert any(drawn)
    assert drawn == segments_in(ROOT / "docs/images/alphabet.png"), "run alphabet.py beside it"


@pytest.mark.parametrize("text", [hex(0xBCAF), "BCAF", "0XBCAF"])
def test_hex(text):
    chain, _, display = direct()
    display.print(text)
    assert [segments(chain, d) for d in range(4)] == ["cdefg", "adef", "abcefg", "aefg"]


@pytest.mark.parametrize(
    ("value", "kind", "words"),
    [(v, ValueError, "needs 5 digits.* has 4") for v in (10000, -1000, 9999.5, -999.5, "HELLO")]
    + [(float(v), ValueError, "finite") for v in ("nan", "inf", "-inf", "1e30")]
    + [("1" + c, ValueError, "cannot show") for c in "?\0,ß"]
    + [(v, TypeError, "an int, a float or a str") for v in (None, [1], (1, 2))]
    + [(np.ones(n), TypeError, "an int, a float or a str") for n in (1, 2)],
)
def test_an_error_keeps_the_display(value, kind, words):
    chain, leds, display = direct()
    display.print(42)
    with pytest.raises(kind, match=words):
        display.print(value)
    leds.show()
    assert read(chain) == "  42"
    display.start()
    assert read(chain) == "  42"


def test_order_and_channels():
    chain, _, display = direct(2, order=".GFEDCBA", channels=range(23, 7, -1))
    display.print("1.7")
    assert lit(chain) == [8, 9, 10, 17, 18, 23]


def test_without_a_point():
    chain, _, display = direct(2, order="abcdefg")
    display.print(10.6)
    assert lit(chain) == [1, 2, 8, 9]
    with pytest.raises(ValueError, match="nothing is wired"):
        display.print("1.1")


@pytest.mark.parametrize(("colon", "dots"), [(32, [32]), ([40, 33], [33, 40])])
def test_a_colon_of_its_own(colon, dots):
    chain, _, display = direct(chips=3, colon=colon)
    display.print("12:34")
    assert (read(chain), [c for c in lit(chain) if c > 31]) == ("1234", dots)
    display.print("12.34")
    assert (read(chain), [c for c in lit(chain) if c > 31]) == ("12.34", [])


def test_a_direct_display_leaves_other_channels_alone():
    chain, leds, display = direct(1)
    leds[20] = True
    with display:
        display.print(1)
        display.refresh()
        assert lit(chain) == [1, 2, 20]
        display.stop()
        assert lit(chain) == [20]
        display.start()
        assert lit(chain) == [1, 2, 20]
    assert lit(chain) == [20]
    with pytest.raises(ValueError, match="display was deinitialised"):
        display.print(1)
    leds[1] = True
    display.deinit()
    assert lit(chain) == [1, 20]


def test_print_waits_when_the_driver_does():
    chain, leds, display = direct()
    leds.auto_write = False
    display.print(7)
    assert lit(chain) == []
    leds.show()
    assert read(chain) == "   7"


def test_a_running_matrix_keeps_the_chain():
    chain, leds, display = direct()
    with Matrix(leds, 2, 1, bits=2) as matrix:
        matrix.start()
        with pytest.raises(UnsupportedError):
            display.print(8)
    display.start()
    assert lit(chain) == []


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"digits": 5}, ValueError, "chips=3"),
        ({"digits": 0}, ValueError, "digits=0"),
        ({"order": "abcdeff."}, ValueError, "once each"),
        ({"order": list("abcdefg")}, TypeError, "a str"),
        ({"channels": range(8)}, ValueError, "give 32"),
        ({"digits": 1, "channels": [0] * 8}, ValueError, "twice"),
        ({"colon": 7}, ValueError, "twice"),
        ({"colon": 32}, IndexError, "no channel 32"),
        ({"colon": True}, TypeError, "not a channel"),
        ({"glyphs": [1]}, TypeError, "a dict"),
        ({"glyphs": {"ab": 1}}, ValueError, "one character"),
        ({"glyphs": {1: 1}}, TypeError, "one character"),
        ({"glyphs": {"%": 256}}, ValueError, r"glyphs\['%'\]=256.*0 to 255"),
        ({"glyphs": {"%": "abc"}}, TypeError, "whole number"),
        ({"glyphs": {"%": 128}, "order": "abcdefg"}, ValueError, "0 to 127"),
        ({"rows": [1, 2, 3, 4]}, TypeError, "RowPins"),
        ({"rows": RowChannels([8, 9])}, ValueError, "2 row"),
    ],
)
def test_bad_wiring(options, kind, words):
    with pytest.raises(kind, match=words):
        direct(**options)


def multiplexed(kind, board_class=MicroPythonBoard, width=8, **options):
    chain = Chain()
    board = board_class(chain)
    panel = Panel(chain, width, 2, kind, switch_us=3)
    leds = STP16(**board.pins())
    if kind == "channels":
        rows = RowChannels([width, width + 1])
    else:
        rows = (RowPins if kind == "pins" else RowDecoder)(panel.row_pins(board))
    return chain, panel, Segments(leds, 2, rows=rows, **options)


def on_times(panel):
    return {(x, y): ns for y, row in enumerate(panel.lit_ns()) for x, ns in enumerate(row) if ns}


def places(text):
    return {("abcdefg".index(name), y) for y, digit in enumerate(text) for name in SHAPES[digit]}


@pytest.mark.parametrize("kind", ["pins", "decoder", "channels"])
def test_equal_and_unequal_digits_get_the_same_duty(kind):
    chain, panel, display = multiplexed(kind)
    display.start()
    times = []
    for text in ("11", "12"):
        display.print(text)
        chain.sleep(0.05)
        panel.reset_meter()
        chain.sleep(0.5)
        assert set(on_times(panel)) == places(text)
        times += on_times(panel).values()
    assert min(times) > 0.95 * max(times) > 0.1e9
    for _ in range(100):
        chain.sleep(0.00037)
        assert len({y for _, y in panel.lit()}) <= 1
    display.stop()
    chain.sleep(0.001)
    panel.reset_meter()
    chain.sleep(0.1)
    assert on_times(panel) == {}


def test_polled_with_a_colon():
    chain, panel, display = multiplexed("pins", CircuitPythonBoard, 9, colon=8)
    with display:
        display.print("1:7")
        with pytest.raises(ValueError, match="needs 3 digits"):
            display.print(888)
        display.refresh()
        assert set(on_times(panel)) == places("17") | {(8, 0), (8, 1)}
        assert panel.lit() == []
    assert lit(chain) == []


def test_default_segments_skip_the_row_channels():
    chain = Chain()
    panel = Panel(chain, 8, 2, "channels", channels=range(2, 10), row_channels=[0, 1])
    display = Segments(STP16(**chain.pins()), 2, rows=RowChannels([0, 1]))
    display.print(42)
    display.refresh()
    assert set(on_times(panel)) == places("42")


@pytest.mark.parametrize("width", [7, 8, 9, 10])
def test_every_multiplexed_segment_alone(width):
    order = "g.fedcba" if width > 7 else "gfedcba"
    _, panel, display = multiplexed("pins", width=width, order=order, colon=range(8, width))
    for digit in range(2):
        for bit, name in enumerate("abcdefg."[:width]):
            display.set_digit_raw(digit, 1 << bit)
            panel.reset_meter()
            display.refresh()
            assert set(on_times(panel)) == {(order.index(name), digit)}
        display.set_digit_raw(digit, 0)


@pytest.mark.slow
@given(
    st.permutations(range(32)),
    st.permutations("abcdefg."),
    st.lists(st.integers(0, 255), min_size=3, max_size=3),
    st.integers(0, 2**32 - 1),
)
def test_any_wiring_over_whatever_the_frame_held(channels, order, shapes, before):
    chain, leds, display = direct(3, order="".join(order), channels=channels[:24])
    for digit, bits in enumerate(shapes):
        leds.write(before)
        display.set_digit_raw(digit, bits)
    own = [c for n, c in enumerate(channels[:24]) if shapes[n // 8] >> bit_of(order[n % 8]) & 1]
    assert lit(chain) == sorted(own + [c for c in channels[24:] if before >> c & 1])


def bit_of(name):
    return "abcdefg.".index(name)


def test_a_raw_digit_keeps_the_others_and_the_colon():
    chain, _, display = direct(2, colon=20)
    display.print("1:8")
    display.set_digit_raw(-1, 0x81)
    assert lit(chain) == [1, 2, 8, 15, 20]
    display.stop()
    display.start()
    assert lit(chain) == [1, 2, 8, 15, 20]


@pytest.mark.parametrize(
    ("index", "bits", "kind", "words"),
    [
        (4, 1, IndexError, "no digit 4: use 0 to 3"),
        (-5, 1, IndexError, "no digit -5"),
        (1.0, 1, TypeError, "whole number"),
        (0, 256, ValueError, "0 to 255"),
        (0, -1, ValueError, "0 to 255"),
        (0, "a", TypeError, "whole number"),
    ],
)
def test_a_bad_raw_digit_changes_nothing(index, bits, kind, words):
    chain, _, display = direct()
    display.print(42)
    with pytest.raises(kind, match=words):
        display.set_digit_raw(index, bits)
    display.start()
    assert read(chain) == "  42"


def test_own_glyphs_add_and_replace():
    glyphs = {"%": 0x24, "7": 0x27, "K": 0x70, ",": 0x80}
    chain, _, display = direct(glyphs=glyphs)
    display.print("7,1k%")
    assert [segments(chain, digit) for digit in range(4)] == ["abcf", "bc", "efg", "cf"]
    assert 7 in lit(chain)  # a glyph that is only a point takes no digit
    assert len(glyphs) == 4


def test_an_own_glyph_serves_both_cases_in_place_of_a_stand_in():
    chain, _, display = direct(glyphs={"m": 0x54, "W": 0x1C})
    display.print("MmwW")
    assert [segments(chain, digit) for digit in range(4)] == ["ceg", "ceg", "cde", "cde"]


def test_a_line_end_that_has_a_glyph_is_no_line_end():
    chain, _, display = direct(glyphs={"\n": 0x40})
    display.print("\n1\n")
    assert read(chain) == " -1-"


def test_numpy_in_the_wiring():
    channels = np.arange(240, 256, dtype=np.uint8)
    glyphs = {"x": np.uint8(0x81)}
    for colon in (np.int64(3), np.array([3])):
        chain, _, display = direct(np.uint8(2), 16, channels=channels, colon=colon, glyphs=glyphs)
        display.print(":x")
        display.set_digit_raw(np.uint8(0), np.uint8(2))
        assert lit(chain) == [3, 241, 248, 255]


def test_repr():
    with direct(2, channels=range(15, -1, -1), colon=20)[2] as display:
        assert repr(display) == "<Segments 2 x 7 segments, direct, channels 15-0, 20>"
    assert repr(display).endswith("20, deinitialised>")
    assert "multiplexed, channels 0-7>" in repr(multiplexed("pins")[2])


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (Decimal("10.155"), "10.16"), (Fraction(10155, 1000), "10.16"), (Fraction(1, 3), "0.333"),
        (Decimal("-1.005"), "-1.01"), (Decimal("10.154" + "9" * 40), "10.15"),
        (Decimal("1e-999999999"), "  0.0"), (Decimal("-0.001"), "  0.0"), (Decimal(12), " 12.0"),
    ],
)  # fmt: skip
def test_exact_numbers_are_rounded_exactly(value, shown):
    chain, _, display = direct()
    with localcontext() as context:
        context.prec = 2
        display.print(value)
    assert read(chain) == shown


def test_every_half_of_a_decimal_rounds_away_from_zero():
    chain, _, display = direct()
    for thousandths in range(10005, 99990, 370):
        value = Decimal(thousandths) / 1000
        display.print(value)
        assert Decimal(read(chain)) == value.quantize(Decimal("0.01"), ROUND_HALF_UP)


@pytest.mark.parametrize("value", [Decimal("1e999999999"), Decimal("nan"), Fraction(10**400, 3)])
def test_an_exact_number_that_cannot_fit_is_refused(value):
    with pytest.raises(ValueError, match="give a finite number that fits"):
        direct()[2].print(value)
