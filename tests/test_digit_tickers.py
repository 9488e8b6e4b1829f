"""Moving text on digits. matrix/test_ticker.py has the controls and the timing that they share."""

import subprocess
import sys

import pytest

from rigs.eye import Eye
from stp16 import STP16, Alphanumeric, RowPins, Segments
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

pytestmark = pytest.mark.sampled(3)

either = pytest.mark.parametrize("kind", [Segments, Alphanumeric])
direct_or_scanned = pytest.mark.parametrize("rows", [None, "pins"])


class Bench:
    """Three digits, which are the rows of a panel."""

    def __init__(self, kind=Segments, rows=None, board_class=MicroPythonBoard, **options):
        self.chain = Chain(3)
        self.board = board_class(self.chain)
        self.panel = Panel(self.chain, 8 if kind is Segments else 16, 3, rows, active_high=False)
        self.leds = STP16(**self.board.pins(), chips=3)
        rows = rows and RowPins(self.panel.row_pins(self.board), active_high=False)
        self.display = kind(self.leds, 3, rows=rows, **options)

    def seen(self):
        self.chain.sleep(2e-6)
        self.panel.reset_meter()
        self.display.refresh()
        self.chain.sleep(1e-6)
        grid = enumerate(self.panel.lit_ns())
        return {(x, y) for y, row in grid for x, ns in enumerate(row) if ns}

    def printed(self, *texts):
        return [self.display.print(text) or self.seen() for text in texts]

    def steps(self, ticker):
        """What shows in the middle of each quarter of a second, until the text has left."""
        pictures, began = [], self.chain.clock.ns
        ticker.update()
        while True:
            self.chain.clock.advance_to(began + (2 * len(pictures) + 1) * 125_000_000)
            if not ticker.update():
                return pictures
            pictures.append(self.seen())


@either
@direct_or_scanned
def test_the_text_enters_at_the_right_and_a_point_travels_with_its_digit(kind, rows):
    b = Bench(kind, rows)
    expected = b.printed("2", "21.", "21.5", "1.5V", "5V ", "V  ", "")
    b.display.print(888)
    assert b.steps(b.display.ticker(b"21.5V\r\n")) == expected
    assert b.seen() == set()


@either
@direct_or_scanned
@pytest.mark.parametrize("board_class", [MicroPythonBoard, CircuitPythonBoard])
def test_scroll_shows_every_step_keeps_its_speed_and_ends_dark(kind, rows, board_class):
    b = Bench(kind, rows, board_class)
    expected = b.printed("O", "OK", "OK ", "K  ")
    b.display.print("")
    b.leds.auto_write = False  # as on a matrix, moving text does not wait for the driver's show()
    eye, began = Eye(b.chain, b.panel), b.chain.clock.ns
    b.display.scroll("OK", speed=10)
    assert (b.chain.clock.ns - began) / 1e9 == pytest.approx(0.5, rel=0.03)
    assert eye.pictures(0.05) == expected
    assert b.seen() == set()


def test_a_late_update_skips_ahead_and_a_new_text_follows():
    b = Bench()
    early, late, cut_in = b.printed("123", "9", "E")
    ticker = b.display.ticker(123, speed=10, repeat=True)
    ticker.update()
    b.chain.sleep(0.6 * 1000 + 0.25)  # a thousand laps
    assert ticker.update() and b.seen() == early
    ticker.text = "9"
    b.chain.sleep(0.4)
    assert ticker.update() and b.seen() == late
    ticker.restart("Err")
    assert ticker.update() and b.seen() == cut_in
    assert (ticker.text, ticker.speed, ticker.repeat) == ("Err", 10, True)


def test_nothing_is_sent_until_the_text_moves():
    b = Bench()
    ticker = b.display.ticker("Hi")
    ticker.update()
    clocks = b.chain.clocks
    b.chain.sleep(0.24)
    assert ticker.update() and b.chain.clocks == clocks


def test_a_running_scan_shows_the_ticker_beside_a_steady_led():
    b = Bench(rows="pins", steady=[20])
    b.leds[20] = True
    b.display.start()
    b.display.scroll("-", speed=20)
    assert all(row[6] for row in b.panel.lit_ns())
    assert b.display.engine == "timer" and b.chain.shares(0.02)[20] > 0.8
    b.display.ticker("-").update()
    b.chain.sleep(0.02)
    assert [row[6] > 0.2 for row in b.panel.shares(0.05)] == [False, False, True]


@pytest.mark.parametrize(("order", "shown"), [("abcdefg.", "1.2"), ("abcdefg", "1 2")])
def test_a_colon_with_its_own_channel_cannot_travel(order, shown):
    b = Bench(order=order, colon=40)
    (expected,) = b.printed(shown)
    b.display.print("8:8")
    b.chain.sleep(0.001)
    ticker = b.display.ticker("1:2")
    ticker.update()
    b.chain.reset_meter()
    assert expected in b.steps(ticker)
    assert 40 not in b.chain.lit() and b.chain.lit_ns()[40] < 10_000


@either
def test_a_character_without_a_shape_is_refused_or_with_overflow_a_space(kind):
    b = Bench(kind)
    (before,) = b.printed(42)
    ticker = b.display.ticker("1")
    for call in (b.display.ticker, b.display.scroll, ticker.restart):
        with pytest.raises(ValueError, match="cannot show 'ÿ'"):
            call(b"1\xff2")
    assert (b.seen(), ticker.text) == (before, "1")
    b = Bench(kind, overflow="---")
    assert b.steps(b.display.ticker(b"1\xff2")) == b.steps(b.display.ticker("1 2"))
    assert b.printed(b"1\xff2") == b.printed("---")


@pytest.mark.parametrize(("speed", "error"), [(0, ValueError), ("4", TypeError)])
def test_a_bad_speed_is_told_its_unit(speed, error):
    b = Bench()
    (before,) = b.printed(42)
    for call in (b.display.ticker, b.display.scroll):
        with pytest.raises(error, match="in characters a second"):
            call("Hi", speed=speed)
    assert b.seen() == before


@direct_or_scanned
def test_a_closed_display_is_not_lit_again(rows):
    b = Bench(rows=rows)
    ticker = b.display.ticker("888")
    b.display.deinit()
    for call in (ticker.update, lambda: b.display.ticker("1"), lambda: b.display.scroll("1")):
        with pytest.raises(ValueError, match="deinitialised"):
            call()
    assert not any(b.chain.shares(0.01))


@pytest.mark.parametrize(("rows", "started"), [(None, False), ("pins", False), ("pins", True)])
@pytest.mark.parametrize("ending", ["display.stop", "display.deinit", "leds.deinit"])
def test_a_handler_ends_scroll_dark_whenever_it_comes(rows, started, ending):
    for ms in (20, 20.05, 20.3, 21, 22.2, 25):
        b = Bench(rows=rows)
        if started:
            b.display.start()
        owner, method = ending.split(".")
        end = getattr(getattr(b, owner), method)
        timer = b.board.machine.Timer(-1)
        timer.init(mode=timer.ONE_SHOT, freq=1000 / ms, callback=lambda _, end=end: end())
        began = b.chain.clock.ns
        b.display.scroll("8" * 500, speed=1000)
        assert (b.chain.clock.ns - began) / 1e6 < ms + 30
        b.chain.sleep(0.001)
        assert not any(map(any, b.panel.shares(0.02))), ms


def test_a_step_costs_the_same_for_a_text_of_any_length():
    def lines_run(text):
        b = Bench()
        ticker = b.display.ticker(text)
        ticker.update()
        b.chain.sleep(2.1)
        lines, tracer = [], sys.gettrace()

        def count(frame, *event):
            if "/sim/" not in frame.f_code.co_filename:
                lines.append(event)
            return count

        sys.settrace(count)
        ticker.update()
        sys.settrace(tracer)
        return len(lines)

    assert lines_run("12.5 " * 2000) == lines_run("12.5 " * 4) > 20


def test_digits_load_no_font_and_a_ticker_only_when_asked():
    program = """if True:
        import sys
        from stp16 import STP16, Alphanumeric, RowPins, Segments
        from stp16.sim import Chain
        def loaded():
            print(*sorted(name[11:] for name in sys.modules if name.startswith("stp16.text.")))
        chain = Chain()
        leds = STP16(**chain.pins())
        Alphanumeric(leds, 1).print(b"A\\r\\n")
        loaded()
        Alphanumeric(leds, 1).ticker("Hi").update()
        loaded()
        Segments(leds, 1, rows=RowPins([chain.board.pin(8)])).scroll(b"Hi\\n", speed=100)
        loaded()
    """
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output.splitlines() == ["", "ticker", "scroll ticker"]
