import io
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
from PIL import Image, ImageSequence

from rigs.inside import main
from stp16.host import demo, demo_scenes
from stp16.matrix import Matrix

ESCAPE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("LINES", "24")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)


@pytest.fixture
def wall(monkeypatch):
    """The wall clock, faked."""
    clock = SimpleNamespace(now=0.0)
    clock.monotonic = lambda: clock.now
    clock.sleep = lambda seconds: setattr(clock, "now", clock.now + seconds)
    monkeypatch.setattr(demo, "time", clock)
    return clock


def run(*arguments, tty=False, encoding="utf-8", status=0):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="")
    stream.isatty = lambda: tty
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert main(["demo", *map(str, arguments)]) == status
    stream.flush()
    return stream.buffer.getvalue().decode(encoding)


def still(output, number):
    """One character for each LED."""
    lines = output.splitlines()
    at = next(at for at, line in enumerate(lines) if line.startswith("%d/4" % number))
    return [line[::2] for line in lines[at + 1 : at + 9]]


def places(rows, character):
    return {(x, y) for y, row in enumerate(rows) for x, it in enumerate(row) if it == character}


def test_piped_it_prints_four_stills_without_waiting(wall):
    output = run("L", "--fault", "none", encoding="ascii")
    assert "\x1b" not in output and wall.now == 0
    letter = {(14, y) for y in range(7)} | {(x, 6) for x in range(14, 18)}
    assert places(still(output, 1), "@") == letter
    assert places(still(output, 2), "+") == letter
    assert set(still(output, 3)[0]) == set(".:-=+*#@")
    assert still(output, 4) == ["@" * 32] * 8
    assert "no faulty LED" in output


def test_it_draws_the_light_and_not_the_buffer():
    output = run("L", "--fault", "14,3", "--fault", "0, 7, Short to ground", "--fault=31,0,supply")
    lit = places(still(output, 1), "█")
    assert (14, 2) in lit and (14, 3) not in lit and (0, 7) in lit
    assert places(still(output, 4), "X") == {(14, 3), (0, 7), (31, 0)}
    assert "3 faulty LEDs, marked X: (0,7) (14,3) (31,0)" in output


@pytest.mark.sampled(1)
@pytest.mark.parametrize(
    ("typed", "text", "faults"),
    [
        ("Hi there --fault 3,4", "Hi there", ["3,4"]),
        (
            "Hi --fault 3, 4 there --fault 1 , 2, short to ground !",
            "Hi there !",
            ["3,4", "1,2,ground"],
        ),
        ("--fault 3,4,short -5°C - cold", "-5°C - cold", ["3,4,short"]),
        ("--fault none -- --gif", "--gif", ["none"]),
        ("Hi --fault 3,4 5,6", "Hi", ["3,4", "5,6"]),
    ],
)
def test_unquoted_words_give_what_quoted_ones_do(typed, text, faults):
    assert run(*typed.split()) == run(*(f"--fault={fault}" for fault in faults), "--", text)


@pytest.mark.parametrize(
    ("typed", "second", "text"),
    [
        ("3,4 5,6", "open", "Hi"),
        ("3,4, 5,6", "open", "Hi"),
        ("3,4;5,6", "open", "Hi"),
        ("3,4,5,6 there", "open", "Hi there"),
        ("(3,4) (5,6)", "open", "Hi"),
        ("(3, 4), (5, 6, short)", "short", "Hi"),
        ("3, 4 5, 6 short", "short", "Hi"),
        ("3,4,open 5,6,short to ground", "short to ground", "Hi"),
        ("3,4 5,6 1,000 lamps", "open", "Hi 1,000 lamps"),
        ("3,4 5,6 -- 7,1", "open", "Hi 7,1"),
        ("3,4 5,6 --fault None", "open", "Hi"),
    ],
)
def test_one_flag_takes_several_faults(typed, second, text, monkeypatch):
    seen = []

    class Stage:
        def __init__(self, faults):
            seen.append(faults)

        def steps(self, text):
            seen.append(text)
            raise KeyboardInterrupt

    monkeypatch.setattr("stp16.host.demo.Stage", Stage)
    main(["demo", "Hi", "--fault", *typed.split()])
    assert seen == [[(3, 4, "open"), (5, 6, second)], text]


@pytest.mark.slow
def test_it_shows_latin_1_however_the_accents_were_typed():
    def lit(text):
        return places(still(run(text, "--fault", "none"), 1), "█")

    assert lit("ü°") == lit("u\N{COMBINING DIAERESIS}°")
    assert lit("ü°") == lit("ü°".encode().decode("ascii", "surrogateescape"))  # an ASCII locale
    assert lit("ü°") not in (lit("u°"), lit("\N{SNOWMAN}°"), lit("ü\N{SNOWMAN}"))


def test_the_marks_are_the_driver_s_findings(monkeypatch):
    monkeypatch.setattr(Matrix, "detect", lambda matrix: [(9, 1)])
    rows = still(run("--fault", "2,2"), 4)
    assert places(rows, "X") == {(9, 1)} and places(rows, "·") == {(2, 2)}


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["--fault", "3"], "give X,Y"),
        (["--fault", "a,b\nc"], "give X,Y"),
        (["--fault", "3,4,5"], "give X,Y"),
        (["--fault", "32,0"], "0 to 31"),
        (["--fault", "3,4", "40,1"], "0 to 31"),
        (["--fault", "-1,2"], "0 to 31"),
        (["--fault", "0,8"], "0 to 7"),
        (["--fault", "1,1,melted"], "open, short, ground, supply"),
        ([" "], "give something"),
        (["--gif", "Hello"], "end the name in .gif"),
        (["--png", ""], "end the name in .png"),
        (["--vcd", "ok.vcd", "--gif", "missing/a.gif"], "no folder"),
    ],
)
def test_bad_input_gets_one_line_and_no_run(arguments, remedy, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(*arguments, status=2) == ""
    (line,) = capsys.readouterr().err.splitlines()
    assert remedy in line
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_terminal_gets_an_animation_of_under_15_s_for_any_text(wall):
    output = run("Wide é\x1b text " * 10000, tty=True)
    assert 8 < wall.now < 12
    assert output.count("\x1b[9A") > 200 and "\x1b[38;5;" in output
    assert "cut short" in output
    assert output.rindex("\x1b[?25h") > output.rindex("\x1b[?25l")


def test_a_slow_computer_drops_frames(wall, monkeypatch):
    play = demo_scenes.Stage.play
    monkeypatch.setattr(demo_scenes.Stage, "play", lambda *a: (wall.sleep(0.5), play(*a))[1])
    assert "3 faulty LEDs" in run("x" * 500, tty=True)
    assert wall.now < 15


def test_ctrl_c_restores_the_cursor_and_the_colours(wall):
    def interrupt(seconds):
        raise KeyboardInterrupt

    wall.sleep = interrupt
    assert run(tty=True, status=130).endswith("\x1b[0m\x1b[?25h\n")


@pytest.mark.parametrize("columns", [64, 33, 12])
def test_no_color_in_a_narrow_latin_1_terminal(wall, monkeypatch, columns):
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setenv("COLUMNS", str(columns))
    wall.sleep = lambda seconds: setattr(wall, "now", wall.now + 10 * seconds)  # fewer frames
    output = run(tty=True, encoding="latin-1")
    assert "\x1b[9A" in output and not re.search(r"\x1b\[[0-9;]*m", output)
    assert max(map(len, ESCAPE.sub("", output).splitlines())) < columns
    assert len(re.findall("@X|X@\x1b|^X@", output.rpartition("\x1b[9A")[2])) == 3


@pytest.mark.parametrize(("name", "value"), [("TERM", "dumb"), ("LINES", "9")])
def test_a_terminal_that_cannot_animate_gets_stills(wall, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    output = run(tty=True)
    assert output.count("/4 ") == 4 and "\x1b[9A" not in output and wall.now == 0


@pytest.mark.slow
def test_it_writes_its_recordings(tmp_path):
    files = {kind: tmp_path / ("run." + kind) for kind in ("gif", "png", "vcd")}
    run("Hi", *("--%s=%s" % item for item in files.items()))
    with Image.open(files["gif"]) as gif, Image.open(files["png"]) as png:
        durations = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
        assert png.size == (gif.width, 4 * gif.height)
        assert gif.convert("RGB").tobytes() == (
            png.crop((0, 3 * gif.height, *png.size)).convert("RGB").tobytes()
        )
    assert len(durations) > 60 and 6000 < sum(durations) < 15000
    waves = files["vcd"].read_text()
    assert " ROW7 " in waves and waves.count("\n#") > 10000


@pytest.mark.parametrize(
    ("arguments", "remedy"), [([], None), (["--png=a.png"], "[images]"), (["--vcd=a.vcd"], "[vcd]")]
)
def test_without_the_optional_packages(tmp_path, arguments, remedy):
    program = (
        "import sys; sys.modules.update(PIL=None, vcd=None, adafruit_blinka=None);"
        "from stp16.host.cli import main; sys.exit(main())"
    )
    result = subprocess.run(
        [sys.executable, "-c", program, "demo", *arguments], cwd=tmp_path, capture_output=True
    )
    if remedy:
        assert (result.returncode, result.stdout) == (2, b"")
        assert remedy.encode() in result.stderr and result.stderr.count(b"\n") == 1
    else:
        assert (result.returncode, result.stderr) == (0, b"")
        assert b"3 faulty LEDs" in result.stdout
