"""The examples with the Pico's wirings on the official firmware, with their pauses cut short.

play_image.py is left out: it needs Pillow.
"""

from itertools import groupby

import pytest

from rigs.boards import ROOT, example, make_circuit
from rigs.eye import Eye, drawn, scrolled

pytestmark = pytest.mark.firmware


@pytest.fixture
def watch(pico):
    """Runs a source to its end, which must be dark. Returns the eye and what was printed."""
    pico.attach(None)
    pico.reset()
    pico.put("/wiring.py", (ROOT / f"boards/pico_{pico.family}/wiring.py").read_bytes())

    def watch(source, multiplexed=False, broken=(), chips=4):
        chain, panel = make_circuit(multiplexed, chips)
        for channel in broken:
            chain.break_led(channel)
        eye = Eye(chain, panel)
        pico.attach(chain, panel)
        output = pico.run(source)
        assert not any(map(any, pico.shares(0.01, cpu=False)))
        return eye, output

    yield watch
    pico.attach(None)
    pico.reset()


def narrowed(columns):
    """Emulating PIO is slow, so the examples that use it get less to draw."""
    return f"import wiring; wiring.COLUMNS = {columns}\n"


def test_every_example_is_run():
    names = {path.stem for path in ROOT.glob("examples/*.py")}
    assert {name for name in names if f"test_{name}" not in globals()} == {"play_image"}


def test_blink(watch):
    eye, _ = watch(example("blink", PAUSE=0.01))
    assert [list(shares) for _, shares in eye.exposures if shares] == [[(0, 0)]] * 3


def test_cascade(watch):
    eye, _ = watch(example("cascade", PAUSE=0.001))
    words = [0, 16, 17, 32, 33, 34, 48, 49, 50, 51]
    assert eye.channels(0.0005) == [[channel] for channel in range(64)] + [words]


def test_fade(watch):
    eye, _ = watch(example("fade", STEPS=2, PAUSE=0.05))
    lit_seconds = [sum(s * shares.get((n, n), 0) for s, shares in eye.exposures) for n in (0, 7)]
    assert lit_seconds == pytest.approx([0.05 * (0.218 + 1 + 0.218)] * 2, rel=0.15)


def test_find_faults(watch):
    eye, output = watch(example("find_faults", PAUSE=0.01), broken=(37,))
    assert output.splitlines() == ["Faulty: OUT5 of chip 2", "63 of 64 LEDs are good"]
    assert eye.channels()[-1] == [channel for channel in range(64) if channel != 37]


def test_scrolling_text(watch):
    eye, _ = watch(example("scrolling_text", TEXT="F", SPEED=50))
    assert eye.pictures() == scrolled("F", 8)


def test_dashboard(watch):
    eye, _ = watch(example("dashboard", PAUSE=0.001))
    assert sum(1 << channel for channel in eye.channels()[-1]) == 0x0001_FFFF_3FBF_3F06


def hold(pico, source):
    """Start a source that sleeps for long, and return when it does."""
    pico.start(source.replace("time.sleep", "print('asleep'); time.sleep"))
    pico.wait_for("asleep")
    pico.sleep(0.02)


def test_scoreboard(watch, pico):
    chain, panel = make_circuit(True)
    pico.attach(chain, panel)
    hold(pico, example("scoreboard", SECONDS=61, PAUSE=60))
    rows = [sum(1 << x for x, share in enumerate(row) if share) for row in pico.shares(0.02)]
    lamps = [channel for channel in range(32, 64) if chain.lit_ns()[channel]]
    assert pico.interrupt() == "asleep\n"
    assert rows == [0x100, 0x106, 0x13F, 0x106, 0, 0, 0, 0]  # " 1:01"
    assert lamps == [*range(32, 42), 48]
    assert not any(map(any, pico.shares(0.01, cpu=False)))


def test_annunciator(watch, pico):
    pico.attach(make_circuit(False)[0])
    hold(pico, example("annunciator", STEPS=1, PAUSE=60))
    shares = pico.shares(0.1)
    assert pico.interrupt() == "asleep\n"
    still = [((lamp + 1) / 64) ** 2.2 for lamp in range(3, 64)]
    lamps = [share / shares[63] for share in shares]
    assert (sorted(lamps[:2]), lamps[3:]) == (
        [0, pytest.approx(1, abs=0.02)],
        pytest.approx(still, abs=0.02),
    )
    assert not any(pico.shares(0.01, cpu=False))


def test_selftest(watch):
    quick = "import stp16.selftest; stp16.selftest._STEP_MS = (5, 5)\n"
    eye, output = watch(quick + example("selftest"), broken=(40,))
    assert eye.channels(0.004)[:63] == [[channel] for channel in range(64) if channel != 40]
    assert "4 counted" in output
    assert "1 of 64 faulty: 40" in output


def test_multiplexed_scroller(watch):
    source = example("multiplexed_scroller", TEXT="!", SPEED=50)
    eye, output = watch(narrowed(4) + source, True)
    assert output == ""  # start() found its engine
    assert eye.pictures() == scrolled("!", 4)


def test_watch_sign(watch):
    eye, output = watch(narrowed(4) + example("watch_sign", TEXT="!", SPEED=50), True, broken=(2,))
    assert output.splitlines() == [f"The LED at x=2, y={y} has failed" for y in range(8)]
    showing = [{(x, y) for x, y in picture if x != 2} for picture in scrolled("!", 4)]
    text = [picture for picture in showing if picture]
    assert [picture for picture in eye.pictures() if picture in text] == text * 3  # and the checks


def test_clock_and_ticker(watch):
    eye, output = watch(example("clock_and_ticker", MESSAGES=("ü", "2°")), True)
    assert output == ""
    pictures = eye.pictures()
    assert all(any(x < 23 for x, _ in picture) for picture in pictures[1:])  # the clock
    texts = ({(x - 23, y) for x, y in picture if x >= 23} for picture in pictures)
    moving = [text for text, _ in groupby(filter(None, texts))]
    assert moving == scrolled("ü", 9) + scrolled("2°", 9)


def test_rainbow(watch):
    """On the mono panel of the wiring, column 3x + n is colour n of pixel x."""
    eye, output = watch(example("rainbow", FRAMES=1, TEXT="|"), True)
    assert output == ""
    scans = [shares for _, shares in eye.exposures if shares]
    rainbow, word = scans[1], scans[-2]
    parts = [rainbow.get((3 * x + n, y), 0) for x, y in [(0, 0), (0, 4), (2, 7)] for n in range(3)]
    assert [part / parts[0] for part in parts] == pytest.approx(
        [1, 0, 0, 0, 0.8, 0, 0, 0, 0.6], abs=0.02
    )
    red = min(word)[0]  # a slow step can carry the text past the last column
    assert red % 3 == 0
    assert set(word) == {(red + n, y) for n in (0, 1) for y in range(8)}


def test_greyscale_wave(watch):
    eye, output = watch(narrowed(17) + example("greyscale_wave", FRAMES=1, PAUSE=0.01), True)
    assert output == ""
    shares = [shares for _, shares in eye.exposures if shares][1]
    rising = [shares.get((x, 0), 0) for x in range(17)]
    assert rising[0] == 0
    assert rising == sorted(rising)
    assert len(set(rising)) >= 15


def test_asyncio_refresh(watch, pico):
    if pico.family == "circuitpython":
        pytest.skip("asyncio is a library there, not part of the firmware")
    eye, _ = watch(example("asyncio_refresh", PAUSE=0.03), True)
    assert eye.pictures() == [drawn(digit, 1, 32) for digit in "321"]


def test_the_standalone_example(watch, pico):
    source = example(f"standalone/pico_{pico.family}").replace("sleep(0.1)", "sleep(0.001)")
    eye, _ = watch(source, chips=1)
    assert eye.channels() == [list(range(count)) for count in range(1, 17)]
