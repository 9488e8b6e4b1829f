"""The fake MicroPython board, used with no driver."""

import pytest
from test_sim_chain import take_violations
from test_sim_circuitpython import latched

from stp16 import STP16
from stp16.sim import Chain, MicroPythonBoard

PLATFORMS = ["rp2", "esp32", "stm32", "esp8266", "samd"]


def start(platform="rp2", power_up="zeros"):
    chain = Chain(power_up=power_up)
    board = MicroPythonBoard(chain, platform)
    return chain, board, board.machine


def test_pins():
    chain, board, machine = start(power_up="ones")
    oe = machine.Pin(6, machine.Pin.OUT, value=1)
    assert oe is board.pins()["oe"] is machine.Pin(6)
    assert (repr(oe), oe(), sum(chain.lit_ns())) == ("Pin(GPIO6, mode=OUT)", 1, 0)
    oe.off()
    oe.on()
    assert chain.lit_ns()[0] == 200
    oe.init(oe.IN)
    oe(0)
    assert chain.lit() == []
    with pytest.raises(ValueError, match="invalid pin"):
        machine.Pin(99)


@pytest.mark.parametrize(
    ("platform", "ending"),
    [
        ("rp2", "bits=8, sck=2, mosi=3, miso=4)"),
        ("esp32", "firstbit=0, sck=2, mosi=3, miso=-1)"),
        ("stm32", "phase=0, bits=8)"),
        ("esp8266", "phase=0)"),
        ("samd", 'sck="PA02", mosi="PA03", miso=None)'),
    ],
)
def test_a_bus_prints_as_on_its_port(platform, ending):
    _, _, machine = start(platform)
    assert repr(machine.SPI(1)).endswith(ending)
    assert hasattr(machine.Pin, "ALT_SPI") == (platform == "rp2")


def test_lsb_first_reverses_each_byte():
    chain, _, machine = start("esp32")
    machine.SPI(1, firstbit=machine.SPI.LSB).write(b"\x01\x02")
    assert latched(chain) == [6, 15]


@pytest.mark.parametrize("platform", PLATFORMS)
def test_which_ways_give_the_clock_pin_back(platform):
    ways = {
        "nothing": lambda spi, pin: None,
        "init": lambda spi, pin: spi.init(),
        "deinit, init": lambda spi, pin: (spi.deinit(), spi.init()),
        "alt": lambda spi, pin: hasattr(pin, "ALT") and pin.init(pin.ALT, alt=pin.ALT_SPI),
    }
    working = []
    for name, way in ways.items():
        chain, _, machine = start(platform)
        spi = machine.SPI(1)
        way(spi, machine.Pin(2, machine.Pin.OUT))
        spi.write(b"\x01")
        if latched(chain) == [0]:
            working.append(name)
    special = {"rp2": ["alt"], "esp32": ["deinit, init"], "samd": []}
    assert working == special.get(platform, ["init", "deinit, init"])


def test_a_pin_that_spi_owns_ignores_writes():
    chain, _, machine = start("esp32")
    clk = machine.Pin(2, machine.Pin.OUT)
    spi = machine.SPI(1)
    clk(1)
    assert chain.clocks == 0
    spi.deinit()
    with pytest.raises(OSError, match="deinitialized"):
        spi.write(b"\0")


def test_soft_spi_demands_miso_and_makes_it_an_input():
    chain, board, machine = start()
    clk, sdi = board.pin(2), board.pin(3)
    with pytest.raises(ValueError, match="miso"):
        machine.SoftSPI(sck=clk, mosi=sdi)
    spi = machine.SoftSPI(sck=clk, mosi=sdi, miso=sdi)
    spi.write(b"\xff")
    sdi.init(sdi.OUT)
    spi.write(b"\x01")
    clk(1)  # it is plain GPIO between writes
    assert latched(chain) == [0, 1]


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_new_duty_takes_up_to_two_periods(platform):
    chain, board, machine = start(platform, "ones")
    pwm = machine.PWM(board.pin(6), freq=1000, duty_u16=49151)
    assert chain.shares(0.01)[0] == pytest.approx(0.25, abs=1e-4)
    pwm.duty_u16(0)
    assert chain.shares(0.002)[0] == pytest.approx(0.25, abs=1e-3)
    assert chain.shares(0.002)[0] == 1
    pwm.duty_u16(65535)
    chain.sleep(0.002)
    assert (chain.shares(0.01)[0] > 0) == (platform == "esp32")


@pytest.mark.parametrize(("platform", "lit"), [("rp2", [0, 1]), ("esp32", [1, 1])])
def test_where_pwm_rests_after_deinit(platform, lit):
    shares = []
    for seconds in (0.0002, 0.0007):
        chain, board, machine = start(platform, "ones")
        pwm = machine.PWM(board.pin(6), freq=1000, duty_u16=32768)
        chain.sleep(seconds)
        pwm.deinit()
        shares.append(chain.shares(0.01)[0])
    assert shares == lit


def test_rp2_pwm_runs_on_behind_gpio_and_stops_with_its_sibling():
    chain, board, machine = start(power_up="ones")
    oe = board.pin(6)
    machine.PWM(oe, freq=1000, duty_u16=32768)
    chain.clock.advance(499_850)
    oe.init(oe.OUT, value=1)  # cuts a pulse to 42 ns, which is excused
    assert 0 < chain.lit_ns()[0] < 100
    assert chain.shares(0.01)[0] == 0
    oe.init(oe.ALT, alt=oe.ALT_PWM)
    assert chain.shares(0.01)[0] == pytest.approx(0.5, abs=1e-4)
    machine.PWM(board.pin(7)).deinit()
    assert chain.shares(0.01)[0] in (0, 1)


def test_esp8266_pwm_is_slow_and_keeps_its_pin_until_deinit():
    chain, board, machine = start("esp8266", "ones")
    oe = board.pin(6)
    pwm = machine.PWM(oe, freq=20_000, duty_u16=32768)
    oe.init(oe.OUT, value=1)
    assert (pwm.freq(), round(chain.shares(0.01)[0], 3)) == (1000, 0.5)
    pwm.deinit()
    oe.init(oe.OUT, value=1)
    assert chain.shares(0.01)[0] == 0


def test_a_timer_fires_in_sleeps_until_deinit():
    chain, board, machine = start()
    times = []
    timer = machine.Timer(freq=2000, callback=lambda _: times.append(chain.clock.ns // 1000))
    machine.Timer(mode=machine.Timer.ONE_SHOT, period=1, callback=lambda _: times.append("once"))
    board.time.sleep_us(1700)
    timer.deinit()
    chain.sleep(0.01)
    assert times == [500, "once", 1000, 1500]


def test_a_timer_lands_between_writes_but_not_inside_a_bus_write():
    chain, board, machine = start()
    spi = machine.SPI(0, 1_000_000)
    seen = []
    machine.Timer(freq=200_000, callback=lambda _: seen.append(chain.clocks))
    spi.write(b"\0\0")
    spi.write(b"\0\0")
    board.pin(5).off()
    assert seen == [16] * 3 + [32] * 3  # each tick of a write has its place in the queue


def test_an_overloaded_timer_neither_nests_nor_hangs():
    chain, board, machine = start()
    calls = []

    def slow(_):
        calls.append("in")
        board.time.sleep_ms(3)
        calls.append("out")

    machine.Timer(period=1, callback=slow)
    chain.sleep(0.009)
    assert calls == ["in", "out"] * 4  # the first, and the three that came during it


def test_timer_ids_are_the_ports_own():
    for platform, good, bad in (("rp2", -1, 0), ("esp32", 0, -1), ("stm32", -1, 0)):
        _, _, machine = start(platform)
        machine.Timer(good)
        with pytest.raises(ValueError, match="exist"):
            machine.Timer(bad)


def test_a_busy_wait_ends_even_as_the_ticks_wrap():
    chain, board, _ = start()
    time = board.time
    chain.clock.advance((2**30 - 5) * 1000)
    deadline = time.ticks_add(time.ticks_us(), 10)
    while time.ticks_diff(deadline, time.ticks_us()) > 0:
        pass
    assert (deadline, chain.clock.ns // 1000) == (5, 2**30 + 5)


def test_modules():
    chain, board, _ = start("stm32")
    module = board.pin(5).import_module
    assert (module("sys").platform, module("sys").implementation.name) == ("pyboard", "micropython")
    for name in ("rp2", "_thread", "digitalio"):
        with pytest.raises(ImportError, match=name):
            module(name)
    with pytest.raises(ValueError, match="unknown platform"):
        MicroPythonBoard(chain, "avr")


@pytest.mark.parametrize("platform", ["samd", "esp8266"])
def test_the_driver_copes_with_an_init_that_takes_no_word_size(platform):
    chain = Chain()
    board = MicroPythonBoard(chain, platform)
    spi = board.machine.SPI(1)
    with pytest.raises(TypeError):
        spi.init(bits=8)
    STP16(spi=spi, le=board.pin(5), oe=board.pin(6)).write(0x8002)
    chain.sleep(0.001)
    assert chain.lit() == [1, 15]


@pytest.mark.parametrize(
    ("platform", "baudrate", "phase", "races"),
    [
        *[(platform, 250_000, 1, False) for platform in PLATFORMS],
        *[(platform, 250_000, 0, True) for platform in PLATFORMS],
        *[(platform, 500_000, 1, platform == "samd") for platform in PLATFORMS],
        *[(platform, 2_000_000, 1, platform != "rp2") for platform in PLATFORMS],
    ],
)
def test_soft_spi_reads_sdo_after_the_edge_only_if_it_waits(platform, baudrate, phase, races):
    chain, board, machine = start(platform)
    spi = machine.SoftSPI(baudrate, phase=phase, sck=2, mosi=3, miso=4)
    spi.write(b"\x12\x34")
    # After the first edge, SDO shows the second bit.
    assert spi.read(2, 0x81) == (b"\x12\x34" if races else b"\x24\x69")
    assert ["right after CLK rose" in text for text in take_violations(chain)] == [True] * races
    assert (board.pin(2)(), latched(chain)) == (0, [0, 7, 8, 15])


@pytest.mark.parametrize(
    ("platform", "asked", "made"),
    [
        ("esp8266", 25_000_000, 40_000_000),
        ("samd", 20_000_000, 24_000_000),
        ("esp32", 25_000_000, 26_666_666),
        ("esp32", 21_000_000, 20_000_000),
        ("nrf", 5_000_000, 8_000_000),
    ],
)
def test_a_bus_rounds_its_rate_as_its_port_does(platform, asked, made):
    _, _, machine = start(platform)
    assert machine.SPI(1, asked).shifter.baudrate == made


@pytest.mark.parametrize(("release", "share"), [(25, 0), (26, 0.5)])
def test_an_old_esp32_does_not_connect_a_pins_channel_again(release, share):
    chain, board, machine = start("esp32", "ones")
    board.sys.implementation.version = (1, release, 0, "")
    oe = board.pin(6)
    machine.PWM(oe, freq=1000, duty_u16=32768)
    oe.init(oe.OUT, value=1)
    pwm = machine.PWM(oe, freq=1000, duty_u16=32768)
    assert chain.shares(0.01)[0] == pytest.approx(share, abs=1e-3)
    pwm.deinit()
    machine.PWM(oe, freq=1000, duty_u16=32768)
    assert chain.shares(0.01)[0] == pytest.approx(0.5, abs=1e-3)


def test_an_nrf_frees_no_pwm_but_can_start_one_again():
    chain, board, machine = start("nrf", "ones")
    oe = board.pin(6)
    for _ in range(4):
        pwm = machine.PWM(oe, freq=1000, duty_u16=32768)
        pwm.deinit()
    with pytest.raises(ValueError, match="all PWM devices in use"):
        machine.PWM(oe)
    pwm.init(freq=1000, duty_u16=49151)
    oe.init(oe.OUT, value=1)
    assert chain.shares(0.01)[0] == pytest.approx(0.25, abs=1e-3)


def test_an_esp8266_has_one_frequency_for_all_pins():
    chain, _, machine = start("esp8266")
    servo = machine.PWM(6, freq=50, duty_u16=32768)
    machine.PWM(20, freq=1000, duty_u16=1)
    chain.sleep(0.05)
    edges = []
    chain.oe.watch(edges.append)
    chain.sleep(0.01)
    assert (servo.freq(), sum(edges)) == (1000, 10)


@pytest.mark.parametrize(("platform", "count"), [("esp32", 4), ("esp32c3", 2)])
def test_an_esp32s_timer_is_one_object_that_serves_its_last_user(platform, count):
    chain, _, machine = start(platform)
    last = count - 1
    with pytest.raises(ValueError, match="exist"):
        machine.Timer(count)
    assert repr(machine.Timer(last)) == "Timer(%d, mode=ONE_SHOT, period=0)" % last
    first, second = [], []
    machine.Timer(last).init(period=1, callback=first.append)
    machine.Timer(last).init(period=2, callback=second.append)
    chain.sleep(0.005)
    assert (len(first), len(second)) == (0, 2)
    assert repr(machine.Timer(last)) == "Timer(%d, mode=PERIODIC, period=2)" % last


def test_scheduled_calls_run_in_order_until_the_queue_is_full():
    _, board, _ = start()
    schedule, calls = board.import_module("micropython").schedule, []
    with pytest.raises(RuntimeError, match="full"):
        for number in range(9):
            schedule(calls.append, number)
    board.time.sleep_ms(0)
    assert calls == list(range(8))
