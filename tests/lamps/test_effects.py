"""Blinks and fades follow the clock."""

import pytest

from rigs.inside import Planes
from rigs.lamps import LampBench, every_way

DAY = 86_400


def pattern(b, steps, step, channel=0):
    """Whether the lamp is lit in the middle of each step, as text."""
    start, seen = b.chain.clock.ns, ""
    for n in range(steps):
        b.chain.clock.advance_to(start + (n + 0.5) * step * 1e9)
        b.lamps.update()
        seen += "#" if channel in b.lit() else "."
    return seen


@pytest.mark.parametrize(
    ("code", "seen", "running"),
    [
        ("blink()", "#.#.#.#.", True),
        ("blink(1, 2)", "#..#..#.", True),
        ("blink(2, 2, phase=0.25)", ".##..##.", True),
        ("blink(1, 2, n=2)", "#..#....", False),
        ("blink(n=0)", "........", False),
        ("blink(1, 0)", "########", True),
        ("fade(1, 3)", "########", False),
        ("pulse(4, 2, n=1)", "..###...", False),
        ("blink(n=0, phase=0.75)", "........", False),
    ],
)
def test_a_pattern(code, seen, running):
    b = LampBench("switched")
    exec("lamps[0]." + code, vars(b).copy())
    assert (pattern(b, 8, 1), b.lamps.update()) == (seen, running)


@every_way
def test_a_blink_shows_on_every_engine(way):
    b = LampBench(way)
    b.lamps[0].blink(0.08, 0.08, n=1)
    assert (b.seen(), b.lamps.update()) == ([0], True)
    b.loop(0.04)
    assert b.seen() == []
    b.loop(0.05)
    assert not b.lamps.update()


@pytest.mark.parametrize("pause", [0.002, 0.02])
def test_a_pulse_and_a_fade_take_their_time_however_often_update_is_called(pause):
    b = LampBench("timer", gamma=1)
    b.lamps[0].pulse(0.4, 0.2)
    b.lamps[1] = 0.9
    b.lamps[1].fade(0.3, 0.4)
    seen = []
    for _ in range(3):
        b.loop(0.12, pause)
        seen += b.light(0.06, pause)[:2]
    expected = [0.17 / 0.4, 0.9 - 0.17 * 1.5, 0.37 / 0.4, 0.9 - 0.37 * 1.5, 0.15, 0.3]
    assert (seen, b.lamps[1].value) == (pytest.approx(expected, abs=0.12), 0.3)


def test_a_fade_begins_where_another_effect_has_come_to():
    b = LampBench("switched")
    b.lamps[0].pulse(1, 1)
    b.loop(0.5)
    b.lamps[0].fade(0, 1)
    b.loop(0.5)
    assert b.lamps[0].value == pytest.approx(0.25, abs=0.02)


def test_endless_blinks_of_one_period_are_in_step():
    b = LampBench("switched")
    b.lamps[0].blink(1, 1, phase=0.5)
    b.chain.sleep(0.4)
    b.lamps[1].blink(1, 1)
    b.lamps[2].blink(0.5, 1.5)
    b.lamps[3].blink(1, 1, n=1)  # it starts at once
    b.lamps[1].blink(1, 1)  # as a loop may ask again and again
    b.chain.sleep(0.3)
    seen = []
    for _ in range(4):
        b.lamps.update()
        seen.append(b.lit())
        b.chain.sleep(0.5)
    assert seen == [[1, 3], [0, 3], [0], [1, 2]]


def test_setting_a_value_ends_the_effect():
    b = LampBench("switched")
    for lamp in b.lamps:
        lamp.blink()
    b.lamps[0].on()
    assert pattern(b, 4, 1) == "####"
    b.lamps.fill(0)
    assert (pattern(b, 4, 1), b.lamps.update()) == ("....", False)


@pytest.mark.parametrize("wiring", ["mp pins", "cp busio"])
def test_weeks_of_uptime_and_the_counters_wrap_cause_no_drift(wiring):
    b = LampBench("switched", wiring)
    start = b.chain.clock.ns
    b.lamps[0].blink(0.1255, 0.1245)
    b.lamps[1].blink(DAY, DAY)
    b.lamps[2].blink(n=15 * DAY)
    for day in range(1, 29):
        b.chain.clock.advance_to(start + day * DAY * 1e9 + 0.01e9)
        assert b.lamps.update()
        assert b.lit() == ([0, 2] if day % 2 else [0, 1, 2])
    assert pattern(b, 4, 0.125) == "#.#."
    b.chain.sleep(2 * DAY)
    b.lamps.update()
    assert pattern(b, 2, 1, channel=2) == ".."


@every_way
def test_an_update_in_which_nothing_changes_packs_and_sends_nothing(way, monkeypatch):
    b = LampBench(way)
    b.lamps[0].blink(10, 10)
    monkeypatch.setattr(Planes, "pack", None)
    writes = [] if b.lamps.engine else b.count_writes()
    assert (b.seen(), writes) == ([0], [])


@pytest.mark.parametrize("way", ["switched", "timer", "esp32"])
def test_a_soft_timer_can_update_while_the_program_changes_lamps_and_detects(way):
    b = LampBench(way)
    timer = b.board.machine.Timer(0 if way == "esp32" else -1)
    timer.init(period=1, callback=lambda _: b.lamps.update())
    b.lamps[0].blink(0.002, 0.002, n=20)
    for n in range(20):
        b.lamps[1].pulse(0.01, 0.01)
        b.lamps[1] = n % 2
        b.leds[14] = True
        assert n % 5 or b.lamps.detect() == []
    b.chain.sleep(0.1)
    assert b.lit() == [1, 14]


def test_asking_for_the_same_fade_in_every_turn_of_a_loop_does_no_harm():
    b = LampBench("timer", gamma=1)
    for _ in range(5):
        b.lamps[0].fade(1, 0.2)
        b.loop(0.02)
    assert b.light(0.03)[0] == pytest.approx(0.68, abs=0.12)
    b.loop(0.06)
    b.lamps[0].fade(1, 0.2)
    assert (b.lamps.update(), b.share(0)) == (False, 1)
