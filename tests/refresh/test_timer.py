"""The timer engine beside other timers, and when its ticks stop."""

import pytest

from rigs.bench import glowing, matrix_bench, pose_as
from rigs.inside import events_of
from stp16 import STP16, Matrix, RowPins, UnsupportedError

pytestmark = pytest.mark.sampled(3)

PLATFORMS = ["rp2", "esp32", "esp32c3", "stm32", "esp8266", "samd"]
on_each_port = pytest.mark.parametrize("platform", PLATFORMS)
COLUMN = [(2, y) for y in range(4)]


def ready(platform, release=None, **options):
    b = matrix_bench("pins", platform, **options)
    if release:
        pose_as(b.board, release)
    for pixel in COLUMN:
        b.matrix[pixel] = True
    b.matrix.show()
    return b


def running(platform, release=None, **options):
    b = ready(platform, release, **options)
    b.matrix.start()
    b.chain.sleep(0.02)
    return b


def scans(b):
    return glowing(b.panel.shares(0.03)) == COLUMN and b.matrix.engine == "timer"


def is_dark(b):
    return not glowing(b.panel.shares(0.03)) and not any(w.level for w in b.panel.row_wires)


def users_timer(b, number, period=10):
    """A list that grows at each of its ticks."""
    ticks = []
    b.board.machine.Timer(number).init(period=period, callback=ticks.append)
    return ticks


def keeps_ticking(b, ticks):
    ticks.clear()
    b.chain.sleep(0.03)
    return len(ticks) >= 2


def another_display(b, first_gpio):
    """A matrix on a chain of its own, and a list that grows as it switches its first row."""
    clk, sdi, le, oe, *rows = [b.board.pin(first_gpio + n) for n in range(6)]
    switches = []
    rows[0].gpio.wire.watch(switches.append)
    return Matrix(STP16(clk=clk, sdi=sdi, le=le, oe=oe), 8, 2, rows=RowPins(rows)), switches


def drop_a_tick(b):
    """A button bounces during a slow call, so the queue is full when our tick comes."""
    with pytest.raises(RuntimeError, match="full"):
        while True:
            b.board.import_module("micropython").schedule(id, None)
    b.board.block(0.005)
    b.chain.sleep(0)


@pytest.mark.parametrize(
    ("platform", "release", "taken"),
    [
        ("esp32", 22, 3),
        ("esp32", 28, 3),
        ("esp32c3", 23, 2),
        ("esp32c3", 24, 1),
        ("esp32c3", 25, 1),
    ],
)
def test_an_esp32_gives_its_highest_timer_and_leaves_timer_0(platform, release, taken):
    b = running(platform, release)
    assert "period=1)" in repr(b.board.machine.Timer(taken))
    ticks = users_timer(b, 0)
    assert scans(b) and keeps_ticking(b, ticks)


@pytest.mark.parametrize("release", [22, 25, 28, 29])
@pytest.mark.parametrize("period", [1, 10])
@pytest.mark.parametrize("numbers", [[3], [3, 2], [1, 2, 3]])
def test_the_programs_timers_are_left_alone(numbers, period, release):
    b = ready("esp32", release)
    timers = [users_timer(b, number, period) for number in numbers]
    b.matrix.start()
    assert scans(b)
    b.matrix.stop()
    assert all(keeps_ticking(b, ticks) for ticks in timers)


@on_each_port
def test_two_chains_both_run(platform):
    b = running(platform)
    other, switches = another_display(b, 20)
    other.start()
    assert scans(b) and keeps_ticking(b, switches)
    other.stop()
    assert scans(b)


@pytest.mark.parametrize("release", [24, 25, 28])
def test_a_display_too_many_is_refused_until_another_stops(release):
    b = running("esp32c3", release)
    (second, _), (third, switches) = another_display(b, 20), another_display(b, 30)
    second.start()
    with pytest.raises(UnsupportedError, match=r"every timer.*stop\(\) another display"):
        third.start()
    assert (third.engine, second.engine, scans(b)) == (None, "timer", True)
    second.stop()
    third.start()
    assert scans(b) and keeps_ticking(b, switches)


def test_a_timer_that_the_program_has_deinitialised_is_free_from_1_26():
    b = ready("esp32c3", 26)
    ticks = users_timer(b, 0)
    users_timer(b, 1)
    b.board.machine.Timer(1).deinit()
    b.matrix.start()
    assert scans(b) and keeps_ticking(b, ticks)


@pytest.mark.parametrize("release", [24, 25, 28])
def test_starting_and_running_again_use_up_no_timers(release):
    b = running("esp32c3", release)
    for _ in range(5):
        b.matrix.stop()
        b.matrix.start()
    for _ in range(5):
        b.matrix = Matrix(b.connect(), 8, 4, rows=RowPins(b.panel.row_pins(b.board)))
        b.matrix.start()
    assert b.matrix.engine == "timer" and "period=0)" in repr(b.board.machine.Timer(0))


@pytest.mark.parametrize("release", [25, 28])
@pytest.mark.parametrize("period", [1, 10], ids=["prints like ours", "slower"])
def test_a_timer_that_the_program_takes_over_is_an_error_and_stays_the_programs(period, release):
    b = running("esp32", release)
    ticks = users_timer(b, 3, period)
    b.chain.sleep(0.007)
    with pytest.raises(UnsupportedError, match=r"stalled: leave Timer\(3\) alone"):
        b.matrix.show()
    assert is_dark(b) and b.matrix.engine is None
    b.matrix.start()
    assert scans(b) and keeps_ticking(b, ticks)


def test_stop_leaves_a_timer_that_the_program_has_just_taken_over():
    b = running("esp32")
    ticks = users_timer(b, 3)
    b.matrix.stop()
    assert is_dark(b) and keeps_ticking(b, ticks)


@pytest.mark.parametrize("release", [25, 28])
@pytest.mark.parametrize("grounded", [False, True])
@pytest.mark.parametrize(
    "call", ["matrix.show()", "matrix.refresh()", "matrix.start()", "leds.brightness = 0"]
)
def test_the_next_call_after_the_ticks_stop_ends_dark_and_raises(release, grounded, call):
    b = running("esp32", release, chain={"oe_grounded": grounded})
    users_timer(b, 3)
    b.chain.sleep(0.007)
    with pytest.raises(UnsupportedError, match="stalled"):
        exec(call, vars(b))
    assert is_dark(b) and b.matrix.engine is None
    b.matrix.start()
    assert scans(b)


def test_engine_stops_saying_timer_without_a_show():
    b = running("esp32")
    users_timer(b, 3)
    b.chain.sleep(0.007)
    assert b.matrix.engine is None and is_dark(b)
    with pytest.raises(UnsupportedError, match="stalled"):
        b.matrix.show()


@pytest.mark.parametrize(
    ("platform", "release", "places", "seconds"),
    [
        ("esp32", 22, 8, 60), ("esp32c3", 25, 8, 60), ("esp32", 29, 8, 9.9), ("rp2", 25, 8, 0.9),
        ("stm32", 28, 8, 0.9), ("esp8266", 28, 4, 0.9), ("samd", 28, 4, 0.9),
    ],
)  # fmt: skip
def test_a_slow_call_leaves_the_program_all_of_the_queue_but_one_place(
    platform, release, places, seconds
):
    b = running(platform, release)
    b.chain.sleep(0.2)
    b.board.block(seconds)
    events = []
    for event in range(places - 1):
        b.board.import_module("micropython").schedule(events.append, event)
    assert scans(b) and events == list(range(places - 1))


@pytest.mark.parametrize(
    ("platform", "release", "grounded", "seconds"),
    [
        ("rp2", 25, False, 1), ("stm32", 28, True, 1), ("esp8266", 28, False, 1),
        ("esp32", 25, True, 0), ("esp32", 27, False, 0), ("esp32", 29, True, 1),
        ("esp32", 29, False, 10),
    ],
)  # fmt: skip
def test_the_scan_comes_back_by_itself_after_a_dropped_tick(platform, release, grounded, seconds):
    b = running(platform, release, chain={"oe_grounded": grounded})
    drop_a_tick(b)
    b.chain.sleep(seconds + 0.02)
    assert scans(b)


@on_each_port
def test_the_next_show_brings_it_back_at_once(platform):
    b = running(platform)
    drop_a_tick(b)
    assert len(glowing(b.panel.shares(0.03))) == (0 if "esp32" in platform else 1)
    b.matrix.show()
    assert scans(b)


@pytest.mark.parametrize("platform", ["rp2", "esp32"])
def test_a_timer_that_is_slow_to_set_costs_no_passes(platform, monkeypatch):
    b = ready(platform)
    init = b.board.machine.Timer.init

    def slow_init(timer, **settings):
        b.board.block(0.0006)
        init(timer, **settings)

    monkeypatch.setattr(b.board.machine.Timer, "init", slow_init)
    b.matrix.start()
    edges = []
    b.panel.row_wires[0].watch(edges.append)
    b.chain.sleep(0.5)
    assert 62 <= sum(edges) <= 64


@on_each_port
def test_stop_leaves_no_timer_running(platform):
    b = running(platform)
    b.board.block(0.01)  # a tick is in the queue
    b.matrix.stop()
    b.chain.sleep(0.01)
    assert not events_of(b.chain.clock).due


def test_a_program_that_shows_only_from_a_callback_is_told_too():
    b = running("esp32")
    b.board.machine.Timer(3).init(period=50, callback=lambda _: b.matrix.show())
    b.chain.sleep(0.08)
    assert not b.panel.lit()
    with pytest.raises(UnsupportedError, match="stalled"):
        b.chain.sleep(0.05)


@on_each_port
def test_shows_in_quick_succession_neither_wait_nor_raise(platform):
    b = ready(platform)
    b.matrix.start()
    start = b.chain.clock.ns
    for _ in range(20):
        b.matrix.show()
    assert b.chain.clock.ns - start < 100_000 and scans(b)


@on_each_port
def test_a_long_call_that_held_the_ticks_up_is_no_stall(platform):
    b = running(platform)
    b.board.block(0.5)
    b.matrix.show()
    assert scans(b)


@on_each_port
def test_a_light_sleep_that_paused_the_timer_is_no_stall(platform):
    b = running(platform)
    due = events_of(b.chain.clock).due
    due[:] = [(ns + 500_000_000, action) for ns, action in due]
    b.chain.sleep(0.5)
    b.matrix.show()
    assert scans(b)


@on_each_port
@pytest.mark.parametrize("shows", [1, 20], ids=["once", "until the queue is full"])
def test_a_show_from_a_slow_callback_is_no_stall(platform, shows):
    b = running(platform)
    took_ns = []

    def draw(_):
        for _ in range(shows):
            b.board.time.sleep_ms(30)
            start = b.chain.clock.ns
            b.matrix.show()
            took_ns.append(b.chain.clock.ns - start)

    timer = b.board.machine.Timer(0 if "esp32" in platform else -1, period=20, callback=draw)
    b.chain.sleep(2)
    timer.deinit()
    b.chain.sleep(0.02)
    assert len(took_ns) > 20 and max(took_ns) < 10_000
    assert scans(b)


@pytest.mark.parametrize("number", range(8))
def test_ctrl_c_in_a_tick_ends_dark_and_says_to_press_it_again(number, capsys):
    b = running("esp32", bits=3)
    b.raise_at_write(number)
    b.chain.sleep(0.01)
    (line,) = capsys.readouterr().out.splitlines()
    assert "Ctrl-C" in line and "press it again" in line
    assert is_dark(b) and b.matrix.engine is None
    with pytest.raises(KeyboardInterrupt):
        b.matrix.show()
