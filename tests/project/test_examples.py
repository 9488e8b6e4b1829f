"""Every example on every board's wiring, judged by what the simulated LEDs showed."""

import contextlib
import os
import runpy
import subprocess
import sys
import time
from types import SimpleNamespace
from unittest import mock

import pytest
from PIL import Image

from rigs.boards import BOARDS, ROOT, become, example, imports, make_circuit, pin_table
from rigs.eye import Eye, drawn, scrolled
from stp16 import Matrix, Segments

pytestmark = pytest.mark.sampled(1)

on_each_board = pytest.mark.parametrize("board", BOARDS)
with_pillow = pytest.mark.parametrize("board", ["raspberry_pi", "simulator"])
EXAMPLES = sorted(path.stem for path in ROOT.glob("examples/*.py"))


@contextlib.contextmanager
def wired(board, multiplexed):
    """Yields the chain, the panel and the board's wiring module."""
    folder = ROOT / "boards" / board
    if board != "simulator":
        chain, panel = make_circuit(multiplexed)
        with become(board, chain, panel):
            yield chain, panel, SimpleNamespace(**runpy.run_path(folder / "wiring.py"))
        return
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        for owner, name in ((time, "sleep"), (time, "monotonic"), (sys, "stdout")):
            patch.setattr(owner, name, getattr(owner, name))  # the wiring replaces these
        patch.setattr("view.View._draw", lambda *_: None)  # it would reset the panel's meter
        wiring = __import__("wiring")
        del sys.modules["wiring"], sys.modules["view"]
        if multiplexed:
            assert wiring.ROW_PINS
        yield wiring.chain, wiring.view.panel, wiring


def watch(board, name, multiplexed=False, broken=(), **constants):
    """Run an example to its end, which must be dark."""
    with wired(board, multiplexed) as (chain, panel, wiring), imports({"wiring": wiring}):
        for channel in broken:
            chain.break_led(channel)
        eye = Eye(chain, panel)
        sleep = time.sleep

        def sleep_and_look(seconds):
            eye.blink()
            sleep(seconds)
            eye.blink()

        time.sleep = sleep if multiplexed else sleep_and_look
        exec(compile(example(name, **constants), name, "exec"), {"__name__": "__main__"})
        assert not any(chain.shares(0.02))
    return eye


def test_every_example_has_a_test_and_is_listed_in_the_docs():
    page = (ROOT / "docs/wiring.md").read_text("utf-8")
    for name in EXAMPLES:
        assert f"test_{name}" in globals() or (ROOT / f"tests/project/test_{name}.py").exists()
        assert f"examples/{name}.py" in page


@on_each_board
def test_each_wiring_has_the_same_names_and_moves_no_pin(board):
    with wired(board, True) as (chain, _, wiring):
        names = {name for name in vars(wiring) if name.isupper()}
        assert names - {"RGB_ROW_PINS"} == {  # the simulator makes those when they are asked for
            "PINS", "CHIPS", "PART", "ROW_PINS", "ROWS_ACTIVE_HIGH", "COLUMNS", "BITS"
        }  # fmt: skip
        assert (chain.clocks, chain.oe.level) == (0, 1)


@pytest.mark.parametrize(
    ("board", "unfit"),
    [
        ("raspberry_pi", {7, 8, 9}),
        ("esp32", {0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 15, 16, 17, 20, 24, *range(34, 40)}),
    ],
)
def test_no_wiring_uses_an_unfit_pin(board, unfit):
    assert not unfit & {gpio for gpios in pin_table(board).values() for gpio in gpios}


@pytest.mark.parametrize("board", ["pico_micropython", "pico_circuitpython", "feather"])
def test_the_rp2040_wirings_suit_the_pio_engine(board):
    table = pin_table(board)
    for group in (table["clk"] + table["sdi"], table["le"] + table["oe"], table["rows"]):
        assert group == tuple(range(group[0], group[0] + len(group)))


@on_each_board
def test_blink(board):
    pauses = [shares for seconds, shares in watch(board, "blink").exposures if seconds >= 0.5]
    assert pauses == [{(0, 0): pytest.approx(1, abs=0.001)}, {}] * 3


@on_each_board
def test_cascade(board):
    words = [0, 16, 17, 32, 33, 34, 48, 49, 50, 51]
    eye = watch(board, "cascade")
    assert eye.channels(0.01) == [[channel] for channel in range(64)] + [words]


@on_each_board
def test_fade(board):
    steps = [shares for seconds, shares in watch(board, "fade").exposures if seconds >= 0.04]
    levels = [sum(shares.values()) / 64 for shares in steps]
    assert len(levels) == 81
    assert levels[:41] == sorted(set(levels[:41]))
    assert levels[40:] == sorted(set(levels[40:]), reverse=True)
    assert levels[::20] == pytest.approx([0, 0.218, 1, 0.218, 0], abs=0.005)


@on_each_board
def test_find_faults(board, capsys):
    eye = watch(board, "find_faults", broken=(3, 37))
    assert capsys.readouterr().out.splitlines() == [
        "Faulty: OUT3 of chip 0",
        "Faulty: OUT5 of chip 2",
        "62 of 64 LEDs are good",
    ]
    assert eye.channels(1) == [[channel for channel in range(64) if channel not in (3, 37)]]


@on_each_board
def test_scrolling_text(board):
    assert watch(board, "scrolling_text").pictures(0.01) == scrolled("Hello, world", 8)


@on_each_board
def test_dashboard(board):
    pictures = watch(board, "dashboard").channels(0.1)
    words = [sum(1 << channel for channel in picture) for picture in pictures]
    assert words[0] == 0x0002_0000_3FBF_0000  # green, no bar, " 0.0" from the lowest byte up
    assert words[4] == 0x0002_00FF_3FBF_6D00  # green, half, "50.0"
    assert words[8] == 0x0001_FFFF_3FBF_3F06  # red, full, "100.0"


def light_of_each_step(board, name, multiplexed, step, meter, prepare=None, **constants):
    """Run an example, and give what meter(chain, panel) reads from each call of `step` on."""
    readings = []
    with wired(board, multiplexed) as (chain, panel, wiring), imports({"wiring": wiring}):
        if prepare:
            prepare(panel)
        owner, method = step
        original = getattr(owner, method)

        def read_and_step(*arguments):
            readings.append(meter(chain, panel))
            chain.reset_meter()
            panel.reset_meter()
            return original(*arguments)

        with mock.patch.object(owner, method, read_and_step):
            exec(example(name, **constants), {"__name__": "__main__"})
        readings.append(meter(chain, panel))
        assert not any(chain.shares(0.02))
    return readings[1:]


@pytest.mark.slow
@on_each_board
def test_annunciator(board):
    with wired(board, False) as (chain, _, wiring), imports({"wiring": wiring}):
        sleep, scenes = time.sleep, []

        def look(seconds):
            """Before the lamp test and after it."""
            if seconds == 1:
                scenes.append(chain.lit_ns())
                chain.reset_meter()
            sleep(seconds)
            if seconds == 1:
                scenes.append(chain.lit_ns())

        time.sleep = look
        exec(example("annunciator", STEPS=100), {"__name__": "__main__"})
        assert not any(chain.shares(0.02))
    panel, lamp_test = scenes
    still = [((lamp + 1) / 64) ** 2.2 for lamp in range(3, 56)]
    assert [ns / panel[55] * still[-1] for ns in panel[3:56]] == pytest.approx(still, abs=0.06)
    assert [ns / panel[63] for ns in panel[:2]] == pytest.approx([0.5, 0.5], abs=0.15)
    assert 0.1 * panel[63] < panel[2] < 0.45 * panel[63]
    assert min(lamp_test) > 0.7e9


DIGITS = {0: 0x3F, 1: 0x06, 2: 0x5B}


def watch_scoreboard(board, broken=()):
    """For each half second: the lit segments, and each steady channel's light against the most."""

    def meter(chain, panel):
        grid, lamps = panel.lit_ns(), chain.lit_ns()[32:]
        # A step's first pass may still show the step before.
        brightest = max(map(max, grid))
        segments = [sum(1 << x for x, ns in enumerate(row) if ns > brightest / 2) for row in grid]
        return segments, [32 + at for at, ns in enumerate(lamps) if ns > 3 * brightest]

    def prepare(panel):
        for place in broken:
            panel.break_led(*place)

    step = (Segments, "print")
    return light_of_each_step(board, "scoreboard", True, step, meter, prepare, SECONDS=2, PAUSE=0.1)


@on_each_board
def test_scoreboard(board, capsys):
    expected = []
    for seconds, lamps in ((2, [*range(32, 42), 48]), (1, [*range(32, 37), 48]), (0, [49])):
        for colon in (0x100, 0):
            shapes = [0, DIGITS[0], DIGITS[0], DIGITS[seconds]]
            expected.append(([shape | colon for shape in shapes] + [0] * 4, lamps))
    assert watch_scoreboard(board) == expected
    assert "broken" not in capsys.readouterr().out


def test_the_scoreboard_reports_broken_segments(capsys):
    steps = watch_scoreboard("pico_micropython", [(6, 1), *[(8, y) for y in range(4)]])
    assert capsys.readouterr().out == "Segment g of digit 1 is broken\nThe colon is broken\n"
    assert [50 in lamps for _, lamps in steps] == [True] * 6


@on_each_board
def test_selftest(board, capsys):
    eye = watch(board, "selftest", broken=(40,))
    assert eye.channels(0.1) == [[channel] for channel in range(64) if channel != 40]
    report = capsys.readouterr().out
    assert "4 counted" in report
    assert "1 of 64 faulty: 40" in report


@on_each_board
def test_multiplexed_scroller(board):
    eye = watch(board, "multiplexed_scroller", True, TEXT="F", SPEED=100)
    assert eye.pictures() == scrolled("F", 32)


@on_each_board
def test_watch_sign(board, capsys, monkeypatch):
    def scroll_and_break(matrix, text, speed):
        scroll(matrix, text, speed=speed)
        panel.break_led(*next(failures))

    scroll, failures = Matrix.scroll, iter([(3, 1), (3, 1), (30, 7)])
    monkeypatch.setattr(Matrix, "scroll", scroll_and_break)
    with wired(board, True) as (chain, panel, wiring), imports({"wiring": wiring}):
        exec(example("watch_sign", TEXT="F", SPEED=500), {})
        assert not any(chain.shares(0.02))
    assert [line for line in capsys.readouterr().out.splitlines() if "failed" in line] == [
        "The LED at x=3, y=1 has failed",
        "The LED at x=30, y=7 has failed",
    ]


@on_each_board
def test_greyscale_wave(board):
    eye = watch(board, "greyscale_wave", True, FRAMES=3)
    scans = [shares for _, shares in eye.exposures if shares]
    for frame, shares in ((0, scans[1]), (2, scans[-2])):
        for y in (0, 7):
            rising = [shares.get(((step + frame - y) % 32, y), 0) for step in range(17)]
            assert rising[0] == 0
            assert rising == sorted(rising)
            assert len(set(rising)) >= 8


@pytest.mark.slow
@on_each_board
def test_rainbow(board):
    """On the mono panel of the wiring, column 3x + n is colour n of pixel x."""
    with wired(board, board != "simulator") as (chain, panel, wiring), imports({"wiring": wiring}):
        assert len(wiring.RGB_ROW_PINS) == 8
        eye = Eye(chain, wiring.view.panel if board == "simulator" else panel)
        exec(example("rainbow", FRAMES=1, TEXT="|"), {"__name__": "__main__"})
        assert not any(chain.shares(0.02))
    scans = [shares for _, shares in eye.exposures if shares]
    if board != "simulator":
        scans = [
            {(x // 3, y): [scan.get((x - x % 3 + n, y), 0) for n in range(3)] for x, y in scan}
            for scan in scans
        ]
    rainbow, word = scans[1], scans[-2]
    red, green, blue = (rainbow[place] for place in [(0, 0), (0, 4), (2, 7)])
    assert [part / red[0] for part in (*red, *green, *blue)] == pytest.approx(
        [1, 0, 0, 0, 0.8, 0, 0, 0, 0.6], abs=0.1
    )
    assert sorted(word) == [(0, y) for y in range(8)]
    assert word[0, 3][0] > word[0, 3][1] > word[0, 3][2] == 0


@on_each_board
def test_asyncio_refresh(board):
    eye = watch(board, "asyncio_refresh", True, PAUSE=0.03)
    assert eye.pictures() == [drawn(digit, 1, 32) for digit in "321"]


def play(board, path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["play_image.py", str(path)])
    return watch(board, "play_image", True, STILL=0.04)


def block(left, right):
    return {(x, y) for x in range(left, right) for y in range(8)}


@with_pillow
def test_play_image(board, tmp_path, monkeypatch):
    frames = [Image.new("L", (64, 16)) for _ in range(3)]
    for at, frame in enumerate(frames):
        frame.paste(255, (16 * at, 0, 16 * at + 8, 16))
    frames[0].save(tmp_path / "a.gif", save_all=True, append_images=frames[1:], duration=50)
    pictures = play(board, tmp_path / "a.gif", monkeypatch).pictures()
    assert pictures == [block(0, 4), block(8, 12), block(16, 20)]


@pytest.mark.parametrize(
    ("mode", "bright", "dark"),
    [
        ("1", 1, 0),
        ("RGB", "yellow", "black"),
        ("RGBA", "white", (255, 255, 255, 0)),
        ("I;16", 65535, 1000),
    ],
)
def test_a_png_keeps_its_proportions(mode, bright, dark, tmp_path, monkeypatch):
    image = Image.new(mode, (80, 80), dark)
    image.paste(Image.new(mode, (40, 80), bright))
    image.save(tmp_path / "a.png")
    assert play("simulator", tmp_path / "a.png", monkeypatch).pictures() == [block(12, 16)]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("missing.png", "Cannot read .*missing.png: No such file"),
        ("text.png", "text.png is not an image"),
        ("cut.png", "Cannot read .*cut.png: .*truncated"),
        (".", "Cannot read "),
    ],
)
def test_a_bad_image_file_gets_one_line(name, message, tmp_path, monkeypatch):
    (tmp_path / "text.png").write_text("Hello")
    Image.linear_gradient("L").save(tmp_path / "whole.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "whole.png").read_bytes()[:100])
    with pytest.raises(SystemExit, match=message):
        play("simulator", tmp_path / name, monkeypatch)


@pytest.mark.parametrize("board", ["pico_micropython", "pico_circuitpython", "raspberry_pi"])
def test_a_standalone_example_fills_one_chip(board):
    source = example(f"standalone/{board}")
    assert len(source.splitlines()) <= 10
    chain, panel = make_circuit(False, chips=1)
    eye = Eye(chain, panel)
    with become(board, chain):
        exec(source, {})
    assert eye.channels() == [list(range(count)) for count in range(1, 17)]
    assert not any(chain.shares(0.01))


@pytest.mark.parametrize(
    ("name", "constants", "rows"),
    [
        ("blink", {}, ["##. . . . . . . ", ". . . . . . . . "]),
        ("asyncio_refresh", {"PAUSE": 0.3}, [". ######" + ". " * 28, ". . . . ##" + ". " * 27]),
    ],
)
def test_the_simulators_wiring_prints_the_leds(name, constants, rows):
    assert printed_on_the_simulator(name, **constants)[1:3] == rows


def printed_on_the_simulator(name, **constants):
    paths = os.pathsep.join((str(ROOT / "boards/simulator"), str(ROOT)))
    output = subprocess.run(
        [sys.executable, "-c", example(name, **constants)],
        env={**os.environ, "PYTHONPATH": paths, "PYTHONIOENCODING": "ascii", "COLUMNS": "80"},
        capture_output=True,
        text=True,
        check=True,
        timeout=60,
    ).stdout
    return output.replace("@", "#").splitlines()


def test_the_simulators_wiring_draws_steady_leds_under_the_panel():
    lines = printed_on_the_simulator("scoreboard", SECONDS=1, PAUSE=0.3)
    assert lines[9] == "##" * 10 + ". " * 6 + "##" + ". " * 15
