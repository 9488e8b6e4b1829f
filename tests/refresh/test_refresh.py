"""Multiplexing and greyscale by refresh() and by the timer engine."""

import pytest

from rigs import inside
from rigs.bench import ROWS, SCANNABLE, glowing, matrix_bench
from rigs.scans import engine_bench, exposure, on_each_engine, whole_pass
from stp16 import UnsupportedError, WiringError
from stp16.matrix import Matrix

pytestmark = pytest.mark.sampled(2)

both_ways = pytest.mark.parametrize("way", ["polled", "timer"])


def shares(b, way, seconds=0.05):
    """Each pixel's share of lit time, over whole passes where that can be told."""
    if way == "timer":
        b.matrix.start()
        b.chain.sleep(0.04)
        return b.panel.shares(seconds)
    b.matrix.refresh()
    b.panel.reset_meter()
    start = b.chain.clock.ns
    b.matrix.refresh()
    return [[ns / (b.chain.clock.ns - start) for ns in row] for row in b.panel.lit_ns()]


def stays_dark(b):
    b.panel.reset_meter()
    b.chain.sleep(0.03)
    return not any(b.chain.lit() + glowing(b.panel.lit_ns()))


def rows_are_off(b):
    return not any(wire.level for wire in b.panel.row_wires)


@both_ways
@pytest.mark.parametrize("rows", ROWS)
@pytest.mark.parametrize(("bits", "grounded"), [(1, False), (1, True), (3, False)])
def test_slow_rows_leave_no_ghost(way, rows, bits, grounded):
    b = matrix_bench(rows, switch_us=40, settle_us=40, bits=bits, chain={"oe_grounded": grounded})
    for pixel in [(2, 0), (5, 1), (0, 3)]:
        b.matrix.fill(0)
        b.matrix[pixel] = True
        b.matrix.show()
        grid = shares(b, way)
        assert glowing(grid) == [pixel]
        assert 0.1 < grid[pixel[1]][pixel[0]] <= 0.27


def test_too_short_a_settling_time_does_ghost():
    b = matrix_bench("pins", switch_us=40, settle_us=5)
    b.matrix[2, 1] = True
    b.matrix.show()
    assert glowing(shares(b, "polled")) == [(2, 0), (2, 1)]


@pytest.mark.parametrize("wiring", SCANNABLE)
def test_a_pass_lights_one_row_at_a_time_and_ends_dark(wiring):
    b = matrix_bench("decoder", wiring)
    b.matrix.fill(1)
    b.matrix.show()
    rows_at_once = set()
    b.board.on_write = lambda: rows_at_once.add(len({y for _, y in b.panel.lit()}))
    grid = shares(b, "polled")
    assert rows_at_once == {0, 1}
    assert {round(share, 3) for row in grid for share in row} == {round(grid[0][0], 3)}
    assert grid[0][0] > 0.24
    assert set(b.chain.clocks_per_latch[-10:]) == {16}
    b.chain.oe.drive("a reset that lets OE fall", 0)
    b.chain.violations.clear()  # that is a fight
    assert stays_dark(b)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("way", "rows", "bits"), [("polled", None, 12), ("polled", "pins", 8), ("timer", None, 8)]
)
@pytest.mark.parametrize("gamma", [1, 2.2])
def test_all_levels_rise_and_follow_gamma(way, rows, bits, gamma):
    b = matrix_bench(rows, width=64, height=4, bits=bits, gamma=gamma)
    b.matrix.buffer[:] = bytes(range(256))
    b.matrix.show()
    levels = [share for row in shares(b, way, 1) for share in row]
    assert levels[0] == 0 < levels[1]
    assert [level / levels[255] for level in levels] == pytest.approx(
        [(value / 255) ** gamma for value in range(256)], abs=0.01
    )
    if way == "polled":
        assert levels == sorted(levels)


@both_ways
@pytest.mark.parametrize("bits", [1, 4])
def test_brightness_scales_the_light_and_outlasts_the_engine(way, bits):
    b = matrix_bench("pins", bits=bits)
    b.matrix[1, 1] = True
    b.matrix.show()
    full = shares(b, way, 0.5)[1][1]
    for brightness in (0.8, 0, 0.25):
        b.leds.brightness = brightness
        assert shares(b, way, 0.5)[1][1] == pytest.approx(full * brightness, rel=0.03)
    b.matrix.stop()
    b.leds[0] = True
    assert b.share(0) == pytest.approx(0.25, abs=0.001)


@both_ways
def test_a_brightness_set_beforehand_and_a_tiny_one(way):
    b = matrix_bench("pins", bits=3, gamma=1, chain={"part": "STP16CPC26"})
    b.leds.brightness = 1e-6
    b.matrix.buffer[:8] = bytes(range(0, 256, 36))
    b.matrix.show()
    levels = shares(b, way)[0]
    assert 0 < levels[7] < 0.001
    assert levels == sorted(levels)


@both_ways
@pytest.mark.parametrize("level", [1, 2, 128])
def test_a_level_beside_dark_pixels_is_as_bright_as_beside_lit_ones(way, level, monkeypatch):
    # The shortest wait that Python can make already outlasts ST's one measurement.
    monkeypatch.setattr("stp16.sim.logic._WAKE_NS", 2000)
    b = matrix_bench(None, width=16, height=2, bits=8, gamma=1)
    b.matrix[0, 0] = b.matrix[0, 1] = level
    b.matrix[1, 1] = 255
    b.matrix.show()
    grid = shares(b, way)
    assert grid[0][0] == grid[1][0] > 0


@pytest.mark.parametrize("platform", ["mp pins", "mp SPI on esp32", "mp SPI on stm32"])
def test_the_timer_scans_eight_rows_at_125_hz(platform):
    b = matrix_bench("pins", platform, 16, 8)
    b.matrix.start()
    edges = []
    b.panel.row_wires[0].watch(edges.append)
    b.chain.sleep(2)
    assert b.matrix.engine == "timer"
    assert 250 <= sum(edges) <= 254


def test_show_swaps_whole_frames():
    b = matrix_bench("pins")
    passes = []

    def note():
        for x, y in b.panel.lit():
            if y == 0 and (not passes or len(passes[-1]) > 1):
                passes.append({})
            passes[-1][y] = x

    b.matrix.text("|")
    b.matrix.show()
    b.board.on_write = note
    b.matrix.start()
    for step in range(100):
        b.matrix.fill(0)
        b.matrix.text("|", step % 8)
        b.chain.sleep(0.0007)
        b.matrix.show()
        b.chain.sleep(0.0021)
    assert len({columns[0] for columns in passes}) == 8
    assert all(len(set(columns.values())) == 1 for columns in passes)


def test_drawing_waits_for_show_even_across_a_restart():
    b = matrix_bench("pins")
    b.matrix[0, 0] = True
    b.matrix.show()
    b.matrix[1, 1] = True
    assert glowing(shares(b, "timer")) == [(0, 0)]
    b.matrix.stop()
    assert glowing(shares(b, "polled")) == [(0, 0)]


@pytest.mark.parametrize("rows", [None, *ROWS])
@pytest.mark.parametrize("end", ["matrix.stop()", "matrix.deinit()", "leds.deinit()"])
def test_every_end_is_dark(rows, end):
    b = matrix_bench(rows, bits=2)
    b.leds[0] = True
    b.matrix.fill(255)
    b.matrix.show()
    b.matrix.start()
    b.chain.sleep(0.0123)
    exec(end, vars(b))
    writes = b.count_writes()
    assert stays_dark(b)
    assert (writes, b.matrix.engine) == ([], None)


def test_stop_is_dark_even_if_the_driver_had_pending_edits():
    b = matrix_bench("decoder")
    b.leds[0] = True
    b.leds.auto_write = False
    b.leds[1] = True
    b.matrix.start()
    b.matrix.stop()
    assert stays_dark(b)


def test_a_tick_that_was_queued_before_stop_lights_nothing(monkeypatch):
    b = matrix_bench("pins")
    ticks = []
    monkeypatch.setattr(b.board.machine.Timer, "init", lambda _, **kw: ticks.append(kw["callback"]))
    b.matrix.fill(1)
    b.matrix.show()
    b.matrix.start()
    b.matrix.stop()
    ticks[0](None)
    assert stays_dark(b)


@pytest.mark.slow
@pytest.mark.parametrize("grounded", [False, True])
@pytest.mark.parametrize("call", ["refresh()", "start(); matrix.stop()", "detect()"])
def test_ctrl_c_at_any_write_ends_dark(call, grounded):
    def prepare():
        b = matrix_bench("pins", height=2, chain={"oe_grounded": grounded})
        b.matrix.fill(1)
        b.matrix.show()
        return b

    if grounded and call == "detect()":
        call = "refresh(); matrix.stop()"
    b = prepare()
    writes = b.count_writes()
    exec("matrix." + call, vars(b))
    for number in range(len(writes)):
        b = prepare()
        b.raise_at_write(number)
        with pytest.raises(KeyboardInterrupt):
            exec("matrix." + call, vars(b))
        assert stays_dark(b) and rows_are_off(b), number
        assert len(glowing(shares(b, "timer", 0.01))) == 16, number


@pytest.mark.parametrize("number", range(12))
def test_an_error_in_the_timer_ends_dark_and_reaches_the_program(number):
    b = matrix_bench("pins")
    b.matrix.fill(1)
    b.matrix.show()
    b.matrix.start()
    b.chain.sleep(0.01)
    b.raise_at_write(number, OSError)
    b.chain.sleep(0.01)
    assert stays_dark(b) and rows_are_off(b)
    assert b.matrix.engine is None
    with pytest.raises(OSError):
        b.matrix.show()
    assert len(glowing(shares(b, "timer"))) == 32


def test_writing_under_a_running_matrix_is_refused():
    b = matrix_bench("pins")
    b.matrix[0, 0] = True
    b.matrix.show()
    b.matrix.start()
    other = Matrix(b.leds, 1, 1, bits=2)
    for code in (
        "leds[1] = 1",
        "leds.fill(1)",
        "leds.show()",
        "leds.detect([15])",
        "other.start()",
    ):
        with pytest.raises(UnsupportedError, match=r"stop\(\) it first"):
            exec(code, {"leds": b.leds, "other": other})
    assert glowing(shares(b, "timer")) == [(0, 0)]


def test_writing_between_polled_passes_is_safe():
    b = matrix_bench("pins")
    b.matrix[0, 0] = True
    b.matrix.show()
    b.matrix.refresh()
    b.leds[15] = True
    assert b.lit() == [15]
    assert glowing(shares(b, "polled")) == [(0, 0)]


def test_a_program_that_is_run_again_takes_over():
    b = matrix_bench("pins")
    b.matrix.fill(1)
    b.matrix.show()
    b.matrix.start()
    b.connect()[3] = True
    assert (b.lit(), b.share(3), rows_are_off(b)) == ([3], 1, True)


def test_detect_pauses_and_resumes():
    b = matrix_bench("pins", bits=2)
    b.matrix[1, 2] = 255
    b.matrix.show()
    b.matrix.start()
    b.panel.break_led(4, 3)
    assert b.matrix.detect() == [(4, 3)]
    assert glowing(b.panel.shares(0.03)) == [(1, 2)]


@on_each_engine
def test_resuming_after_detect_works_nothing_out_again(way, monkeypatch):
    b = engine_bench(way, "pins", False, bits=2)
    b.matrix[1, 2] = 255
    before = whole_pass(b)
    with monkeypatch.context() as patch:
        for owner, work in (
            (inside.Planes, "pack"),
            (inside.program, "assemble"),
            (inside.PioEngine, "dim"),
            (inside.Stepper, "measure"),
            (inside.Stepper, "step"),
            (inside.TimerEngine, "choose_tick"),
        ):
            patch.setattr(owner, work, None)
        assert b.matrix.detect() == []
        b.panel.reset_meter()
        b.matrix.refresh()
        b.chain.sleep(0.01)
        assert glowing(b.panel.lit_ns()) == [(1, 2)]
    hz, grid = whole_pass(b)  # a timer's ticks vary by a microsecond or two
    assert (hz, grid[2]) == (pytest.approx(before[0], 0.002), pytest.approx(before[1][2], 0.002))


def test_what_changes_while_an_engine_has_made_way_is_taken_up():
    b = engine_bench("polled", "pins", False)
    b.matrix[0, 0] = 1
    full = whole_pass(b)[1][0][0]
    b.leds[15] = True
    b.matrix.fill(0)
    b.matrix[1, 1] = 1
    assert glowing(exposure(b, 0.001)) == [(1, 1)]
    b.leds[15] = True
    b.leds.brightness = 0.5
    assert whole_pass(b)[1][1][1] == pytest.approx(full / 2, rel=0.01)


def test_a_timer_that_is_stopped_in_mid_step_ends_dark():
    """As from the RP2's second core."""
    for number in range(8):
        b = matrix_bench("decoder")
        b.matrix.fill(1)
        b.matrix.show()
        b.matrix.start()
        left = [number]

        def stop_there(b=b, left=left):
            left[0] -= 1
            if left[0] < 0:
                b.board.on_write = None
                b.matrix.stop()

        b.board.on_write = stop_there
        b.chain.sleep(0.01)
        assert stays_dark(b), number
        b.chain.violations.clear()  # the two have shared the wires


def test_the_picture_is_back_after_a_detect_that_fails():
    b = matrix_bench("pins")
    b.matrix[1, 2] = True
    b.matrix.show()
    b.matrix.start()
    b.chain.sdo_stuck = 0
    with pytest.raises(WiringError):
        b.matrix.detect()
    assert glowing(b.panel.shares(0.03)) == [(1, 2)]


def test_detect_on_a_part_without_it_does_not_pause():
    b = matrix_bench("pins", chain={"part": "STP16CPC26"})
    b.matrix.start()
    writes = b.count_writes()
    with pytest.raises(UnsupportedError, match="no detection"):
        b.matrix.detect()
    assert (writes, b.matrix.engine) == ([], "timer")


def test_too_deep_for_the_timer_is_refused():
    b = matrix_bench("pins", height=8, bits=10)
    with pytest.raises(UnsupportedError, match=r"would flicker at \d+ Hz.*fewer bits"):
        b.matrix.start()
    assert b.matrix.engine is None
    b.leds[1] = True
    assert b.lit() == [1]


def test_too_deep_for_polling_says_so_once(capsys):
    b = matrix_bench("pins", height=8, bits=14)
    b.matrix.refresh()
    b.matrix.refresh()
    assert capsys.readouterr().out.count("would flicker") == 1


def test_a_platform_without_an_engine_names_refresh():
    with pytest.raises(UnsupportedError, match=r"call refresh\(\) in your loop"):
        matrix_bench("pins", "cp busio").matrix.start()


def test_deinit_frees_the_row_pins():
    b = matrix_bench("pins", "cp busio")
    b.matrix.refresh()
    b.matrix.deinit()
    b.board.digitalio.DigitalInOut(b.board.pin(8)).switch_to_output(value=True)
    b.leds[2] = True
    assert glowing(b.panel.shares(0.001)) == [(2, 0)]


@pytest.mark.parametrize("brightness", [1, 0.001])
def test_no_wait_is_of_zero_length(brightness):
    """CircuitPython's delay_us(0) never returns on an STM32."""
    b = matrix_bench("pins", "cp busio", settle_us=0, bits=10, chain={"part": "STP16CPC26"})
    waits = []
    delay_us = b.board.microcontroller.delay_us
    b.board.microcontroller.delay_us = lambda us: (waits.append(us), delay_us(us))
    b.leds.brightness = brightness
    b.matrix[0, 0] = 255
    b.matrix.show()
    assert glowing(shares(b, "polled")) == [(0, 0)]
    assert min(waits) == 1


def test_a_timer_of_another_kind_is_no_engine():
    b = matrix_bench("pins")
    b.board.machine.Timer = type("NrfTimer", (), {"start": None})
    with pytest.raises(UnsupportedError, match=r"call refresh\(\)"):
        b.matrix.start()
