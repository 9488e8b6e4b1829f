"""pixel_map=, on a simulated panel that is wired the same way."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rigs.bench import Bench, bench, glowing
from rigs.eye import drawn
from rigs.pi import NOT_LINUX, PLAIN, Pi
from rigs.pio import add_pio
from stp16 import STP16, Matrix, Pixels, RowChannels, RowCodes, RowDecoder, RowPins
from stp16.selftest import selftest
from stp16.sim import Chain, Panel

pytestmark = pytest.mark.sampled(2)

HOLES = [(0, 0), (7, 7)]
PLACES = [(x, y) for x in range(8) for y in range(8) if (x, y) not in HOLES]


def one_in_two(x, y):
    """8x8 without two corners. Its lines snake through 32 channels."""
    return None if (x, y) in HOLES else (y % 2, 8 * (y // 2) + (7 - x if y & 2 else x))


def mapped(rows="pins", wiring="mp pins", place=one_in_two, size=(8, 8), chips=2, **options):
    b = Bench(wiring, chips + (rows == "channels"))
    switches = {"row_channels": [16 * chips, 16 * chips + 1]} if rows == "channels" else {}
    b.panel = Panel(b.chain, *size, rows, pixel_map=place, **switches)
    if rows == "channels":
        options["rows"] = RowChannels(switches["row_channels"])
    elif rows:
        options["rows"] = (RowPins if rows == "pins" else RowDecoder)(b.panel.row_pins(b.board))
    b.matrix = Matrix(b.connect(), *size, pixel_map=place, **options)
    return b


def seen(b):
    b.matrix.show()
    b.chain.sleep(2e-6)
    b.panel.reset_meter()
    b.matrix.refresh()
    b.chain.sleep(1e-6)
    return glowing(b.panel.lit_ns())


@pytest.mark.parametrize("rows", ["pins", "decoder", "channels"])
@pytest.mark.parametrize("engine", ["timer", "pio"])
def test_greys_on_each_engine(rows, engine):
    b = mapped(rows, "cp busio" if engine == "pio" else "mp pins", bits=2, gamma=1)
    if engine == "pio":
        add_pio(b.board)
    for x, y in PLACES + HOLES:
        b.matrix[x, y] = 85 * ((x + 2 * y) % 4)
    b.matrix.show()
    b.matrix.start(engine)
    b.chain.sleep(0.005)
    shares = b.panel.shares(0.02 if engine == "pio" else 0.2)
    levels = [3 * shares[y][x] / shares[0][3] for x, y in PLACES]
    assert levels == pytest.approx([(x + 2 * y) % 4 for x, y in PLACES], abs=0.35)


@pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX))
def test_on_a_pis_thread():
    chain = Chain(2)
    panel = Panel(chain, 8, 8, "pins", pixel_map=one_in_two)
    with Pi(4, chain, PLAIN, panel) as pi, STP16(**pi.pins(), chips=2) as leds:
        matrix = Matrix(leds, 8, 8, rows=RowPins(pi.row_pins()[:2]), pixel_map=one_in_two)
        matrix.text("F", 1, 0)
        matrix.show()
        matrix.start("thread")
        pi.sleep(0.02)
        assert set(glowing(pi.shares(0.03))) == drawn("F", 1, 8)


@pytest.mark.parametrize("bits", [1, 2])
@pytest.mark.parametrize(
    ("options", "on_the_panel"),
    [
        ({}, lambda x, y: (x, y)),
        ({"flip_x": True}, lambda x, y: (7 - x, y)),
        ({"flip_y": True}, lambda x, y: (x, 7 - y)),
        ({"rotation": 90}, lambda x, y: (7 - y, x)),
        ({"rotation": 180}, lambda x, y: (7 - x, 7 - y)),
        ({"rotation": 270, "flip_x": True}, lambda x, y: (y, x)),
    ],
)
def test_text_and_faults_follow_rotation_and_flips(bits, options, on_the_panel):
    b = mapped(bits=bits, **options)
    b.matrix.text("F")
    assert set(seen(b)) == {on_the_panel(x, y) for x, y in drawn("F", 0, 8)} - set(HOLES)
    assert b.matrix.detect() == []
    for place in [(5, 2), (1, 7)]:
        b.panel.break_led(*on_the_panel(*place))
    assert b.matrix.detect() == [(1, 7), (5, 2)]


@pytest.mark.slow
@settings(max_examples=40)
@given(st.integers(1, 20), st.integers(1, 4), st.sampled_from([1, 8, 80]), st.randoms())
def test_any_map_shows_any_picture(width, height, run, chance):
    """The channels are shuffled within runs, so that bytes stay together or do not."""
    table = {}
    for y in range(height):
        channels = list(range(24))
        for at in range(0, 24, run):
            channels[at : at + run] = chance.sample(channels[at : at + run], min(run, 24 - at))
        table |= {(x, y): (y, channels[x]) for x in range(width) if not x or chance.random() < 0.9}
    b = mapped(place=lambda x, y: table.get((x, y)), size=(width, height))
    b.matrix.fill(1)  # which sets the spare bits of each line too
    dark = [place for place in table if chance.random() < 0.5]
    for place in dark:
        b.matrix[place] = 0
    assert seen(b) == sorted(set(table) - set(dark))


def test_a_direct_map_leaves_other_channels_alone_and_is_asked_once():
    asked = []

    def ring(x, y):
        asked.append((x, y))
        return None if (x, y) == (1, 1) else np.array([0, 30 - 3 * (3 * y + x)], np.uint8)

    b = bench()
    b.leds[18] = b.leds[29] = True
    matrix = Matrix(b.leds, 3, 3, pixel_map=ring)
    matrix.fill(1)
    matrix[0, 0] = 0
    matrix.show()
    assert b.lit() == [6, 9, 12, 15, 18, 21, 24, 27, 29]
    assert matrix.detect() == []
    matrix.stop()
    assert b.lit() == [18, 29]
    assert sorted(asked) == [(x, y) for x in range(3) for y in range(3)]


def test_numpys_small_numbers_do_not_wrap():
    def place(x, y):
        return np.uint8(y), np.uint8(200 + x)

    b = mapped(place=place, size=(8, 3), chips=13)
    b.matrix[7, 2] = 1
    assert seen(b) == [(7, 2)]


@pytest.mark.parametrize(
    ("rows", "scanned"),
    [(RowPins, 4), (lambda pins: RowCodes(pins, [1, 2, 4]), 3), (RowDecoder, 2)],
)
def test_the_scan_has_the_rows_that_were_given_or_that_a_decoder_needs(rows, scanned):
    b = bench()
    pins = [b.board.pin(8 + n) for n in range(4)]
    matrix = Matrix(b.leds, 8, 8, rows=rows(pins), pixel_map=one_in_two)
    assert f"{scanned} row(s)" in repr(matrix)


def test_pixels_over_a_mapped_matrix():
    b = mapped(bits=2, gamma=1)
    pixels = Pixels(b.matrix, "GRB")
    pixels[5] = (255, 0, 85)
    assert seen(b) == [(4, 2), (5, 2)]
    line = b.panel.lit_ns()[2]
    assert line[4] / line[5] == pytest.approx(3, rel=0.05)


def test_the_self_test_skips_holes_and_names_a_dead_channel(capsys):
    b = mapped(size=(3, 3))
    b.panel.break_led(1, 0)
    b.panel.break_led(1, 1)
    order = []
    b.chain.oe.watch(lambda _: b.chain.sleep(0) or order.extend(b.panel.lit()))
    selftest(b.matrix)
    output = capsys.readouterr().out
    assert "Walking 8 LEDs" in output and "flip_y or pixel_map" in output
    assert "2 of 8 faulty: (1, 0), (1, 1)" in output
    assert "All of channel 1 is faulty" in output and "All of scan row" not in output
    assert list(dict.fromkeys(order))[:6] == [(2, 0), (0, 1), (2, 1), (0, 2), (1, 2), (2, 2)]


def wrong_at_2_1(answer):
    return lambda x, y: answer if (x, y) == (2, 1) else (y, x)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"answer": (0, 1)}, ValueError, r"\(2, 1\) gave row 0, channel 1, which pixel \(1, 0\)"),
        ({"answer": (2, 0)}, IndexError, r"\(2, 1\) gave row 2: use 0 to 1"),
        ({"answer": (-1, 9)}, IndexError, r"\(2, 1\) gave row -1"),
        ({"answer": (4, 0), "rows": RowDecoder}, IndexError, r"\(2, 1\) gave row 4: use 0 to 3"),
        ({"answer": (0, 32)}, IndexError, r"\(2, 1\) gave channel 32: use 0 to 31"),
        ({"answer": (0, -1)}, IndexError, r"\(2, 1\) gave channel -1"),
        ({"answer": 5}, TypeError, r"\(2, 1\) gave 5: return .*\(row, channel\), or None"),
        ({"answer": (1, 2.0)}, TypeError, r"\(2, 1\) gave \(1, 2.0\): return whole numbers"),
        ({"answer": "12"}, TypeError, r"\(2, 1\) gave '12'"),
        ({"answer": ()}, ValueError, r"\(2, 1\) gave \(\)"),
        ({"answer": (1, 2, 3)}, ValueError, r"\(2, 1\) gave \(1, 2, 3\)"),
        ({"rows": lambda _: None}, IndexError, r"\(0, 1\) gave row 1: use 0, or pass rows="),
        ({"rows": lambda _: RowChannels([8, 2])}, ValueError, r"\(2, 0\) .* switches a row"),
        ({"rows": lambda _: RowChannels([8, 8])}, ValueError, "channel 8 is used twice"),
        ({"rows": list}, TypeError, "rows= takes a RowPins"),
        ({"pixel_map": lambda x, y: [(y, 0), (y, 1)][x]}, ValueError, r"\(2, 0\) raised IndexE"),
        ({"pixel_map": lambda x: (0, x)}, TypeError, r"\(0, 0\) .* give a function of x and y"),
        ({"pixel_map": lambda x, y: None}, ValueError, "None for every pixel"),
        ({"pixel_map": [[(0, 0)]]}, TypeError, "not a function: give one"),
        ({"channels": range(3)}, ValueError, "leave out channels="),
        ({"serpentine": True}, ValueError, "leave out serpentine="),
    ],
)
def test_a_mistake_is_refused_before_any_pin_moves(options, error, message):
    b = bench("cp busio")
    b.leds[7] = True
    pins = [b.board.pin(8), b.board.pin(9)]
    options = {"pixel_map": wrong_at_2_1(options.get("answer", (1, 2))), "rows": RowPins} | options
    options.pop("answer", None)
    writes = b.count_writes()
    with pytest.raises(error, match=message) as refusal:
        Matrix(b.leds, 3, 2, **options | {"rows": options["rows"](pins)})
    assert "\n" not in str(refusal.value)
    assert (writes, b.lit()) == ([], [7])
    Matrix(b.leds, 3, 2, rows=RowPins(pins))  # the pins are still free


def test_a_program_without_a_map_or_colour_loads_neither():
    program = """if True:
        import sys
        from stp16 import STP16, Matrix
        from stp16.sim import Chain
        for bits in (1, 4):
            with Matrix(STP16(**Chain().pins(), part="STP16DPS05"), 4, 4, bits=bits) as matrix:
                matrix.text("A"), matrix.show(), matrix.refresh(), matrix.detect()
        print(*sys.modules)
    """
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    ours = [name for name in loaded if name.startswith("stp16.")]
    assert "stp16.matrix.faults" in ours
    assert [name for name in ours if "color" in name or "pixel_map" in name] == []
