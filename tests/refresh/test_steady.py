"""steady=: other LEDs on the chain of a scanned display."""

import itertools

import pytest

from rigs.bench import Bench, glowing
from rigs.pio import add_pio
from rigs.scans import WIRINGS, on_each_engine, play
from stp16 import (
    Alphanumeric,
    Bar,
    ColorMatrix,
    Matrix,
    Pixels,
    RowChannels,
    RowDecoder,
    RowPins,
    Segments,
    UnsupportedError,
)
from stp16.detection import Detector
from stp16.sim import Panel

pytestmark = pytest.mark.sampled(2)

STEADY = range(16, 32)
either_oe = pytest.mark.parametrize("grounded", [False, True], ids=["OE", "grounded"])


class Product(Bench):
    """An 8x4 matrix on the first chip, with one pixel lit. The second chip is steady."""

    def __init__(self, way, grounded=False, rows="pins", bits=1, before=(), steady=STEADY):
        super().__init__(WIRINGS[way], 2, oe_grounded=grounded, power_up="ones")
        self.way = way
        self.panel = Panel(self.chain, 8, 4, rows)
        if way == "pio":
            add_pio(self.board)
        self.connect()
        for channel in before:
            self.leds[channel] = True
        if rows == "channels":
            self.rows = RowChannels(range(8, 12))
        else:
            self.rows = (RowPins if rows == "pins" else RowDecoder)(self.panel.row_pins(self.board))
        self.matrix = Matrix(self.leds, 8, 4, rows=self.rows, bits=bits, steady=steady)
        self.matrix[2, 1] = 255
        self.matrix.show()

    def run(self, seconds=0.02):
        play(self, seconds)

    def steady_shares(self, seconds=0.02, running=True):
        """After two passes at the slowest rate."""
        wait = self.run if running else self.chain.sleep
        wait(2 / 120)
        start = self.chain.clock.ns
        self.chain.reset_meter()
        self.panel.reset_meter()
        wait(seconds)
        lit_ns = self.chain.lit_ns()
        return {c: lit_ns[c] / (self.chain.clock.ns - start) for c in STEADY if lit_ns[c]}

    def seen(self, running=True):
        """The steady channels and the pixels that light."""
        return list(self.steady_shares(running=running)), glowing(self.panel.lit_ns())


@on_each_engine
@either_oe
@pytest.mark.parametrize("rows", ["pins", "decoder", "channels"])
def test_they_keep_their_state_and_follow_writes(way, grounded, rows):
    b = Product(way, grounded, rows, before=[20])
    assert b.seen(running=False) == ([20], [])
    assert b.seen() == ([20], [(2, 1)])
    b.leds[31] = True
    b.leds[20:22] = [False, True]
    assert b.seen() == ([21, 31], [(2, 1)])
    b.matrix.stop()
    assert b.seen(running=False) == ([21, 31], [])
    b.leds[21] = False
    assert b.seen() == ([31], [(2, 1)])
    b.matrix.deinit()
    assert b.seen(running=False) == ([31], [])


@on_each_engine
@either_oe
@pytest.mark.parametrize("bits", [1, 2])
def test_they_are_lit_in_every_row_and_plane(way, grounded, bits):
    b = Product(way, grounded, bits=bits, before=[17])
    b.matrix.fill(255)
    b.matrix.show()
    b.steady_shares(0.05)
    all_rows = sum(row[0] for row in b.panel.lit_ns())
    assert all_rows <= b.chain.lit_ns()[17] < 1.1 * all_rows


@on_each_engine
@either_oe
def test_they_follow_the_brightness(way, grounded):
    b = Product(way, grounded, before=[17])
    full = b.steady_shares(0.1)[17]
    b.leds.brightness = 0.4
    assert b.steady_shares(0.1)[17] == pytest.approx(0.4 * full, rel=0.15)
    b.leds.brightness = 0
    assert b.seen() == ([], [])
    b.leds.brightness = 1
    assert b.seen() == ([17], [(2, 1)])


def test_they_are_dimmed_by_pwm_while_the_display_is_stopped():
    b = Product("timer", before=[17])
    b.run()
    b.leds.brightness = 0.25
    b.matrix.stop()
    assert b.steady_shares(running=False) == {17: pytest.approx(0.25, abs=0.01)}


@on_each_engine
def test_dimmed_without_pwm_they_wait_for_the_display(way):
    b = Product(way, grounded=True, before=[17])
    b.leds.brightness = 0.5
    b.leds[18] = True
    assert b.seen(running=False) == ([], [])
    assert b.seen() == ([17, 18], [(2, 1)])
    b.matrix.stop()
    b.leds[17] = False
    assert b.seen(running=False) == ([], [])
    assert b.seen() == ([18], [(2, 1)])
    b.leds.deinit()
    assert b.lit() == []


@either_oe
@pytest.mark.parametrize("rows", ["pins", "decoder"])
def test_between_refresh_calls_they_stay_lit_but_never_too_bright(grounded, rows):
    b = Product("polled", grounded, rows, before=[17])
    b.run()
    assert b.steady_shares(running=False) == {17: 1}
    b.leds[18] = True
    assert b.seen(running=False) == ([17, 18], [])
    b.leds.brightness = 0.5
    assert b.seen(running=False) == ([], [])


@on_each_engine
def test_a_write_waits_for_show_and_brings_no_unshown_drawing(way):
    b = Product(way)
    b.run()
    b.leds.auto_write = False
    b.leds[16] = True
    b.matrix.show()
    assert b.seen() == ([], [(2, 1)])
    b.matrix[0, 0] = 1
    b.leds.show()
    assert b.seen() == ([16], [(2, 1)])
    b.leds[17] = True
    b.matrix.stop()
    assert b.seen() == ([16], [(2, 1)])
    b.leds.show()
    assert b.seen()[0] == [16, 17]


@on_each_engine
def test_a_whole_frame_sets_only_the_steady_channels(way):
    b = Product(way, rows="decoder")
    b.run()
    b.leds.fill(True)
    assert b.seen() == (list(STEADY), [(2, 1)])
    b.leds.write([0xFFFF, 1])
    assert (b.seen(), sum(b.leds)) == (([16], [(2, 1)]), 1)
    b.matrix.stop()
    assert b.seen(running=False) == ([16], [])


@on_each_engine
def test_a_whole_frame_that_waits_for_show_lights_no_row_after_stop(way):
    b = Product(way, rows="decoder")
    b.run()
    b.leds.auto_write = False
    b.leds.fill(True)
    b.matrix.stop()
    b.leds.show()
    assert b.seen(running=False) == (list(STEADY), [])


def ctrl_c_at_call(number):
    """A trace function. It leaves out the first call, which no `try` of the library can cover."""
    calls = itertools.count(-1)

    def trace(frame, event, argument):
        if frame.f_globals.get("__name__", "").startswith("stp16.") and next(calls) == number:
            raise KeyboardInterrupt

    return trace


@pytest.mark.parametrize("way", ["polled", "timer"])
@pytest.mark.parametrize("number", range(8))
def test_ctrl_c_in_a_whole_frame_lights_no_row_after_stop(way, number):
    b = Product(way, rows="decoder")
    b.run(0.001)
    assert b.interrupted("leds.fill(True)", ctrl_c_at_call(number))
    b.matrix.stop()
    assert b.seen(running=False)[1] == []


@on_each_engine
@pytest.mark.parametrize("number", range(4))
def test_ctrl_c_as_the_driver_ends_stops_the_scan(way, number):
    b = Product(way, before=[17])
    b.run(0.001)
    assert b.interrupted("leds.deinit()", ctrl_c_at_call(number))
    assert (b.matrix.engine, b.seen(running=False)) == (None, ([], []))


def test_they_do_not_flash_as_the_driver_ends_a_loan():
    b = Product("timer", before=[17])
    Detector(b.leds).enter()
    b.chain.sleep(0.001)
    b.chain.reset_meter()
    b.leds.deinit()
    assert b.chain.lit_ns()[17] == 0


@pytest.mark.parametrize("rows", ["pins", "decoder"])
@either_oe
def test_refresh_ends_their_rest_before_it_switches_a_row(grounded, rows):
    b = Product("polled", grounded, rows, before=[17])
    b.run()
    assert b.lit() == [17]
    lit = []
    for wire in b.panel.row_wires:
        wire.watch(lambda level: lit.extend(b.chain.lit()))
    b.matrix.refresh()
    assert lit == []


@pytest.mark.parametrize("way", ["polled", "timer"])
def test_the_display_that_runs_decides_which_are_steady(way):
    b = Product(way)
    b.run()
    other = Matrix(b.leds, 1, 1, bits=2, channels=[15], steady=[14])
    b.leds[17] = True
    assert b.seen() == ([17], [(2, 1)])
    other.deinit()
    b.matrix.stop()
    Matrix(b.leds, 1, 1, bits=2, channels=[15], steady=[14])
    b.run()
    b.leds[18] = True
    assert b.seen() == ([17, 18], [(2, 1)])


def test_after_the_displays_deinit_detection_covers_the_whole_chain():
    b = Product("timer")
    b.matrix.deinit()
    assert b.leds.detect() == list(range(8))  # no row is on, so the columns read open


@on_each_engine
def test_direct_displays_work_on_them(way):
    b = Product(way)
    b.run()
    Bar(b.leds, channels=range(16, 20)).level = 0.5
    Pixels(b.leds, channels=[20, 21, 22])[0] = 0x00FF00
    small = Matrix(b.leds, 1, 1, channels=[23])
    small.fill(1)
    small.show()
    digit = Segments(b.leds, 1, channels=range(24, 32))
    digit.print(1)
    assert b.seen() == ([16, 17, 21, 23, 25, 26], [(2, 1)])
    b.chain.break_led(23)
    b.chain.break_led(24)
    assert (small.detect(), digit.detect()) == ([(0, 0)], [(0, 0)])
    b.chain.break_led(23, None)
    small.stop()
    digit.deinit()
    assert b.seen() == ([16, 17, 21], [(2, 1)])


@on_each_engine
@pytest.mark.parametrize(
    "code",
    [
        "leds[15] = True",
        "leds[15:17] = [True, True]",
        "bar.level = 1",
        "Pixels(leds, channels=[15, 16, 17])[0] = 0xFFFFFF",
        "Segments(leds, 1, channels=range(15, 23)).print(8)",
        "Matrix(leds, 2, 1, channels=[15, 16]).show()",
    ],
)
def test_any_other_channel_is_refused(way, code):
    b = Product(way)
    bar = Bar(b.leds, channels=[15, 16])
    b.run()
    with pytest.raises(
        UnsupportedError, match=r"channel 15 .* make the display with it in steady="
    ):
        exec(code, globals() | {"leds": b.leds, "bar": bar})
    assert (bar.level, any(b.leds), b.seen()) == (0, False, ([], [(2, 1)]))


def test_without_steady_the_refusal_names_it():
    b = Product("timer", steady=())
    b.run()
    with pytest.raises(UnsupportedError, match=r"running display .* steady="):
        b.leds[20] = True


@on_each_engine
@pytest.mark.parametrize("rows", ["pins", "decoder", "channels"])
def test_each_detect_judges_its_own_leds_while_the_display_runs(way, rows):
    b = Product(way, rows=rows, before=[17])
    b.chain.break_led(30)
    b.panel.break_led(5, 2)
    b.run()
    engine = b.matrix.engine
    assert (b.leds.detect(), b.leds.detect([17]), b.matrix.detect()) == ([30], [], [(5, 2)])
    assert b.matrix.engine == engine
    b.leds[18] = True
    assert b.seen() == ([17, 18], [(2, 1)])
    with pytest.raises(UnsupportedError, match=r"own detect\(\)"):
        b.leds.detect([5, 30])
    assert b.matrix.engine == engine


def test_counting_the_chips_names_a_remedy_that_helps():
    b = Product("timer")
    b.run()
    with pytest.raises(UnsupportedError, match=r"stop\(\) it first$"):
        b.leds.count_chips()


def test_a_detector_keeps_writes_out():
    b = Product("timer", before=[17])
    detector = Detector(b.leds)
    detector.enter()
    with pytest.raises(UnsupportedError, match=r"leave\(\)"):
        b.leds[18] = True
    assert detector.measure() == []
    detector.leave()
    assert b.seen(running=False) == ([17], [])


@pytest.mark.parametrize("scanned", [False, True])
@pytest.mark.parametrize(
    ("make", "draw", "lit"),
    [
        (lambda leds, **more: Matrix(leds, 3, 1, **more), "fill(1)", [1, 3, 4]),
        (lambda leds, **more: ColorMatrix(leds, 1, 1, **more), "fill(True)", [1, 3, 4]),
        (lambda leds, **more: Segments(leds, 1, **more), "print(7)", [1, 3, 4]),
        (lambda leds, **more: Alphanumeric(leds, 1, **more), "set_digit_raw(0, 7)", [1, 3, 4]),
    ],
)
def test_the_default_wiring_skips_them(scanned, make, draw, lit):
    b = Bench()
    rows = RowPins([b.board.pin(8)]) if scanned else None
    display = make(b.connect(), rows=rows, steady=(c for c in (2, 0, 2)))
    eval("display." + draw)
    getattr(display, "show", lambda: None)()
    display.start()
    b.leds[2] = True
    b.chain.sleep(0.02)
    assert [c for c, share in enumerate(b.chain.shares(0.02)) if share] == sorted(lit + [2])


@pytest.mark.parametrize(
    ("code", "error", "message"),
    [
        ("Matrix(leds, 8, 1, rows=rows, steady=5)", TypeError, "steady is not a list"),
        ("Matrix(leds, 8, 1, rows=rows, steady=True)", TypeError, "steady is not a list"),
        ("Matrix(leds, 8, 1, rows=rows, steady='20')", TypeError, "steady is not a list"),
        ("Matrix(leds, 2, 1, rows=rows, channels='12')", TypeError, "channels is not a list"),
        ("Matrix(leds, 8, 1, rows=rows, steady=range(32))", ValueError, "3, or shorten steady=$"),
        ("Matrix(leds, 40, 1, rows=rows, steady=[1])", ValueError, "declare chips=3$"),
        ("Matrix(leds, 8, 1, rows=rows, steady=[32])", IndexError, "declare more chips"),
        ("Matrix(leds, 8, 1, rows=rows, steady=repeat(9))", ValueError, "steady repeats"),
        ("Matrix(leds, 8, 1, rows=rows, steady=range(25))", ValueError, "declare chips=3"),
        ("Matrix(leds, 2, 1, rows=rows, channels=[1, 2], steady=[2])", ValueError, "2 .* out of"),
        ("Matrix(leds, 2, 1, pixel_map=lambda x, y: (0, x), steady=[1])", ValueError, "1 .* out"),
        ("Matrix(leds, 2, 1, rows=RowChannels([9]), steady=[9])", ValueError, "9 .* out of"),
        ("Segments(leds, 1, colon=20, steady=[20])", ValueError, "20 .* out of steady="),
        ("Segments(leds, 1, rows=rows, colon=20, steady=[20])", ValueError, "out of steady="),
    ],
)
def test_a_mistake_changes_nothing(code, error, message):
    b = Bench()
    b.connect()[20] = True
    names = {"leds": b.leds, "rows": RowPins([b.board.pin(8)]), "repeat": itertools.repeat}
    writes = b.count_writes()
    with pytest.raises(error, match=message):
        exec(code, globals() | names)
    assert (writes, b.lit()) == ([], [20])
