"""Greyscale and brightness on a board whose chips have OE tied to ground."""

import re

import pytest

from rigs.bench import ROWS, bench, glowing
from rigs.pi import NOT_LINUX, WITH_SPI, Pi
from rigs.scans import engine_bench, exposure, on_each_engine, selector_bench, whole_pass
from stp16 import STP16, Matrix, RowDecoder, RowPins, UnsupportedError, WiringError
from stp16.sim import Chain, Panel

pytestmark = pytest.mark.sampled(1)


def draw_planes(matrix, bits):
    """With gamma=1, pixel n of the top row has only plane n, and the next pixel is white."""
    top = 2**bits - 1
    for plane in range(bits):
        matrix[plane, 0] = round(255 * 2**plane / top)
    matrix[bits, 0] = 255


def weights(row, bits):
    return [share / row[bits] * (2**bits - 1) for share in row[:bits]]


def doubling(bits, **tolerance):
    return pytest.approx([2**plane for plane in range(bits)], **tolerance)


@pytest.mark.parametrize("part", ["STP16DPS05", "STP16CPC26"], ids=["sleeps", "stays awake"])
@pytest.mark.parametrize(
    ("way", "bits", "width", "error"),
    [("polled", 7, 32, 0.08), ("timer", 4, 32, 0.02), ("pio", 8, 32, 0.02), ("pio", 8, 16, 0.02)],
)
def test_the_planes_have_true_weights(way, bits, width, error, part):
    b = engine_bench(way, "pins", part=part, width=width, height=8, bits=bits, gamma=1)
    draw_planes(b.matrix, bits)
    hz, grid = whole_pass(b)
    assert weights(grid[0], bits) == doubling(bits, rel=error)
    assert hz >= 60 and 8 * grid[0][bits] > 0.4
    assert glowing(grid) == [(x, 0) for x in range(bits + 1)]


@pytest.mark.parametrize("part", ["STP16DPS05", "STP16CPC26"])
def test_with_no_part_named_a_plane_errs_by_an_eighth_of_the_faintest(part, monkeypatch):
    monkeypatch.setattr("rigs.bench.STP16", lambda **named: STP16(**named | {"part": None}))
    b = engine_bench("pio", "pins", part=part, width=16, height=8, bits=8, gamma=1)
    draw_planes(b.matrix, 8)
    row = whole_pass(b)[1][0]
    assert [128 * share / row[7] for share in row[:8]] == doubling(8, abs=0.15)


@pytest.mark.parametrize("way", ["polled", "pio"])
def test_a_direct_matrix_has_true_weights_beside_lit_and_dark_pixels(way):
    b = engine_bench(way, None, width=16, height=2, bits=8, gamma=1)
    draw_planes(b.matrix, 8)
    b.matrix[0, 1] = 1  # alone on its chip
    grid = whole_pass(b)[1]
    assert weights(grid[0], 8) == doubling(8, rel=0.02)
    assert grid[1][0] == grid[0][0]


@on_each_engine
@pytest.mark.parametrize("rows", ROWS)
def test_slow_rows_leave_no_ghost(way, rows):
    b = engine_bench(way, rows, switch_us=40, settle_us=40, bits=2)
    b.matrix[2, 0] = b.matrix[5, 1] = b.matrix[0, 3] = 255
    assert glowing(exposure(b, 0.01)) == [(0, 3), (2, 0), (5, 1)]


@on_each_engine
@pytest.mark.parametrize("bits", [1, 3])
def test_brightness_keeps_the_weights_down_to_the_least_that_an_error_names(way, bits):
    b = engine_bench(way, "pins", width=32, bits=bits, gamma=1)
    draw_planes(b.matrix, bits)
    full_hz, full = whole_pass(b)
    b.matrix.brightness = 0.7
    with pytest.raises(UnsupportedError, match=r"flicker with OE tied to ground") as refusal:
        b.matrix.brightness = 0.0001
    least = float(re.search(r"use 0 or at least ([\d.]+),", str(refusal.value))[1])
    assert (b.leds.brightness, least < 0.04) == (0.7, True)
    for brightness in (0.7, 0.2, least):
        if brightness != 0.7:
            b.matrix.brightness = brightness
        hz, grid = whole_pass(b)
        assert grid[0] == pytest.approx([brightness * share for share in full[0]], rel=0.08)
        assert grid[0][bits] == pytest.approx(
            brightness * full[0][bits], rel=0.02 + 0.05 * (hz < 100)
        )
        assert (
            59 < hz < 0.99 * full_hz if brightness == least else hz == pytest.approx(full_hz, 0.02)
        )
    b.matrix.brightness = 0
    assert glowing(whole_pass(b)[1]) == []


def test_dimming_a_deep_picture_drops_only_what_is_below_2_percent():
    b = engine_bench("pio", "pins", width=16, height=4, bits=8, gamma=1)
    draw_planes(b.matrix, 8)
    full_hz, full = whole_pass(b)
    b.matrix.brightness = 0.3
    assert whole_pass(b)[0] == pytest.approx(full_hz, rel=0.01)
    b.matrix.brightness = 0.1
    row = whole_pass(b)[1][0]
    assert row[:2] == [0, 0]
    assert row[2:] == pytest.approx([0.1 * share for share in full[0][2:]], rel=0.03)


@on_each_engine
def test_too_deep_or_too_dim_is_refused_and_lights_nothing(way):
    for bits, brightness, message in [(12, 1, "would flicker.*wire OE"), (2, 1e-4, "at least")]:
        b = engine_bench(way, "pins", bits=bits)
        b.leds.brightness = brightness
        b.matrix.fill(255)
        for _ in range(2):
            with pytest.raises(UnsupportedError, match=message):
                exposure(b)
            assert (glowing(b.panel.lit_ns()), b.matrix.engine) == ([], None)


def test_one_bit_that_flickers_still_only_warns(capsys):
    b = engine_bench("polled", "pins", height=10, settle_us=2000)
    b.matrix[1, 1] = 1
    assert glowing(exposure(b)) == [(1, 1)]
    assert "would flicker" in capsys.readouterr().out


@pytest.mark.parametrize(("bits", "height", "brightness"), [(1, 8, 0.55), (2, 4, 1)])
def test_the_timer_leaves_time_for_the_program_on_a_slow_bus(bits, height, brightness, monkeypatch):
    monkeypatch.setattr("rigs.bench.STP16", lambda **named: STP16(**named, baudrate=60_000))
    b = engine_bench("timer", "pins", height=height, bits=bits)
    clock, timer = b.chain.clock, b.board.machine.Timer
    busy, init = [], timer.init

    def timed_init(self, callback, **settings):
        def timed(timer):
            start = clock.ns
            callback(timer)
            busy.append((start, clock.ns))

        init(self, callback=timed, **settings)

    monkeypatch.setattr(timer, "init", timed_init)
    b.matrix.fill(255)
    full = whole_pass(b)[1][0][0]
    b.matrix.brightness = brightness
    assert whole_pass(b)[1][0][0] == pytest.approx(brightness * full, rel=0.02)
    ticks = busy[-9:]
    assert max(end - start for start, end in ticks) < 0.85 * (ticks[1][0] - ticks[0][0])
    if bits > 1:
        assert sum(end - start for start, end in ticks[:-1]) < 0.7 * (ticks[-1][0] - ticks[0][0])


def test_ctrl_c_while_the_timer_changes_its_tick_ends_dark(monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    b = engine_bench("timer", "pins")
    b.matrix.fill(1)
    exposure(b, 0.005)
    monkeypatch.setattr(b.board.machine.Timer, "init", interrupted)
    with pytest.raises(KeyboardInterrupt):
        b.matrix.brightness = 0.002
    assert (b.matrix.engine, glowing(b.panel.shares(0.001))) == (None, [])


def test_a_clock_that_counts_only_milliseconds_still_times_the_planes(monkeypatch):
    def no_long_integers():
        raise NotImplementedError

    monkeypatch.setattr("rigs.bench.STP16", lambda **named: STP16(**named, baudrate=100_000))
    b = engine_bench("polled", "pins", wiring="cp busio", bits=3, gamma=1)
    monkeypatch.setattr(b.board.time, "monotonic_ns", no_long_integers)
    draw_planes(b.matrix, 3)
    assert weights(whole_pass(b)[1][0], 3) == doubling(3, rel=0.08)


@pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX))
def test_the_thread_shows_grey_and_dims():
    chain = Chain(oe_grounded=True)
    with (
        Pi(5, chain, WITH_SPI, Panel(chain, 16, 4, "pins", switch_us=3)) as pi,
        STP16(**pi.pins() | {"oe": None}, part="STP16DPS05") as leds,
    ):
        matrix = Matrix(leds, 16, 4, rows=RowPins(pi.row_pins()), bits=3, gamma=1)
        draw_planes(matrix, 3)
        matrix.show()
        matrix.start("thread")
        pi.sleep(0.02)
        full = pi.shares(0.2)[0]
        assert weights(full, 3) == doubling(3, rel=0.08)
        matrix.brightness = 0.5
        with pytest.raises(UnsupportedError, match="at least"):
            matrix.brightness = 0.001
        pi.sleep(0.02)
        assert pi.shares(0.2)[0] == pytest.approx([share / 2 for share in full], rel=0.08)


@pytest.mark.parametrize(
    ("way", "wiring", "grounded"),
    [
        ("polled", "mp pins", True),
        ("timer", "mp pins", True),
        ("pio", "cp busio", True),
        ("polled", "cp DigitalInOut", False),
        ("timer", "mp look-alikes", False),
    ],
)
def test_without_pwm_only_the_engine_can_dim(way, wiring, grounded):
    b = engine_bench(way, "decoder", grounded, wiring)
    b.matrix[1, 1] = 1
    full = whole_pass(b)[1][1][1]
    b.matrix.stop()
    b.leds.brightness = 0.5
    assert whole_pass(b)[1][1][1] == pytest.approx(full / 2, rel=0.02)
    b.matrix.stop()
    b.panel.reset_meter()
    with pytest.raises(UnsupportedError, match=r"PWM|oe="):
        b.leds[0] = True
    b.chain.sleep(0.01)
    assert glowing(b.panel.lit_ns()) == []
    b.leds.brightness = 1
    b.leds[0] = True
    assert b.lit() == [0]


def test_with_no_engine_a_fraction_is_still_refused():
    b = bench(oe_grounded=True)
    Matrix(b.leds, 2, 2, bits=2).deinit()
    for target in (b.leds, Matrix(b.leds, 2, 2)):
        with pytest.raises(UnsupportedError, match="oe="):
            target.brightness = 0.5


def decoder_with_enable(way, switch_us, **options):
    """A 74HC139 whose active-low enable is on the GPIO that is passed as oe=."""

    def row_for(enable, a0, a1):
        return None if enable else a0 + 2 * a1

    b = selector_bench(way, 16, 4, (6, 8, 9), row_for, switch_us)
    b.panel.reset_meter()
    enable, *address = b.selector_pins
    rows = RowDecoder(address, settle_us=switch_us)
    b.matrix = Matrix(b.connect(oe=enable), 16, 4, rows=rows, **options)
    return b


def forgive_switching_by_rows(b):
    """That is how this wiring makes its pulses."""
    b.chain.violations[:] = [each for each in b.chain.violations if "row wire changed" not in each]


@on_each_engine
def test_a_decoders_enable_as_oe_starts_dark_and_leaves_no_ghost(way):
    b = decoder_with_enable(way, 30)
    b.chain.sleep(0.001)
    assert glowing(b.panel.lit_ns()) == []
    for y in range(4):
        b.matrix[y, y] = 1
    assert glowing(exposure(b)) == [(y, y) for y in range(4)]
    b.leds.deinit()
    assert glowing(b.panel.shares(0.001)) == []
    forgive_switching_by_rows(b)


@on_each_engine
def test_a_decoders_enable_as_oe_gives_grey_and_dims(way):
    b = decoder_with_enable(way, 0, bits=4, gamma=1)
    draw_planes(b.matrix, 4)
    lit = []
    for b.matrix.brightness in (1, 0.25):
        exposure(b, 0.01)
        start = b.chain.clock.ns
        row = exposure(b, 0.08)[0]
        lit.append(row[4] / (b.chain.clock.ns - start))
        assert weights(row, 4) == doubling(4, rel=0.1)
    assert lit[1] == pytest.approx(lit[0] / 4, rel=0.1)
    forgive_switching_by_rows(b)


@on_each_engine
def test_detection_cannot_work_through_a_decoders_enable(way):
    b = decoder_with_enable(way, 0)
    b.matrix[3, 2] = 1
    exposure(b, 0.002)
    with pytest.raises(WiringError, match=r"never entered detection mode: check its OE"):
        b.matrix.detect()
    assert glowing(exposure(b)) == [(3, 2)]
    forgive_switching_by_rows(b)
