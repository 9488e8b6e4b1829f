"""The built-in font, and text as people type and paste it."""

# ruff: noqa: RUF001

import hashlib
import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rigs.bench import matrix_bench
from rigs.eye import drawn, pixels, seen
from rigs.inside import ColorCanvas, GreyCanvas, MonoCanvas, resolved
from rigs.micropython import run_wasm
from stp16 import STP16, Matrix
from stp16.sim import Chain

pytestmark = pytest.mark.sampled(3)

ASCII = "".join(map(chr, range(32, 127)))
LATIN1 = "".join(chr(code) for code in range(0xA1, 0x100) if code != 0xAD) + "€"
EXTENDED = "".join(map(chr, range(0x100, 0x180)))
BOX = "\x7f"
PASTED = [
    ("it’s ‘so’ ‚so‘ 5′", "it's 'so' 'so' 5'"),
    ("“so” „so“ 5″", '"so" "so" 5"'),
    ("−5 – a—b ‐ ‑", "-5 - a-b - -"),
    ("5\xa0€ 1\u202f000\u2009m\u3000a\u2003b", "5 € 1 000 m a b"),
    ("\ufeffa\u200bb\xadc\u200e\u202ad\u2060e\ufe0f", "abcde"),
    ("Gru\u0308ße, cafe\u0301 A\u030a c\u0327", "Grüße, café Å ç"),
    ("wait… ﬁne™", "wait... fineTM"),
    ("21℃ 5 μA 3 \u212a • ２１！", "21°C 5 µA 3 K · 21!"),
    ("a\tb\r\nc\nd\r\n", "a b c d"),
    ("é\tb\u2028c\n", "é b c"),
    ("Ж😀\0\x1b\x9f", BOX * 5),
    ("❤\ufe0f👍🏽", BOX * 2),
    ("č c\u030c q\u0301\u0323 \u0301", f"c c {BOX}{BOX}"),
    ("Łódź, İstanbul, Timișoara, Ĳssel", "Lódz, Istanbul, Timisoara, IJssel"),
]


def picture(text):
    canvas = MonoCanvas(500, 8)
    return canvas.text(text, 0, 0, 1, None), bytes(canvas.buffer)


def art(*rows):
    return {(x, y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "#"}


def test_text_on_the_leds():
    b = matrix_bench(None, width=8, height=8)
    assert b.matrix.text("Fj", -1, 0) == 7
    b.matrix.show()
    assert seen(b) == art("###..#", "", ".....#", "##...#", ".....#", ".....#", ".....#", "....#")
    b.matrix.fill(0)
    b.matrix.text("F", 6, -3)
    b.matrix.text(7, 0, 7)
    b.matrix.show()
    assert seen(b) == art("......##", "......#", "......#", "......#", "", "", "", "####")
    b.matrix.fill(0)
    assert b.matrix.text("°ü") == 8
    b.matrix.show()
    assert seen(b) == art(
        ".#..#..#", "#.#", ".#..#..#", "....#..#", "....#..#", "....#..#", ".....###"
    )


def test_ascii_keeps_the_shapes_and_widths_of_1_0():
    width, buffer = picture(ASCII + BOX)
    assert (width, hashlib.sha256(buffer).hexdigest()[:16]) == (434, "74d3ee98332d88d6")


def test_every_character_has_a_glyph_of_its_own():
    characters = ASCII + LATIN1 + BOX
    assert len({picture(character) for character in characters}) == len(characters)
    assert len({frozenset(drawn(character, 0, 9)) for character in characters}) == len(characters)


def test_no_glyph_is_wider_or_narrower_than_it_says():
    for character in ASCII[1:] + LATIN1:
        assert max(x for x, _ in drawn(character, 0, 16)) + 1 == picture(character)[0], character


@pytest.mark.parametrize(("pasted", "clean"), PASTED)
def test_pasted_text_shows_as_what_it_means(pasted, clean):
    assert picture(pasted) == picture(clean)


def test_separate_accents_give_the_same_as_joined_ones():
    for letter in map(chr, range(0xC0, 0x250)):
        if len(apart := unicodedata.normalize("NFD", letter)) == 2:
            assert picture(apart) == picture(letter), letter


# Those that Unicode does not name as one letter with a mark.
NO_MARK = dict(zip("ıĲĳĸŉŊŋŒœſ", "i IJ ij k 'n N n OE oe s".split(), strict=True))  # noqa: SIM905


def test_latin_extended_a_shows_without_its_marks():
    for letter in EXTENDED + "ȘșȚț":
        name = unicodedata.name(letter).split(" WITH ")[0]
        plain = NO_MARK.get(letter) or unicodedata.lookup(name)
        assert plain.isascii()
        assert picture(f"a{letter}b") == picture(f"a{plain}b"), letter


def test_every_kind_of_space_is_a_space():
    spaces = [c for c in map(chr, range(0x3001)) if unicodedata.category(c)[0] == "Z"]
    assert {picture(f"a{space}b") for space in spaces} == {picture("a b")}


def test_half_a_surrogate_pair_is_a_box():
    """It is what a command line in the wrong encoding gives."""
    assert picture("a\udcfc") == picture("a" + BOX)


@pytest.mark.slow
@given(text=st.text(max_size=12) | st.text(ASCII + LATIN1 + EXTENDED) | st.binary() | st.floats())
def test_text_width_is_what_text_returns_and_draws_nothing(text):
    matrix = Matrix(STP16(**Chain().pins()), 4, 4)
    width = matrix.text_width(text)
    assert not any(matrix.buffer)
    assert width == matrix.text(text, -3, 2)


def test_text_width_aligns_text_to_the_right_edge():
    b = matrix_bench(None, width=24, height=8)
    assert b.matrix.text_width("12") == 9
    b.matrix.text("12", b.matrix.width - b.matrix.text_width("12"))
    b.matrix.show()
    assert seen(b) == drawn("12", 15, 24) and max(x for x, _ in seen(b)) == 23


def test_no_text_has_no_width():
    assert picture("") == picture("\u200b") == picture("\n") == (0, bytes(504))


@given(
    kind=st.sampled_from([MonoCanvas, GreyCanvas, ColorCanvas]),
    text=st.text(ASCII + LATIN1, max_size=6),
    size=st.tuples(st.integers(1, 20), st.integers(1, 10)),
    x=st.integers(-20, 22),
    y=st.integers(-10, 12),
    lit=st.booleans(),
)
def test_text_is_clipped_and_leaves_the_rest(kind, text, size, x, y, lit):
    canvas = kind(*size)
    canvas.fill(not lit)
    everything = {(across, down) for across in range(size[0]) for down in range(size[1])}
    ink = {(x + across, y + down) for across, down in drawn(text, 0, 60)} & everything
    assert canvas.text(text, x, y, lit, None) == picture(text)[0]
    assert pixels(canvas) == (ink if lit else everything - ink)


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("Hi", ""),
        ("Grüße, 21°C", "latin1"),
        (b"Hi\r\n", ""),
        ("a\tb", "spelling"),
        ("5\xa0€", "spelling latin1"),
        ("it’s", "spelling stand_ins"),
        ("cafe\u0301", "spelling stand_ins latin1"),
        ("Łza", "spelling stand_ins"),
    ],
)
def test_a_text_loads_only_the_rules_that_it_meets(text, rules):
    code = f"""if True:
        import sys
        from stp16 import STP16, Matrix
        from stp16.sim import Chain
        matrix = Matrix(STP16(**Chain(4).pins(), chips=4), 8, 8)
        print(*sys.modules)
        matrix.text({text!a})
        print(*sys.modules)
    """
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    before, after = (set(line.split()) for line in output.splitlines())
    loaded = {name.removeprefix("stp16.") for name in after - before if "stp16" in name}
    assert loaded == {"text", *(f"text.{name}" for name in f"font plain {rules}".split())}


def test_micropython_and_its_framebuf_draw_the_same():
    program = f"""
from rigs.inside import MonoCanvas, GreyCanvas, ColorCanvas
for text in {[ASCII, LATIN1, EXTENDED[:64], EXTENDED[64:]] + [pasted for pasted, _ in PASTED]!a}:
    canvas = MonoCanvas(560, 8)
    print(canvas.text(text, 0, 0, 1, None), canvas.buffer.hex())
for kind in (MonoCanvas, GreyCanvas, ColorCanvas):
    for ground, value in ((0, True), (True, 0), (7, 1), (0, 254)):
        for x, y in ((-9, 0), (-3, -2), (0, 1), (7, 5), (12, -8), (13, 0), (2, 9)):
            canvas = kind(13, 9)
            canvas.fill(ground)
            canvas.text("Wj\\xbd#", x, y, value, None)
            canvas.put((x, y), value)
            canvas.set((y, x), value)
            print(canvas.buffer.hex())
"""
    here = subprocess.check_output([sys.executable, "-c", resolved(program)], text=True)
    assert run_wasm(program + "assert GreyCanvas(1, 1).frame").splitlines() == here.splitlines()


RECEIVED = ["Grüße\r\n".encode(), bytearray("Grüße".encode()), "Grüße".encode("latin-1")]


@pytest.mark.parametrize("data", RECEIVED)
def test_bytes_show_as_their_text(data):
    assert picture(data) == picture("Grüße")
    program = f"""
from rigs.inside import MonoCanvas
canvas = MonoCanvas(500, 8)
print(canvas.text({data!r}, 0, 0, 1, None), canvas.buffer.hex())
"""
    width, dots = picture("Grüße")
    assert run_wasm(program).split() == [str(width), dots.hex()]


def test_a_view_of_a_receive_buffer_shows_as_its_text():
    assert picture(memoryview(bytearray(b"21.5\r\nold"))[:6]) == picture("21.5")
