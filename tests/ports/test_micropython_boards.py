"""What differs between MicroPython's ports: a program that is run again, PWMs, SPI rates, viper."""

import sys

import pytest

from rigs.bench import MP_PLATFORMS, Bench, bench, glowing, matrix_bench
from stp16 import STP16, Matrix, RowPins
from stp16.detection import Detector
from stp16.sim import Chain, MicroPythonBoard

pytestmark = pytest.mark.sampled(6)

on_each_port = pytest.mark.parametrize("platform", MP_PLATFORMS)


def dimmed(b):
    b.leds.fill(1)
    b.leds.brightness = 0.1


def dimmed_and_back(b):
    dimmed(b)
    b.leds.brightness = 1


def dimmed_to_nothing(b):
    dimmed(b)
    b.leds.brightness = 0


def scanned(b):
    dimmed(b)
    matrix = Matrix(b.leds, 8, 2, rows=RowPins([b.board.pin(20), b.board.pin(21)]))
    matrix.fill(1)
    matrix.show()
    if hasattr(b.board.machine, "Timer"):
        matrix.start()
    else:
        matrix.refresh()


def detecting(b):
    dimmed(b)
    Detector(b.leds).enter()


@on_each_port
@pytest.mark.parametrize("soft_reset", [False, True])
@pytest.mark.parametrize("last", [dimmed, dimmed_and_back, dimmed_to_nothing, scanned, detecting])
def test_a_program_that_is_run_again_is_right_whatever_the_last_one_left(
    platform, soft_reset, last
):
    b = Bench(platform)
    b.chain.break_led(9)
    for _ in range(6):
        b.connect()
        last(b)
        b.chain.sleep(0.0107)
        if soft_reset:
            b.soft_reset()
        leds = b.connect()
        leds[3] = True
        assert (b.lit(), b.share(3)) == ([3], 1)
        assert leds.detect() == [9]
        leds.brightness = 0.25
        assert b.share(3) == pytest.approx(0.25, abs=0.002)
        assert leds.detect() == [9]
        assert b.share(3) == pytest.approx(0.25, abs=0.002)


@on_each_port
def test_dimming_is_right_each_time_with_no_detection_between(platform):
    b = Bench(platform, part="STP16CPC26")
    for _ in range(6):
        b.connect()
        dimmed(b)
        assert b.share(0) == pytest.approx(0.1, abs=0.002)


@on_each_port
def test_a_new_driver_lights_nothing_as_it_takes_over_a_pwm(platform):
    b = bench(platform)
    b.leds.brightness = 0.5
    b.chain.reset_meter()
    b.connect()
    b.chain.sleep(0.005)
    assert not any(b.chain.lit_ns())


@pytest.mark.parametrize("error", [KeyboardInterrupt, OSError])
def test_a_new_driver_never_raises_an_old_ones_error(error):
    b = bench("esp32")
    scanned(b)
    b.raise_at_write(3, error)
    b.chain.sleep(0.01)
    try:
        b.connect()[3] = True
    except error:
        pytest.fail("it raised the old %s" % error.__name__)
    assert (b.lit(), b.share(3)) == ([3], 1)


def test_nor_one_that_comes_as_the_old_one_ends():
    b = bench("esp32")
    scanned(b)
    b.raise_at_write(0, OSError)
    b.connect()[3] = True
    assert (b.lit(), b.share(3)) == ([3], 1)


def test_an_nrf_takes_any_number_of_detections_and_drivers_with_one_pwm():
    b = Bench("nrf")
    others = [b.board.machine.PWM(20 + n, freq=50, duty_u16=1) for n in range(3)]
    for _ in range(5):
        with b.connect() as leds:
            dimmed(b)
            assert [leds.detect() for _ in range(5)] == [[]] * 5
            assert b.share(0) == pytest.approx(0.1, abs=0.002)
        assert b.lit() == []
    assert [pwm.freq() for pwm in others] == [50] * 3


def test_a_driver_that_never_dims_leaves_an_esp8266s_servo_its_frequency():
    b = Bench("esp8266")
    servo = b.board.machine.PWM(20, freq=50, duty_u16=5000)
    b.connect()[0] = True
    assert (servo.freq(), b.share(0)) == (50, 1)
    b.leds.brightness = 0.5
    assert servo.freq() == 1000  # as docs/platforms.md warns


@on_each_port
def test_a_soft_reset_leaves_lit_what_the_manual_says(platform):
    b = bench(platform)
    dimmed(b)
    b.chain.sleep(0.0103)
    b.soft_reset()
    expected = {"rp2": (0, 1), "esp8266": (0.1,)}.get(platform, (1,))
    assert round(b.share(0), 2) in expected
    with b.connect():
        dimmed(b)
    b.soft_reset()
    assert b.lit() == []


@on_each_port
@pytest.mark.parametrize("chips", [1, 2])
@pytest.mark.parametrize("baudrate", [130_000, 3_000_000, 8_000_000, 11_000_000, 15_000_000, None])
def test_the_clock_is_never_faster_than_asked_nor_needlessly_slow(platform, chips, baudrate):
    baudrate = baudrate or (25_000_000 if chips == 1 else 20_000_000)
    chain = Chain(chips)
    board = MicroPythonBoard(chain, platform)
    spi = board.machine.SPI(1)
    leds = STP16(spi=spi, le=board.pin(5), oe=board.pin(6), chips=chips, baudrate=baudrate)
    rises = []
    chain.clk.watch(lambda level: level and rises.append(chain.clock.ns))
    leds[1] = True
    chain.sleep(0.001)
    hz = 1e9 * (len(rises) - 1) / (rises[-1] - rises[0])
    assert baudrate / 2 < hz < baudrate * 1.002  # the edges fall on whole nanoseconds
    assert chain.lit() == [1]


@pytest.mark.parametrize("bits", [1, 3])
def test_no_room_for_native_code_gives_the_plain_packer_every_time(bits, monkeypatch):
    attempts = []

    class NoRoom:
        def find_spec(self, name, *_):
            if name.startswith("stp16.ports.micropython.viper"):
                attempts.append(name)
                raise MemoryError("memory allocation failed, allocating 900 bytes for native code")

    monkeypatch.setattr(sys, "meta_path", [NoRoom(), *sys.meta_path])
    for _ in range(2):
        b = matrix_bench("pins", "esp8266", bits=bits)
        b.matrix[5, 2] = 255
        b.matrix.show()
        b.matrix.refresh()
        assert glowing(b.panel.lit_ns()) == [(5, 2)]
    assert len(attempts) == 2
