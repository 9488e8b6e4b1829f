import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rigs.bench import DIMMABLE, WIRINGS, Bench, bench
from stp16 import STP16, UnsupportedError, WiringError
from stp16.detection import Detector
from stp16.sim import Chain, MicroPythonBoard

pytestmark = pytest.mark.sampled(6)

READINGS = ["after", "before"]
FAULTS = ["open", "short", "short to ground", "short to supply"]
everywhere = pytest.mark.parametrize("wiring", WIRINGS)
either_reading = pytest.mark.parametrize("first_bit", READINGS)


@everywhere
@either_reading
@pytest.mark.parametrize("broken", [[], [0], [1, 15, 16, 31]])
def test_finds_the_broken_leds(wiring, first_bit, broken):
    b = bench(wiring, first_bit=first_bit)
    for channel in broken:
        b.chain.break_led(channel)
    assert b.leds.detect() == broken
    assert b.chain.detecting == [False, False]


@pytest.mark.slow
@settings(max_examples=150)
@given(
    st.sampled_from(sorted(WIRINGS)),
    st.sampled_from(["STP16DPS05", "STAP16DPS05", "STAP16DPPS05", "STP16DP05"]),
    st.sampled_from(READINGS),
    st.integers(1, 5),
    st.data(),
)
def test_any_faults_on_any_chain(wiring, part, first_bit, chips, data):
    channel = st.integers(0, 16 * chips - 1)
    faults = data.draw(st.dictionaries(channel, st.sampled_from(FAULTS)))
    wanted = data.draw(st.none() | st.lists(channel))
    b = bench(wiring, chips, part, first_bit=first_bit)
    for broken, fault in faults.items():
        b.chain.break_led(broken, fault)
    assert b.leds.detect(wanted) == sorted(c for c in faults if wanted is None or c in wanted)


@pytest.mark.slow
@either_reading
def test_the_longest_chain(first_bit):
    b = bench(chips=1000, first_bit=first_bit)
    b.chain.break_led(15999)
    b.chain.break_led(16)
    assert b.leds.detect() == [16, 15999]


@either_reading
def test_too_high_a_supply_makes_every_led_faulty(first_bit):
    b = bench(first_bit=first_bit, led_supply=5.0)
    assert b.leds.detect() == list(range(32))


@everywhere
def test_only_the_wanted_channels_light_and_only_briefly(wiring):
    b = bench(wiring)
    assert b.leds.detect(iter([20, 3, 3])) == []
    lit_ns = b.chain.lit_ns()
    assert [channel for channel, ns in enumerate(lit_ns) if ns] == [3, 20]
    assert max(lit_ns) < (7e6 if "caller's PWM" in wiring else 5e4)


def test_chips_that_wake_slowly_are_awake_for_the_whole_measurement(monkeypatch):
    monkeypatch.setattr("stp16.sim.logic._WAKE_NS", 10_000)
    sleeper, never_asleep = bench(part="STP16DPS05"), bench(part="STP16DP05")
    assert sleeper.leds.detect() == never_asleep.leds.detect() == []
    assert sleeper.chain.lit_ns()[0] == never_asleep.chain.lit_ns()[0] > 0


@either_reading
def test_a_fast_board_gives_the_chips_time_to_measure(first_bit, monkeypatch):
    monkeypatch.setattr("stp16.sim.board.WRITE_NS", 50)
    b = bench(first_bit=first_bit)
    b.chain.break_led(7)
    assert b.leds.detect() == [7]


@everywhere
@pytest.mark.parametrize("brightness", [0, 0.25, 1])
def test_frame_edits_and_brightness_are_as_before(wiring, brightness):
    b = bench(wiring)
    brightness = brightness if wiring in DIMMABLE else round(brightness)
    b.leds.write(0b101)
    b.leds.brightness = brightness
    b.leds.auto_write = False
    b.leds[9] = True
    assert b.leds.detect() == []
    assert b.lit() == ([0, 2] if brightness else [])
    b.leds.show()
    assert b.share(9) == pytest.approx(brightness, abs=0.001)


@either_reading
def test_the_three_phases(first_bit):
    b = bench(first_bit=first_bit)
    b.leds[1] = True
    b.chain.break_led(30)
    detector = Detector(b.leds)
    assert detector.first_bit is None
    for _ in range(2):
        detector.enter()
        assert (b.chain.detecting, b.lit()) == ([True, True], [])
        assert detector.measure(range(24, 32)) == [30]
        assert (detector.first_bit, b.lit()) == (first_bit, [])
        detector.leave()
        assert (b.chain.detecting, b.lit()) == ([False, False], [1])


def test_leaving_without_measuring():
    b = bench()
    detector = Detector(b.leds)
    detector.enter()
    detector.leave()
    b.leds[3] = True
    assert (b.chain.detecting, b.lit()) == ([False, False], [3])


@pytest.mark.parametrize(
    "calls", ["measure", "leave", "enter enter", "enter measure measure", "enter leave leave"]
)
def test_phases_out_of_order_are_refused(calls):
    b = bench()
    detector = Detector(b.leds)
    *good, bad = calls.split()
    for call in good:
        getattr(detector, call)()
    writes = b.count_writes()
    with pytest.raises(UnsupportedError, match=rf"{bad}\(\) is out of order: call"):
        getattr(detector, bad)()
    assert writes == []


def test_the_driver_waits_for_leave():
    b = bench()
    detector = Detector(b.leds)
    detector.enter()
    writes = b.count_writes()
    for misuse in (
        b.leds.show,
        b.leds.detect,
        b.leds.count_chips,
        lambda: b.leds.__setitem__(0, True),
        lambda: setattr(b.leds, "brightness", 0),
    ):
        with pytest.raises(UnsupportedError, match=r"leave\(\) first"):
            misuse()
    assert (writes, any(b.leds), b.leds.brightness) == ([], False, 1)
    b.leds.deinit()
    assert (b.chain.detecting, b.lit()) == ([False, False], [])


@either_reading
@pytest.mark.parametrize("wiring", ["mp pins", "cp SPI"])
@pytest.mark.parametrize(
    ("trouble", "message"),
    [
        ({"sdo_stuck": 0}, "stuck low"),
        ({"sdo_stuck": 1}, "stuck high"),
        ({"deaf": {0}}, "chip 0 never entered"),
        ({"deaf": {1}}, "chip 1 never entered"),
        ({"deaf": {2}}, "chip 2 never entered"),
        ({"deaf": {0, 1, 2}}, "chip 0 never entered"),
    ],
)
def test_a_broken_path_is_not_taken_for_a_result(wiring, first_bit, trouble, message):
    b = bench(wiring, 3, first_bit=first_bit)
    b.leds[6] = True
    for name, value in trouble.items():
        setattr(b.chain, name, value)
    with pytest.raises(WiringError, match=message):
        b.leds.detect()
    assert (any(b.chain.detecting), b.lit(), b.bus_is_free()) == (False, [6], True)


def test_a_chain_of_parts_without_detection_that_was_declared_to_have_it():
    b = Bench(part="STP16CPC26")
    with pytest.raises(WiringError, match="never entered"):
        b.connect(part="STP16DPS05").detect()


@pytest.mark.parametrize("declared", [1, 2, 4, 40])
def test_a_chain_of_another_length(declared):
    b = Bench(chips=3, power_up="zeros")
    leds = b.connect(chips=declared)
    with pytest.raises(WiringError, match=f"shows 3 chip.* but chips={declared}"):
        leds.detect()
    assert not any(b.chain.lit_ns())


def test_sdi_and_sdo_swapped():
    b = Bench()
    b.pins["sdi"], b.pins["sdo"] = b.pins["sdo"], b.pins["sdi"]
    with pytest.raises(WiringError, match="not swapped"):
        b.connect().detect()
    b.chain.violations.clear()  # the mistake makes two outputs fight


@everywhere
@pytest.mark.parametrize("chips", [1, 5])
def test_count_chips_on_any_part_leaves_the_leds_alone(wiring, chips):
    b = Bench(wiring, chips, "STP16CPC26", power_up="zeros")
    leds = b.connect(chips=2, part=None)
    leds[2] = True
    before = b.lit()
    assert leds.count_chips() == chips
    assert (b.lit(), b.bus_is_free()) == (before, True)


def test_count_chips_needs_neither_oe_nor_single_clocks():
    b = Bench("cp SPI", 1000, oe_grounded=True)
    assert b.connect(chips=1, clk=None).count_chips() == 1000


def test_count_chips_gives_up():
    b = bench()
    b.chain.sdo_stuck = 1
    before = b.chain.clocks
    with pytest.raises(WiringError):
        b.leds.count_chips()
    assert b.chain.clocks - before < 16500


def interrupt_points(wiring):
    b = bench(wiring, 1)
    b.leds.brightness = 0.5 if wiring in DIMMABLE else 1
    writes = b.count_writes()
    b.leds.detect()
    # Pins that are toggled from Python make thousands of writes, most of them alike.
    return range(0, len(writes), 1 if len(writes) < 500 else 5)


@pytest.mark.slow
@everywhere
def test_ctrl_c_at_any_write(wiring):
    brightness = 0.5 if wiring in DIMMABLE else 1
    for number in interrupt_points(wiring):
        b = bench(wiring, 1, first_bit=READINGS[number % 2])
        b.leds[4] = True
        b.leds.brightness = brightness
        b.raise_at_write(number)
        with pytest.raises(KeyboardInterrupt):
            b.leds.detect()
        assert (b.chain.detecting, b.bus_is_free()) == ([False], True), number
        assert b.lit() == [4], number
        b.leds.write(0x8001)
        assert b.lit() == [0, 15], number
        assert b.share(0) == pytest.approx(brightness, abs=0.001), number
        assert b.chain.violations == [], number


def detect_until_the_capture(b, error, times):
    """Raise at the writes after the capture, where the chips swallow the next clock."""
    errors = [error] * times

    def interrupt():
        if errors and b.chain.oe.level and (len(errors) < times or any(b.chain.lit_ns())):
            b.chain.reset_meter()
            raise errors.pop()

    b.board.on_write = interrupt
    with pytest.raises(error):
        b.leds.detect()
    b.board.on_write = None


def test_ctrl_c_after_the_capture_does_not_show_the_result():
    b = bench()
    detect_until_the_capture(b, KeyboardInterrupt, 1)
    assert not any(b.chain.lit_ns())


def test_a_reset_after_the_capture_starts_dark_even_without_part_and_sdo():
    b = bench()
    detect_until_the_capture(b, SystemExit, 100)
    assert b.chain.detecting == [True, True]
    b.connect(part=None, sdo=None)
    assert b.lit() == []


def test_leave_is_safe_after_a_phase_has_raised():
    b = bench()
    b.chain.break_led(8)
    detector = Detector(b.leds)
    detector.enter()
    b.raise_at_write(12, OSError)
    with pytest.raises(OSError):
        detector.measure()
    detector.leave()
    detector.enter()
    assert detector.measure() == [8]


@pytest.mark.slow
@either_reading
def test_a_reset_at_any_write_is_recovered_from(first_bit):
    def die():
        left[0] -= 1
        if left[0] < 0:
            raise SystemExit

    for number in interrupt_points("mp pins"):
        b = bench(chips=1, first_bit=first_bit)
        left = [number]
        b.board.on_write = die
        try:
            b.leds.detect()
        except SystemExit:
            pass
        b.board.on_write = None
        for name in ("oe", "le"):  # a reset lets them float
            b.pins[name].init(b.pins[name].IN)
        b.chain.violations.clear()  # a reset keeps no rules
        b.chain.reset_meter()
        leds = b.connect()
        assert (b.chain.detecting, any(b.chain.lit_ns())) == ([False], False), number
        leds.write(0x8001)
        assert (b.lit(), leds.detect()) == ([0, 15], []), number
        b.chain.violations.clear()


@pytest.mark.parametrize(
    ("wiring", "changes", "message"),
    [
        ("mp pins", {"part": "STP16CPC26"}, "STP16CPC26 has no detection"),
        ("mp pins", {"part": "STP16CPPS05"}, "STP16CPPS05 has no detection"),
        ("mp pins", {"part": None}, "name yours"),
        ("mp pins", {"oe": None}, "pass it as oe="),
        ("mp pins", {"sdo": None}, "pass it as sdo="),
        ("mp SPI on rp2", {"clk": None}, "also pass clk="),
        ("cp SPI", {"clk": None}, "also pass clk="),
    ],
)
def test_what_cannot_detect_is_refused_before_any_pin_moves(wiring, changes, message):
    b = Bench(wiring)
    leds = b.connect(**changes)
    writes = b.count_writes()
    with pytest.raises(UnsupportedError, match=message):
        leds.detect()
    assert writes == []


def test_the_clock_pin_of_a_callers_busio_is_refused():
    b = Bench("cp SPI")
    leds = b.connect(clk=b.board.pin(2))
    with pytest.raises(UnsupportedError, match="second GPIO"):
        leds.detect()
    leds[1] = True
    assert b.lit() == [1]


def test_hardware_spi_that_cannot_lend_its_clock_is_refused():
    board = MicroPythonBoard(Chain(), "samd")
    pins = board.pins()
    spi = board.machine.SPI(1, sck=pins["clk"], mosi=pins.pop("sdi"))
    with pytest.raises(UnsupportedError, match="without spi="):
        STP16(spi=spi, **pins, part="STP16DPS05").detect()


def test_a_callers_pwm_that_leaks_is_refused():
    b = Bench("mp pins on esp32")
    leds = b.connect(oe=b.board.machine.PWM(b.pins["oe"], freq=1000, duty_u16=65535))
    with pytest.raises(UnsupportedError, match="pass the pin itself"):
        leds.detect()


@either_reading
@pytest.mark.parametrize("wiring", ["cp SPI", "mp SPI on rp2", "mp SoftSPI"])
def test_a_clock_pin_that_is_not_wired_is_not_taken_for_a_healthy_chain(wiring, first_bit):
    b = Bench(wiring, first_bit=first_bit)
    b.chain.break_led(7)
    leds = b.connect(clk=b.board.pin(20))
    leds[1] = True
    with pytest.raises(WiringError, match="clk= does not clock the chips"):
        leds.detect()
    assert b.lit() == [1]
