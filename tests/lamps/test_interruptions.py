"""Ctrl-C and callbacks, landing at one line after another."""

import sys

import pytest

from rigs.bench import Bench
from rigs.inside import events_of
from rigs.lamps import LampBench
from stp16 import Lamps, UnsupportedError
from stp16.selftest import selftest

ways = pytest.mark.parametrize("way", ["switched", "timer", "polled"])


def ctrl_c(b):
    raise KeyboardInterrupt


def landings(make, code, action):
    """For each line of `code`: a new bench on which it has run, with action(b) before that line."""
    line = 1
    while True:
        b, left = make(), [line]

        def trace(frame, event, argument, b=b, left=left):
            name = frame.f_globals.get("__name__", "")
            if not name.startswith("stp16.") or name.startswith(("stp16.sim", "stp16.ports")):
                return None
            if event == "line" and not events_of(b.chain.clock).in_soft:
                left[0] -= 1
                if left[0] == 0:
                    action(b)
            return trace

        tracer = sys.gettrace()
        sys.settrace(trace)
        try:
            exec(code, vars(b) | {"Lamps": Lamps})
        except KeyboardInterrupt:
            pass
        except ValueError as error:
            assert "deinitialised" in str(error)
        finally:
            sys.settrace(tracer)
        if left[0] > 0:
            assert line > 1
            return
        yield b
        b.chain.violations.clear()  # two have shared the wires
        line += 1 + line // 8


def lit_lamps(way):
    def make():
        b = LampBench(way, before=[15])
        b.lamps.fill(1)
        return b

    return make


@pytest.mark.slow
@pytest.mark.parametrize("way", ["switched", "timer"])
def test_a_driver_that_is_closed_during_detection_stays_closed_and_dark(way):
    for b in landings(lit_lamps(way), "lamps.detect()", lambda b: b.leds.deinit()):
        with pytest.raises(ValueError, match="deinitialised"):
            b.leds[15] = True
        assert (b.lit(), b.chain.detecting) == ([], [False])


@pytest.mark.slow
@ways
@pytest.mark.parametrize("code", ["lamps.detect()", "lamps[0] = 0.5"])
def test_lamps_that_a_callback_closes_stay_dark(way, code):
    for b in landings(lit_lamps(way), code, lambda b: b.lamps.deinit()):
        b.leds[14] = True
        assert b.lit() == [14, 15]


@pytest.mark.sampled(1)
@ways
def test_ctrl_c_in_deinit_leaves_nothing_that_a_second_would_not_end(way):
    for b in landings(lit_lamps(way), "lamps.deinit()", ctrl_c):
        b.lamps.deinit()
        b.leds[0] = True
        assert b.lit() == [0, 15]


@pytest.mark.slow
@pytest.mark.parametrize("wiring", ["mp pins", "cp busio"])
def test_ctrl_c_while_they_are_made_leaves_no_engine(wiring):
    def make():
        b = Bench(wiring, 1)
        b.connect()
        return b

    for b in landings(make, "Lamps(leds)", ctrl_c):
        b.leds[0] = True
        assert b.lit() == [0]


def test_a_callback_may_ask_for_the_engine_while_it_starts():
    def make():
        b = lit_lamps("timer")()
        b.lamps.deinit()
        b.lamps = Lamps(b.leds, channels=[0], bits=2)
        b.lamps[0] = 1
        b.lamps.stop()
        return b

    for b in landings(make, "lamps.start()", lambda b: (b.lamps.engine, b.lamps.update())):
        assert b.seen() == [0, 15]


@ways
def test_a_blink_does_not_show_the_programs_draft(way):
    b = LampBench(way)
    b.leds.auto_write = False
    b.leds[15] = True
    b.lamps[0].blink()
    assert b.seen() == [0]
    b.leds.show()
    assert b.seen() == [0, 15]


def test_a_callbacks_frame_does_not_garble_one_that_is_being_shifted_by_python():
    for write in range(50):
        b = LampBench("switched", "mp look-alikes")
        left = [write]

        def land(b=b, left=left):
            left[0] -= 1
            if left[0] == -1:
                b.lamps[0].on()

        b.board.on_write = land
        b.leds[13] = True
        assert b.lit() == [0, 13]
        b.chain.violations.clear()  # two have shared the wires


def test_other_lamps_and_the_self_test_are_told_who_has_the_channels():
    b = LampBench("timer", channels=None)
    with pytest.raises(UnsupportedError, match=r"deinit\(\) them"):
        selftest(b.leds)
    b.lamps.stop()
    with pytest.raises(ValueError, match="channel 0 belongs to other Lamps"):
        Lamps(b.leds)


def test_lamps_that_are_refused_leave_the_drivers_channels_lit():
    b = Bench(chips=1)
    b.connect()[3] = True
    with pytest.raises(UnsupportedError, match="flicker"):
        Lamps(b.leds, bits=16)
    assert b.lit() == [3]
