"""The fake ESP32's RMT and timers in each release, and the queue, used with no driver."""

import pytest
from test_sim_chain import take_violations

from rigs.bench import pose_as
from stp16.sim import Chain, MicroPythonBoard


def start(release, chip="ESP32"):
    chain = Chain(power_up="ones")
    board = MicroPythonBoard(chain, "esp32")
    pose_as(board, release, chip)
    return chain, board, board.import_module("esp32").RMT


@pytest.mark.parametrize(("platform", "places"), [("esp32", 8), ("rp2", 8), ("esp8266", 4)])
def test_callbacks_wait_through_a_block_and_those_that_do_not_fit_are_lost(platform, places):
    chain = Chain()
    board = MicroPythonBoard(chain, platform)
    calls = []
    timer = board.machine.Timer(0 if platform == "esp32" else -1, period=1, callback=calls.append)
    board.block(0.1)
    assert (calls, chain.clock.ns) == ([], 100_000_000)
    timer.deinit()
    chain.sleep(0.01)
    assert len(calls) == places


@pytest.mark.parametrize("seconds", [-1, float("nan"), float("inf")])
def test_a_block_needs_a_real_time(seconds):
    with pytest.raises(ValueError, match="give 0 or more"):
        MicroPythonBoard(Chain()).block(seconds)


@pytest.mark.parametrize(("release", "idle"), [(26, 1), (27, 0)])
def test_a_pulse_ends_by_itself_but_the_new_driver_idles_low_before_the_first(release, idle):
    chain, board, kind = start(release)
    rmt = kind(0, pin=board.pin(6), clock_div=80, idle_level=True)
    assert chain.oe.level == idle
    rmt.write_pulses((1,), 1)
    assert rmt.wait_done(timeout=10)
    chain.reset_meter()
    rmt.write_pulses((300,), 0)
    assert not rmt.wait_done(timeout=9)  # that is less than a tick
    board.block(1)
    assert (chain.lit_ns()[0], rmt.wait_done()) == (300_000, True)


def test_the_old_driver_spoils_a_channel_that_is_tried_twice():
    _, board, kind = start(26)
    first = kind(0, pin=board.pin(20))
    with pytest.raises(OSError, match="INVALID_STATE"):
        kind(0, pin=board.pin(21))
    with pytest.raises(OSError, match="FAIL"):
        first.write_pulses((1,))
    with pytest.raises(ValueError, match="bitstream"):
        kind(7, pin=board.pin(21))


def test_the_new_driver_hands_out_the_channels_that_there_are():
    _, board, kind = start(27, "ESP32C3")
    first, _ = [kind(0, pin=board.pin(20 + n)) for n in range(2)]
    with pytest.raises(OSError, match="NOT_FOUND"):
        kind(pin=board.pin(22))
    first.deinit()
    assert kind(pin=board.pin(22)).wait_done()


@pytest.mark.parametrize(
    ("chip", "release", "same"),
    [("ESP32C3", 23, False), ("ESP32C3", 24, True), ("ESP32C6", 24, False)],
)
def test_timer_2_is_timer_0_only_on_a_c3_with_1_24(chip, release, same):
    timer = start(release, chip)[1].machine.Timer
    assert (timer(2) is timer(0)) == same


@pytest.mark.parametrize(("release", "ticks"), [(25, 20), (26, 10)])
def test_the_c6s_timers_run_twice_as_fast_before_1_26(release, ticks):
    chain, board, _ = start(release, "ESP32C6")
    calls = []
    board.machine.Timer(0, period=1, callback=calls.append)
    chain.sleep(0.0101)
    assert len(calls) == ticks


@pytest.mark.parametrize(("release", "stops"), [(25, False), (26, True), (28, True), (29, False)])
def test_the_256th_init_stops_another_timer_from_1_26_to_1_28(release, stops):
    chain, board, _ = start(release)
    calls = []
    board.machine.Timer(2, period=1, callback=calls.append)
    for _ in range(256):
        board.machine.Timer(3).init(period=1000)
    chain.sleep(0.01)
    assert (not calls, len(take_violations(chain))) == (stops, stops)


def test_1_29_has_virtual_timers_and_prints_the_mode_the_other_way_round():
    timer = start(29)[1].machine.Timer
    assert timer(-1) is not timer(-1)
    assert (repr(timer(3)), timer(3).value()) == ("Timer(3, mode=PERIODIC, period=0)", 0)
