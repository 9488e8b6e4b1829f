import re
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

import stp16
from rigs.bench import WIRINGS, Bench
from stp16 import STP16, UnsupportedError
from stp16.matrix import Matrix
from stp16.rows import RowChannels, RowPins
from stp16.selftest import selftest
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

pytestmark = pytest.mark.sampled(2)

PART = "STP16DPS05"
MICROPYTHON = shutil.which("micropython", path=Path(sys.executable).parent)


def driver(chain, board=None, **changes):
    return STP16(**{**(board or chain).pins(), "chips": chain.chips, "part": PART, **changes})


@pytest.fixture
def run_on(capsys):
    def run(target, chain):
        selftest(target)
        assert not any(chain.shares(0.02)), "it must end dark"
        assert not any(chain.detecting)
        story, report = capsys.readouterr().out.split("Paste this into a bug report")
        return story, {line[:13].strip(): line[13:] for line in report.splitlines()[1:]}

    return run


@pytest.mark.parametrize("make_board", [MicroPythonBoard, CircuitPythonBoard])
@pytest.mark.parametrize("first_bit", ["after", "before"])
def test_it_reports_faults_and_the_first_bit(run_on, make_board, first_bit):
    chain = Chain(2, first_bit=first_bit)
    chain.break_led(3, "open")
    chain.break_led(20, "short")
    story, report = run_on(driver(chain, make_board(chain)), chain)
    assert "Chip 0: OUT3." in story and "Chip 1: OUT4." in story
    assert report["stp16"] == stp16.__version__
    assert make_board.__name__.lower().removesuffix("board") in report["platform"]
    assert report["part"] == PART
    assert report["chips"] == "2 declared, 2 counted"
    assert report["detection"] == "2 of 32 faulty: 3, 20"
    assert report["first bit"] == first_bit


@pytest.mark.parametrize("auto_write", [True, False])
def test_the_walk_lights_each_led_alone_and_in_order(run_on, auto_write):
    chain = Chain(2)
    leds = driver(chain, auto_write=auto_write)
    seen = []
    sleep = chain.board.time.sleep
    chain.board.time.sleep = lambda seconds: (sleep(seconds), seen.append(chain.lit()))
    story, _ = run_on(leds, chain)
    assert seen == [[channel] for channel in range(32)]
    assert "All 32 LEDs read good" in story


@pytest.mark.parametrize("volts", [0, 2.05, 5])
def test_a_supply_outside_the_window_is_named(run_on, volts):
    chain = Chain(led_supply=volts)
    story, report = run_on(driver(chain), chain)
    assert "Every channel is faulty: check the LED supply" in story
    assert "at most 2.2 V" in story
    assert report["detection"] == "all 16 faulty"


def test_a_whole_chip_is_named(run_on):
    chain = Chain(2)
    chain.set_temperature(1, 175)
    story, _ = run_on(driver(chain), chain)
    assert "All of chip 1" in story and "Every channel" not in story


@pytest.mark.parametrize(
    ("built", "declared", "chips", "cause"),
    [
        ({}, {"sdo": None}, "not counted", "sdo="),
        ({"oe_grounded": True, "power_up": "zeros"}, {}, "1 counted", "needs OE"),
        ({"part": "STP16CPC26"}, {"part": "STP16CPC26"}, "1 counted", "has no detection"),
        ({}, {"part": None}, "1 counted", "name yours"),
    ],
)
def test_it_walks_without_what_detection_needs(run_on, built, declared, chips, cause):
    chain = Chain(**built)
    leds = driver(chain, **declared)
    walked = []
    chain.board.time.sleep = lambda seconds: (chain.sleep(seconds), walked.extend(chain.lit()))
    _, report = run_on(leds, chain)
    assert walked == list(range(16))
    assert chips in report["chips"]
    assert report["detection"].startswith("skipped") and cause in report["detection"]
    assert report["first bit"] == "not read"


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [("sdo_stuck", 0, "stuck low"), ("sdo_stuck", 1, "stuck high"), ("deaf", {1}, "chip 1 never")],
)
def test_a_wiring_error_is_a_finding(run_on, name, value, cause):
    chain = Chain(2)
    setattr(chain, name, value)
    _, report = run_on(driver(chain), chain)
    assert report["detection"].startswith("failed") and cause in report["detection"]


@pytest.mark.parametrize("real", [1, 7])
def test_a_wrong_length_gets_the_right_one_and_still_ends_dark(run_on, real):
    chain = Chain(real)
    story, report = run_on(driver(chain, chips=2), chain)
    assert "Pass chips=%d" % real in story
    assert report["chips"] == "2 declared, %d counted" % real


WIRES = ("clk", "sdi", "le", "oe", "sdo")
MISTAKES = [*combinations(WIRES, 1), *combinations(WIRES, 2)]
MEASURED = [("clk", "sdi"), ("clk", "le"), ("clk", "oe"), ("sdi", "le"), ("sdi", "oe")]


def advice_on(capsys, chain, pins, mistake, **declared):
    """One wire is open, or two are swapped. Returns the true cause, and those that are named."""
    if len(mistake) == 1:
        pins[mistake[0]] = pins.pop("spare")
        truth = "%s is not connected" % mistake[0].upper()
    else:
        first, second = mistake
        pins[first], pins[second] = pins[second], pins[first]
        truth = "%s and %s are swapped" % (first.upper(), second.upper())
    pins.pop("spare", None)
    selftest(STP16(**pins, **{"chips": chain.chips, "part": PART} | declared))
    chain.violations.clear()  # the chips' rules do not survive such wiring
    story = capsys.readouterr().out
    causes = re.findall(r"^  (?:- |The cause: )(.*?)\.?$", story, re.M)
    assert ("cannot tell these causes apart" in story) == (len(causes) > 1)
    return truth, causes


@pytest.mark.parametrize(
    "make_board", [MicroPythonBoard, pytest.param(CircuitPythonBoard, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("mistake", MISTAKES, ids="-".join)
def test_each_single_mistake_is_named(capsys, make_board, mistake):
    chain = Chain(2, seed=MISTAKES.index(mistake))
    board = make_board(chain)
    truth, causes = advice_on(capsys, chain, board.pins() | {"spare": board.pin(20)}, mistake)
    if mistake in MEASURED:
        assert causes == [truth]
        return
    assert truth in causes
    # What the measurements have cleared is not named.
    assert not {"%s and %s are swapped" % (a.upper(), b.upper()) for a, b in MEASURED} & {*causes}
    data_passes = set(mistake) <= {"le", "oe"}
    assert any("SDO" in cause for cause in causes) != data_passes
    assert not any("supply" in cause for cause in causes)


@pytest.mark.parametrize("declared", [{"part": None}, {"part": "STP16CPC26"}])
@pytest.mark.parametrize("mistake", [("le",), ("oe",), ("le", "oe")], ids="-".join)
def test_without_detection_it_names_what_it_has_not_measured(capsys, mistake, declared):
    chain = Chain()
    pins = chain.pins() | {"spare": chain.board.pin(20)}
    truth, causes = advice_on(capsys, chain, pins, mistake, **declared)
    assert truth in causes and "the LED supply is off" in causes
    assert not any("CLK" in cause for cause in causes)


@pytest.mark.parametrize("wiring", ["mp SPI on rp2", "mp SPI on esp32", "cp SPI"])
def test_a_swap_that_a_bus_hides_stays_on_the_list(capsys, wiring):
    bench = Bench(wiring)
    bench.chain.sdo_stuck = 0
    selftest(bench.connect())
    story = capsys.readouterr().out
    assert "- CLK and LE are swapped" in story and "SDI and LE" not in story


@pytest.mark.slow
@pytest.mark.parametrize("wiring", WIRINGS)
def test_trying_the_pins_leaves_the_driver_working(capsys, wiring):
    bench = Bench(wiring, 1)
    bench.chain.sdo_stuck = 1
    selftest(bench.connect())
    assert "- SDO is not connected" in capsys.readouterr().out
    assert bench.lit() == [] and bench.bus_is_free() and not any(bench.chain.detecting)
    bench.leds[3] = True
    assert bench.lit() == [3]


@pytest.mark.parametrize("part", [None, "STP16CPC26"])
def test_the_advice_to_name_a_part_has_its_caveat(run_on, part):
    chain = Chain()
    story, _ = run_on(driver(chain, part=part), chain)
    assert ("another maker's" in story and "change the output current" in story) == (not part)


def test_the_drivers_test_knows_of_a_displays_source_register(run_on):
    chain = Chain(source_register="far")
    Panel(chain, 3, 2, "channels")
    leds = driver(chain, chips=2)
    Matrix(leds, 3, 2, rows=RowChannels([16, 17]), steady=[8, 9])
    story, report = run_on(leds, chain)
    assert "as declared" in story and report["detection"] == "0 of 2 faulty"


def test_brightness_zero_is_named_and_kept(run_on):
    chain = Chain()
    leds = driver(chain)
    leds.brightness = 0
    _, report = run_on(leds, chain)
    assert report["walk"] == "skipped: brightness is 0"
    assert leds.brightness == 0


def test_a_bus_without_single_clocks(run_on):
    chain = Chain()
    board = CircuitPythonBoard(chain)
    spi = board.busio.SPI(board.pin(2), board.pin(3))
    _, report = run_on(driver(chain, board, spi=spi, clk=None, sdi=None), chain)
    assert report["transport"] == "the caller's SPI at 8000000 Hz; given le, oe, sdo"
    assert "also pass clk=" in report["detection"]


@pytest.mark.parametrize("wiring", ["direct", "pins", "running", "near", "far"])
def test_a_matrix_is_tested_by_pixel(run_on, wiring):
    source = wiring if wiring in ("near", "far") else None
    chain = Chain(source_register=source, first_bit="before")
    leds = driver(chain, chips=2 if source else 1)
    if source:
        panel = Panel(chain, 3, 2, "channels")
        near = source == "near"
        rows = RowChannels([0, 1] if near else [16, 17])
        matrix = Matrix(leds, 3, 2, rows=rows, channels=[8, 9, 10] if near else None)
    elif wiring == "direct":
        panel = Panel(chain, 3, 2)
        matrix = Matrix(leds, 3, 2)
    else:
        panel = Panel(chain, 3, 2, "pins")
        matrix = Matrix(leds, 3, 2, rows=RowPins(panel.row_pins()))
    if wiring == "running":
        matrix.start()
    panel.break_led(1, 0)
    panel.break_led(1, 1)
    panel.reset_meter()
    story, report = run_on(matrix, chain)
    assert "as declared" in story and "All of column 1" in story
    assert report["detection"] == "2 of 6 faulty: (1, 0), (1, 1)"
    walked = [[ns > 50e6 for ns in row] for row in panel.lit_ns()]
    assert walked == [[True, False, True]] * 2
    assert not any(map(any, panel.shares(0.02)))


def test_a_matrix_report(run_on):
    chain = Chain(first_bit="before")
    panel = Panel(chain, 3, 2, "pins")
    leds = driver(chain)
    matrix = Matrix(leds, 3, 2, rows=RowPins(panel.row_pins()))
    for x in range(3):
        panel.break_led(x, 1)
    story, report = run_on(matrix, chain)
    assert "All of row 1" in story and "column" not in story
    assert report["detection"] == "3 of 6 faulty: (0, 1), (1, 1), (2, 1)"
    assert report["first bit"] == "before"

    for unused in range(3, 16):
        chain.break_led(unused)
    story, _ = run_on(leds, chain)
    assert "call that display's own detect()" in story and "Every channel" not in story
    matrix.start()
    with pytest.raises(UnsupportedError, match="running display"):
        selftest(leds)
    assert matrix.engine
    matrix.stop()


def test_ctrl_c_in_the_walk_ends_dark():
    chain = Chain()
    leds = driver(chain)

    def interrupt(seconds):
        chain.sleep(seconds)
        assert chain.lit()
        raise KeyboardInterrupt

    chain.board.time.sleep = interrupt
    with pytest.raises(KeyboardInterrupt):
        selftest(leds)
    assert not any(chain.shares(0.01))


def test_it_refuses_what_is_not_a_live_driver():
    with pytest.raises(TypeError, match="pass an STP16"):
        selftest("leds")
    leds = driver(Chain())
    leds.deinit()
    with pytest.raises(ValueError, match="deinitialised"):
        selftest(leds)


@pytest.mark.skipif(not MICROPYTHON, reason="MicroPython's Unix port has no wheel for this machine")
def test_the_same_words_on_micropython(capsys):
    program = """
from stp16 import STP16
from stp16.selftest import selftest
from stp16.sim import Chain
chain = Chain(3)
chain.break_led(40)
selftest(STP16(chips=3, part="STP16DPS05", **chain.pins()))
"""
    exec(program, {})
    expected = capsys.readouterr().out
    assert "Chip 2: OUT8." in expected
    result = subprocess.run(
        [MICROPYTHON, "-c", program],
        cwd=Path(stp16.__file__).parents[1],
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert result.stdout == expected, result.stderr
