"""A channel belongs to the driver or to one display, whatever is done in whatever order."""

import sys
from contextlib import contextmanager, suppress

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from rigs.bench import Bench, glowing
from rigs.inside import events_of
from rigs.pio import add_pio
from rigs.scans import WIRINGS
from stp16 import Matrix, RowChannels, RowDecoder, RowPins, Segments, UnsupportedError
from stp16.sim import Panel

STEADY = range(16, 32)
GREY = [14, 15]  # the channels of a second display, which has no rows


class World(Bench):
    """Both displays stay black, so any light on one of their LEDs has come from the driver."""

    def __init__(self, way, rows):
        super().__init__(WIRINGS[way], 2)
        self.way = way
        self.panel = Panel(self.chain, 8, 4, rows)
        if way == "pio":
            add_pio(self.board)
        self.connect()
        self.rows = RowChannels(range(8, 12))
        if rows != "channels":
            self.rows = (RowPins if rows == "pins" else RowDecoder)(self.panel.row_pins(self.board))
        self.sign = Matrix(self.leds, 8, 4, rows=self.rows, steady=STEADY)
        self.grey = None
        self.on = set()  # the steady channels that should be lit

    def set(self, channel, on):
        self.leds[channel] = on
        self.on = self.on | {channel} if on else self.on - {channel}

    def run(self, display):
        for other in (self.sign, self.grey):
            if other and other is not display:
                other.stop()
        if display:
            display.refresh() if self.way == "polled" else display.start()

    def toggle_grey(self):
        if self.grey:
            self.grey.deinit()
            self.grey = None
        else:
            self.grey = Matrix(self.leds, 2, 1, bits=2, channels=GREY, steady=STEADY)

    def remake_sign(self):
        self.run(None)
        self.sign.deinit()
        self.sign = Matrix(self.leds, 8, 4, rows=self.rows, steady=STEADY)

    def fill(self, on):
        self.leds.fill(on)
        self.on = set(STEADY) if on else set()

    def dim(self):
        """Dimmed, steady channels are dark between two calls of refresh()."""
        self.leds.brightness = 1 if self.way == "polled" else 1.5 - self.leds.brightness

    def poke(self, channel):
        """A display's own channel. While a display runs, that is refused."""
        with suppress(UnsupportedError):
            self.leds[channel] = True

    def detect(self, whose):
        assert whose.detect() == []
        self.panel.reset_meter()

    @contextmanager
    def callback(self, line, channel):
        """Flip a steady channel before so many lines of the library have run."""
        left = [line]

        def trace(frame, event, argument):
            name = frame.f_globals.get("__name__", "")
            if not name.startswith("stp16.") or name.startswith(("stp16.sim", "stp16.ports")):
                return None
            if event == "line" and not events_of(self.chain.clock).in_soft:  # they never nest
                left[0] -= 1
                if left[0] == 0:
                    self.set(channel, channel not in self.on)
            return trace

        before = sys.gettrace()
        sys.settrace(trace)
        try:
            yield left
        finally:
            sys.settrace(before)

    def check(self):
        self.chain.sleep(0.017)
        shares = self.chain.shares(0.009)
        assert {channel for channel in STEADY if shares[channel]} == self.on
        assert glowing(self.panel.lit_ns()) == []
        assert not (self.grey and any(shares[channel] for channel in GREY))


CHANGES = {
    "start": lambda w: w.run(w.sign),
    "start the other": lambda w: w.run(w.grey),
    "stop": lambda w: w.run(None),
    "show": lambda w: w.sign.show(),
    "make or close the other": lambda w: w.toggle_grey(),
    "close and make": lambda w: w.remake_sign(),
    "detect": lambda w: w.detect(w.leds),
    "the display's detect": lambda w: (w.grey and w.grey.stop(), w.detect(w.sign)),
    "dim": lambda w: w.dim(),
    "write": lambda w: w.set(17, 17 not in w.on),
    "poke a column": lambda w: w.poke(2),
    "poke a row": lambda w: w.poke(9),
    "poke the other": lambda w: w.grey and w.poke(GREY[0]),
}
FILLS = {"fill": lambda w: w.fill(True), "clear": lambda w: w.fill(False)}
steps = st.tuples(st.sampled_from([*CHANGES, *FILLS]), st.integers(1, 60) | st.integers(1, 900))


@pytest.mark.sampled(1)
@pytest.mark.parametrize("rows", ["pins", "decoder", "channels"])
@pytest.mark.parametrize("way", ["polled", "timer", pytest.param("pio", marks=pytest.mark.slow)])
@settings(max_examples=15, phases=[Phase.generate])  # shrinking takes minutes
@given(st.lists(steps, min_size=6, max_size=12))
def test_any_sequence_with_callbacks_in_between(way, rows, sequence):
    w = World(way, rows)
    for name, line in sequence:
        if name in FILLS:  # with a callback's write, either could come last
            FILLS[name](w)
        else:
            with w.callback(line, 30):
                CHANGES[name](w)
        w.check()
    w.leds.deinit()
    assert w.lit() == []


@pytest.mark.slow
@pytest.mark.parametrize("way", ["polled", "timer"])
@pytest.mark.parametrize("name", ["start", "stop", "show", "the display's detect", "dim"])
def test_a_callbacks_write_shows_wherever_it_lands(way, name):
    w = World(way, "decoder")
    line, landed = 0, True
    while landed:
        w.run(None if name == "start" else w.sign)
        line += 1 + line // 60
        with w.callback(line, 30) as left:
            CHANGES[name](w)
        landed = left[0] <= 0
        w.check()
    assert line > 2


@pytest.mark.parametrize("rows", ["decoder", "channels"])
@pytest.mark.parametrize("code", ["fill(True)", "write([0xFFFF] * 2)", "write(0xFFFFFFFF)"])
def test_a_lamp_test_beside_a_stopped_display_lights_only_the_steady_channels(rows, code):
    w = World("timer", rows)
    exec("leds." + code, vars(w).copy())
    assert (w.lit(), glowing(w.panel.lit_ns())) == (list(STEADY), [])


def test_a_channel_that_no_display_uses_is_the_drivers_while_none_runs():
    w = World("timer", "decoder")
    w.leds[:16] = [True] * 16
    assert (w.lit(), list(w.leds).index(True)) == (list(range(8, 16)), 8)


def test_a_second_display_comes_and_goes_and_changes_nothing():
    w = World("timer", "pins")
    w.chain.break_led(20)
    Matrix(w.leds, 1, 1, bits=2, channels=[15], steady=[14]).deinit()
    assert w.leds.detect() == [20]


@pytest.mark.parametrize("register", ["near", "far"])
@pytest.mark.parametrize("running", [False, True])
def test_steady_channels_are_judged_beside_a_source_register(register, running):
    b = Bench(chips=2, source_register=register)
    first, rows = (8, range(4)) if register == "near" else (0, range(32, 36))
    Panel(b.chain, 8, 4, "channels", channels=range(first, first + 8), row_channels=rows)
    steady = range(first + 16, first + 32)
    columns = range(first, first + 8)
    matrix = Matrix(b.connect(), 8, 4, rows=RowChannels(rows), channels=columns, steady=steady)
    b.chain.break_led(steady[3])
    if running:
        matrix.start()
    digit = Segments(b.leds, 1, channels=steady[:8])
    assert (b.leds.detect(), digit.detect()) == ([steady[3]], [(0, 3)])
