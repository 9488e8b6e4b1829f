"""The fake CircuitPython board, used with no driver."""

import pytest
from adafruit_bus_device.spi_device import SPIDevice
from test_sim_chain import Hand, bench, take_violations

from stp16.sim import Chain, CircuitPythonBoard


def lit_board(**options):
    """Every LED is latched on and waits for OE."""
    chain = Chain(power_up="ones")
    return chain, CircuitPythonBoard(chain, **options)


def latched(chain):
    Hand(chain).set(le=1, oe=0)
    chain.sleep(2e-6)
    return chain.lit()


def test_a_bare_pin_has_one_owner():
    _, board = lit_board()
    pin = board.pin(6)
    assert not callable(pin)
    with board.digitalio.DigitalInOut(pin) as line:
        with pytest.raises(ValueError, match="GP6 in use"):
            board.pwmio.PWMOut(pin)
        with pytest.raises(AttributeError, match="input"):
            line.value = True
    with pytest.raises(ValueError, match="deinitialized"):
        line.switch_to_output()
    with pytest.raises(TypeError, match="Pin"):
        board.digitalio.DigitalInOut(6)
    assert board.digitalio.DigitalInOut(pin).value is True


def test_an_output_goes_low_first_and_floats_after_deinit():
    chain, board = lit_board()
    oe = board.digitalio.DigitalInOut(board.pin(6))
    oe.switch_to_output(value=True)
    assert (chain.lit_ns()[0], chain.lit()) == (200, [])
    oe.value = False
    assert len(chain.lit()) == 16
    oe.deinit()
    assert chain.lit() == []


def test_a_pins_pull_shows_only_where_nothing_drives():
    _, board = lit_board()
    for number, expected in ((4, True), (20, False)):
        line = board.digitalio.DigitalInOut(board.pin(number))
        line.switch_to_input(pull=board.digitalio.Pull.DOWN)
        assert line.value is expected
    line.pull = board.digitalio.Pull.UP
    assert line.value is True


@pytest.mark.parametrize(
    ("polarity", "phase", "lit"),
    [(0, 0, [1, 12]), (0, 1, [0, 11]), (1, 0, [2, 13]), (1, 1, [1, 12])],
)
def test_spi_modes_inside_the_real_spidevice(polarity, phase, lit):
    chain, _ = bench()
    board = CircuitPythonBoard(chain)
    spi = board.busio.SPI(board.pin(2), board.pin(3))
    with SPIDevice(spi, baudrate=2_000_000, polarity=polarity, phase=phase):
        start = chain.clock.ns
        spi.write(b"\xff\x10\x02", start=1)
        assert chain.clock.ns - start == 200 + 16 * 500
    assert latched(chain) == lit


def test_spi_that_is_too_fast_is_a_violation():
    chain = Chain(2)
    board = CircuitPythonBoard(chain)
    spi = board.busio.SPI(board.pin(2), board.pin(3))
    with SPIDevice(spi, baudrate=20_833_333):
        spi.write(b"\x55" * 8)
    assert chain.violations == []
    with SPIDevice(spi, baudrate=21_000_000):
        spi.write(b"\x55" * 8)
    assert "CLK period" in take_violations(chain)[0]


def test_spi_needs_its_lock_and_its_pins():
    chain, _ = bench()
    board = CircuitPythonBoard(chain, wiring={"clk": 11, "sdi": 10})
    with pytest.raises(ValueError, match="Invalid pins"):
        board.busio.SPI(board.pin(11), board.pin(10))
    spi = board.bitbangio.SPI(board.pin(11), board.pin(10))
    with pytest.raises(RuntimeError, match="lock"):
        spi.write(b"\x01")
    assert (spi.try_lock(), spi.try_lock()) == (True, False)
    spi.write(b"\x01")
    assert latched(chain) == [0]


def test_a_bus_can_split_long_writes():
    chain, _ = bench(3)
    board = CircuitPythonBoard(chain, split_writes=4)
    spi = board.busio.SPI(board.pin(2), board.pin(3))
    clocks = []
    board.on_write = lambda: clocks.append(chain.clocks)
    with SPIDevice(spi):
        spi.write(b"\x80\0\0\0\0\x01")
    assert (clocks, latched(chain)) == ([0, 32], [0, 47])


def test_a_second_clock_overrides_the_bus_while_it_is_an_output():
    chain, board = lit_board()
    spi = board.busio.SPI(board.pin(2), board.pin(3))
    board.connect(7, chain.clk)
    second = board.digitalio.DigitalInOut(board.pin(7))
    second.switch_to_output(value=True)
    with SPIDevice(spi):
        spi.write(b"\0")
        assert chain.clocks == 1
        second.switch_to_input()
        spi.write(b"\0")
    assert chain.clocks == 9


def test_pwm_starts_low_changes_at_the_periods_end_and_rests_low():
    chain, board = lit_board()
    pwm = board.pwmio.PWMOut(board.pin(6), duty_cycle=65535, frequency=1000)
    chain.sleep(0.0102)
    assert chain.lit_ns()[0] == 200
    pwm.duty_cycle = 16384
    assert chain.shares(0.0007)[0] == 0
    chain.sleep(0.0002)
    assert chain.shares(0.01)[0] == pytest.approx(0.75, abs=1e-4)
    pwm.deinit()
    assert chain.shares(0.01)[0] == 1
    board.digitalio.DigitalInOut(board.pin(6))
    assert chain.lit() == []


def test_pwm_can_leak_at_full_duty():
    chain, board = lit_board(pwm_leaks=True)
    board.pwmio.PWMOut(board.pin(6), duty_cycle=65535, frequency=1000)
    assert chain.shares(0.01)[0] == pytest.approx(160e-6)


def test_pwm_pulses_below_the_parts_limit_are_a_violation():
    chain, board = lit_board()
    board.pwmio.PWMOut(board.pin(6), duty_cycle=65534, frequency=1000)
    chain.sleep(0.002)
    assert "OE pulse of 15 ns" in take_violations(chain)[0]


def test_on_write_can_stop_a_write():
    chain, board = lit_board()
    oe = board.digitalio.DigitalInOut(board.pin(6))

    def interrupt():
        raise KeyboardInterrupt

    board.on_write = interrupt
    with pytest.raises(KeyboardInterrupt):
        oe.switch_to_output()
    assert chain.lit() == []


def test_time():
    chain, board = lit_board()
    board.time.sleep(0.0004)
    assert chain.clock.ns == 0
    board.time.sleep(0.0016)
    board.microcontroller.delay_us(3)
    assert board.time.monotonic_ns() == 2_003_200
    assert board.time.monotonic() == pytest.approx(0.0020034)


def test_modules():
    _, board = lit_board(missing=("pwmio",))
    module = board.digitalio.DigitalInOut(board.pin(5)).import_module
    assert module("sys").implementation.name == "circuitpython"
    for name in ("pwmio", "rp2pio", "threading", "atexit", "machine"):
        with pytest.raises(ImportError, match=name):
            module(name)


def test_wiring():
    chain = Chain(oe_grounded=True)
    assert chain.pins()["oe"] is None
    assert chain.pins()["le"] is chain.board.pin(5)
    with pytest.raises(ValueError, match="GPIO 2 is on CLK"):
        CircuitPythonBoard(chain, wiring={"le": 2})
    with pytest.raises(ValueError, match="unknown wire"):
        CircuitPythonBoard(chain, wiring={"sck": 9})
    with pytest.raises(TypeError, match="not a wire"):
        chain.board.connect(9, "clk")


def test_deinit_of_a_locked_bus_raises():
    board = CircuitPythonBoard(Chain())
    spi = board.busio.SPI(board.pin(2), board.pin(3))
    spi.try_lock()
    with pytest.raises(RuntimeError, match="ESP32"):
        spi.deinit()


def test_the_supervisor_ticks_wrap_after_65_seconds():
    chain, board = lit_board()
    ticks_ms = board.import_module("supervisor").ticks_ms
    assert (ticks_ms(), chain.clock.ns) == (2**29 - 65_536, 200)
    chain.sleep(65.540)
    assert ticks_ms() == 4
