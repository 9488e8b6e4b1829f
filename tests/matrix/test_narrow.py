"""The narrow font, in which a clock fits 32 pixels."""

# ruff: noqa: RUF001

import subprocess
import sys

import pytest

from rigs.bench import matrix_bench
from rigs.eye import Eye, seen
from rigs.micropython import run_wasm
from stp16 import STP16, Matrix
from stp16.sim import Chain

CHARACTERS = "".join(map(chr, range(32, 127))) + "°"
CLOCK = """
    ###.###...###.###...###.###
    ..#.#.#...#.#.#.#...#.#.#.#
    ..#.#.#.#.#.#.#.#.#.#.#.#.#
    ###.#.#...#.#.#.#...#.#.#.#
    #...#.#.#.#.#.#.#.#.#.#.#.#
    #...#.#...#.#.#.#...#.#.#.#
    ###.###...###.###...###.###
"""


def art(rows):
    return {(x, y) for y, row in enumerate(rows.split()) for x, on in enumerate(row) if on == "#"}


@pytest.fixture(scope="module")
def picture():
    matrix = Matrix(STP16(**Chain(16).pins(), chips=16), 32, 8)

    def picture(text, font="narrow"):
        matrix.fill(0)
        width = matrix.text(text, font=font)
        assert width == matrix.text_width(text, font=font)
        return width, frozenset((x, y) for x in range(32) for y in range(8) if matrix[x, y])

    return picture


def test_a_clock_fits_and_only_its_colons_blink():
    b = matrix_bench(None, width=32, height=8)
    assert b.matrix.text("20:00:00", font="narrow") == 27
    b.matrix.show()
    assert seen(b) == art(CLOCK)
    b.matrix.fill(0)
    assert b.matrix.text("20 00 00", font="narrow") == 27
    b.matrix.show()
    assert seen(b) == art(CLOCK) - {(8, 2), (8, 4), (18, 2), (18, 4)}


def test_the_digits_are_equally_wide(picture):
    assert {picture(digit)[0] for digit in "0123456789"} == {3}


def test_every_character_has_a_glyph_of_its_own_that_fills_its_width(picture):
    glyphs = [picture(character) for character in CHARACTERS + "Ж"]
    assert len({lit for _, lit in glyphs}) == len(glyphs)
    for width, lit in glyphs[1:]:
        assert (min(lit)[0], max(lit)[0]) == (0, width - 1)


def test_no_glyph_is_wider_than_in_the_usual_font(picture):
    assert [each for each in CHARACTERS if picture(each)[0] > picture(each, None)[0]] == []


@pytest.mark.parametrize(
    ("given", "plain"),
    [("Grüße", "Grusse"), ("−5\xa0℃", "-5 °C"), (b"21\xc2\xb0\r\n", "21°"), ("€😀", "\x7f\x7f")],
)
def test_other_characters_follow_the_rules_of_every_font(picture, given, plain):
    assert picture(given) == picture(plain)


def test_it_moves():
    b = matrix_bench(None, width=32, height=8)
    eye = Eye(b.chain, b.panel)
    b.matrix.scroll("20:00:00", font="narrow", speed=20)
    assert art(CLOCK) in eye.pictures(0.01)
    ticker = b.matrix.ticker("20:00:00", font="narrow", speed=10)
    ticker.update()
    b.chain.sleep(3.15)
    ticker.update()
    assert seen(b) == art(CLOCK)


@pytest.mark.parametrize("name", ["wide", "", "sans.bdf", b"narrow"])
def test_another_name_is_told_the_right_one(picture, name):
    with pytest.raises(TypeError, match='is not a font: pass "narrow"'):
        picture("1", name)


def test_it_loads_only_when_named_and_micropython_draws_the_same():
    program = f"""
import sys
from stp16 import STP16, Matrix
from stp16.sim import Chain
matrix = Matrix(STP16(**Chain(4).pins(), chips=4), 8, 8)
matrix.text("1")
assert "stp16.text.narrow" not in sys.modules
for character in {CHARACTERS!a}:
    matrix.fill(0)
    print(matrix.text(character, font="NARROW".lower()), matrix.buffer.hex())
assert "stp16.text.latin1" not in sys.modules and "stp16.text.other_fonts" not in sys.modules
"""
    here = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert run_wasm(program) == here
