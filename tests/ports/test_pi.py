"""The driver on Blinka's own Raspberry Pi code, with the real SPIDevice."""

import os
import sys

import pytest

from rigs.pi import MODELS, NOT_LINUX, PLAIN, PWM_PACKAGE, WITH_SPI, Pi, run_to_exit
from stp16 import STP16, UnsupportedError, WiringError
from stp16.sim import Chain

PART = "STP16DPS05"

pytestmark = [
    pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX)),
    pytest.mark.parametrize("model", MODELS, ids="pi{}".format),
    pytest.mark.sampled(1),
]
on_both_wirings = pytest.mark.parametrize("wiring", [PLAIN, WITH_SPI], ids=["pins", "spi"])


def lit(pi):
    pi.sleep(0.005)
    return pi.chain.lit()


def test_blinka_takes_the_rig_for_that_model(model):
    with Pi(model, Chain(), WITH_SPI) as pi:
        import board

        STP16(**pi.pins()).deinit()
        assert board.board_id == MODELS[model][0]
        chip = {4: "bcm2711", 5: "bcm2712"}[model]
        assert f"adafruit_blinka.microcontroller.{chip}.pin" in sys.modules
        assert "adafruit_bus_device.spi_device" in sys.modules
        assert sys.modules["RPi"] is None  # so importing RPi.GPIO would have failed
        assert pi.kernel.transfers


def test_the_rig_stops_a_reach_for_a_real_device(model):
    with Pi(model, Chain(), PLAIN, spi=False) as pi:
        with pytest.raises(RuntimeError, match="real /dev/gpiochip0"):
            sys.audit("open", "/dev/gpiochip0", "r", 0)  # what open() raises before it opens
        assert not os.path.exists("/dev/spidev0.0")
        pi.touched_devices.remove("/dev/gpiochip0")


@on_both_wirings
def test_each_channel_is_its_own_led(model, wiring):
    with Pi(model, Chain(3), wiring) as pi, STP16(**pi.pins(), chips=3) as leds:
        for channel in range(48):
            leds.write(1 << channel)
            assert lit(pi) == [channel]
        assert set(pi.chain.clocks_per_latch[-48:]) == {48}
        assert bool(pi.kernel.transfers) == (wiring is WITH_SPI)


@on_both_wirings
@pytest.mark.parametrize("keeps_outputs", [True, False])
@pytest.mark.parametrize("brightness", [1, 0.3])
def test_dark_start_and_end(model, wiring, keeps_outputs, brightness):
    chain = Chain(2, power_up="ones")
    with Pi(model, chain, wiring, keeps_outputs=keeps_outputs) as pi:
        with STP16(**pi.pins(), chips=2, part=PART) as leds:
            leds.brightness = brightness
            pi.sleep(0.01)
            assert not any(chain.lit_ns())
            leds.fill(True)
            assert all(pi.shares(0.01))
        assert not any(pi.shares(0.01))
        assert not pi.kernel.held


@on_both_wirings
def test_dimming(model, wiring):
    with Pi(model, Chain(), wiring) as pi, STP16(**pi.pins()) as leds:
        leds[5] = True
        for brightness in (0.25, 0.9, 0, 0.01, 1):
            leds.brightness = brightness
            pi.sleep(0.005)
            expected = [brightness * (channel == 5) for channel in range(16)]
            assert pi.shares(0.05) == pytest.approx(expected, rel=0.01)


def with_overlay(model, chain):
    pi = Pi(model, chain, {**PLAIN, "oe": 18})
    pi.kernel.pwm_overlay = 18
    return pi


@pytest.mark.parametrize("left_exported", [False, True])
def test_a_bare_pin_with_a_hardware_channel_dims(model, left_exported):
    chain = Chain(power_up="ones")
    with with_overlay(model, chain) as pi, STP16(**pi.pins(), part=PART) as leds:
        pi.kernel.pwm_exported = left_exported
        leds.brightness = 0.1
        pi.sleep(0.005)
        assert not any(chain.lit_ns())
        leds[5] = True
        assert leds.detect() == []
        pi.sleep(0.005)
        assert pi.shares(0.05) == pytest.approx([0.1 * (n == 5) for n in range(16)], rel=0.01)
    assert not pi.kernel.held


@pytest.mark.parametrize(("was_a_gpio", "share"), [(False, 0.1), (True, 1)])
def test_a_pwmout_dims_by_the_hardware_channel_unless_its_pin_was_a_gpio(model, was_a_gpio, share):
    chain = Chain(power_up="zeros" if was_a_gpio else "ones")
    with with_overlay(model, chain) as pi:
        import digitalio
        import pwmio

        if was_a_gpio:
            with digitalio.DigitalInOut(pi.pin(18)) as line:
                line.switch_to_output()
        oe = pwmio.PWMOut(pi.pin(18), duty_cycle=65535, frequency=1000)
        with STP16(**{**pi.pins(), "oe": oe}) as leds:
            leds.brightness = 0.1
            pi.sleep(0.005)
            assert not any(chain.lit_ns())
            leds[5] = True
            pi.sleep(0.005)
            assert pi.shares(0.05)[5] == pytest.approx(share, rel=0.01)
            assert 18 not in pi.kernel.held


def test_digitalinout_pins_and_a_pwmout_stay_the_callers(model):
    with Pi(model, Chain(), PLAIN) as pi:
        import digitalio
        import pwmio

        pins = {name: digitalio.DigitalInOut(pi.pin(PLAIN[name])) for name in ("clk", "sdi", "le")}
        oe = pwmio.PWMOut(pi.pin(PLAIN["oe"]), duty_cycle=65535)
        with STP16(**pins, oe=oe) as leds:
            leds[9] = True
            leds.brightness = 0.5
            pi.sleep(0.01)
            assert pi.shares(0.1)[9] == pytest.approx(0.5, abs=0.01)
        assert not any(pi.shares(0.01))
        assert pi.kernel.held == {PLAIN[name] for name in ("clk", "sdi", "le", "oe")}


@on_both_wirings
@pytest.mark.parametrize("first_bit", ["after", "before"])
@pytest.mark.parametrize("brightness", [1, 0.25])
def test_detection_finds_the_faults_and_restores_the_frame(model, wiring, first_bit, brightness):
    chain = Chain(2, first_bit=first_bit)
    with Pi(model, chain, wiring) as pi, STP16(**pi.pins(), chips=2, part=PART) as leds:
        leds[3] = True
        leds.brightness = brightness
        assert leds.detect() == []
        for channel, fault in ((0, "open"), (17, "short"), (31, "short to supply")):
            chain.break_led(channel, fault)
        assert leds.detect() == [0, 17, 31]
        pi.sleep(0.005)
        expected = [brightness * (channel == 3) for channel in range(32)]
        assert pi.shares(0.05) == pytest.approx(expected, rel=0.01)
        assert not any(chain.detecting)
        assert not pi.kernel.taken_from_spi


@on_both_wirings
def test_count_chips_and_a_wrong_length(model, wiring):
    with Pi(model, Chain(3), wiring) as pi, STP16(**pi.pins(), chips=2, part=PART) as leds:
        assert leds.count_chips() == 3
        with pytest.raises(WiringError, match="3 chip"):
            leds.detect()


@on_both_wirings
def test_ctrl_c_in_detection_leaves_a_working_driver(model, wiring):
    chain = Chain()
    with Pi(model, chain, wiring) as pi, STP16(**pi.pins(), part=PART) as leds:
        leds[3] = True
        writes = []
        pi.kernel.on_write = lambda: writes.append(None)
        leds.detect()
        for stop_at in range(0, len(writes), len(writes) // 12):
            left = iter(range(stop_at))

            def interrupt(left=left):
                if next(left, None) is None:
                    pi.kernel.on_write = None
                    raise KeyboardInterrupt

            pi.kernel.on_write = interrupt
            with pytest.raises(KeyboardInterrupt):
                leds.detect()
            assert (lit(pi), chain.detecting) == ([3], [False])
        chain.break_led(8)
        assert leds.detect() == [8]


@pytest.mark.parametrize("way", ["no clk", "clk is SCLK", "no spi"])
def test_detection_never_takes_the_clock_from_spi(model, way):
    with Pi(model, Chain(), {**WITH_SPI, "clk": 11}) as pi:
        pins = pi.pins()
        if way != "no spi":
            pins.update(spi=__import__("board").SPI(), sdi=None)
        if way == "no clk":
            del pins["clk"]
        with STP16(**pins, part=PART) as leds:
            with pytest.raises(UnsupportedError, match="clk="):
                leds.detect()
            assert leds.count_chips() == 1
            leds[2] = True
            assert lit(pi) == [2]
        assert pi.kernel.transfers
        assert not pi.kernel.taken_from_spi


@pytest.mark.parametrize("name", PLAIN)
@pytest.mark.parametrize("pin", ["CE0", "CE1", "MISO", "MOSI", "SCLK"])
def test_a_pin_of_the_kernels_spi_is_refused(model, name, pin):
    chain = Chain(power_up="ones")
    with Pi(model, chain, PLAIN) as pi:
        with pytest.raises(UnsupportedError, match=f"{name}=.*SPI"):
            STP16(**{**pi.pins(), name: getattr(__import__("board"), pin)})
        assert not pi.kernel.taken_from_spi
        assert not pi.kernel.held
        assert not any(chain.lit_ns())


def test_spi3_holds_the_pins_that_this_model_gives_it(model, monkeypatch):
    with Pi(model, Chain(), PLAIN) as pi:
        monkeypatch.setattr(pi.kernel, "exists", lambda path: path.endswith(("chip0", "dev3.0")))
        refused = []
        for gpio in range(1, 7):
            try:
                STP16(clk=pi.pin(24), sdi=pi.pin(23), le=pi.pin(25), sdo=pi.pin(gpio)).deinit()
            except UnsupportedError:
                refused.append(gpio)
        assert refused == {4: [1, 2, 3], 5: [5, 6]}[model]


def test_gpio_3_and_2_send_by_spi3_only_where_they_are_its_pins(model, monkeypatch):
    with Pi(model, Chain(), {"clk": 3, "sdi": 2, "le": 25}) as pi:
        monkeypatch.setattr(pi.kernel, "exists", lambda path: path.endswith(("chip0", "dev3.0")))
        STP16(**pi.pins()).deinit()
        assert bool(pi.kernel.transfers) == (model == 4)


def test_spi_pins_without_spi_enabled_name_the_remedy(model):
    pi = Pi(model, Chain(), {**WITH_SPI, "clk": 11}, spi=False)
    with pi, pytest.raises(UnsupportedError, match="enable SPI"):
        STP16(**pi.pins())


def test_a_busy_pin_is_named(model):
    with Pi(model, Chain(), PLAIN) as pi:
        pi.kernel.held.add(PLAIN["oe"])
        with pytest.raises(ValueError, match=r"oe=6 .*busy"):
            STP16(**pi.pins())
        assert pi.kernel.held == {PLAIN["oe"]}


def test_another_device_on_the_bus_changes_no_led(model):
    with Pi(model, Chain(), WITH_SPI) as pi:
        from adafruit_bus_device.spi_device import SPIDevice

        pins = pi.pins()
        with STP16(**pins) as leds:
            leds[1] = True
            with SPIDevice(pins["spi"], phase=1) as bus:
                bus.write(b"\xff\xf0")
            assert lit(pi) == [1]
            leds[14] = True
            assert lit(pi) == [1, 14]


def test_the_longest_chain_fits_one_transfer(model):
    with Pi(model, Chain(1000), WITH_SPI) as pi:
        STP16(**{**pi.pins(), "sdo": None}, chips=1000).write(1 << 15999 | 1)
        assert lit(pi) == [0, 15999]
        assert set(pi.kernel.transfers) == {2000}  # Blinka splits at 4096


def test_a_split_write_has_one_latch(model, monkeypatch):
    monkeypatch.setenv("SPI_BUFSIZE", "3")
    with Pi(model, Chain(4), WITH_SPI) as pi, STP16(**pi.pins(), chips=4) as leds:
        leds.write([1, 2, 4, 0x8000])
        assert lit(pi) == [0, 17, 34, 63]
        assert pi.kernel.transfers[-3:] == [3, 3, 2]
        assert pi.chain.clocks_per_latch[-1] == 64


@on_both_wirings
def test_without_the_pwm_package_only_fractions_fail(model, wiring):
    with Pi(model, Chain(), wiring, missing=[PWM_PACKAGE]) as pi, STP16(**pi.pins()) as leds:
        leds[4] = True
        leds.brightness = 0
        assert lit(pi) == []
        leds.brightness = 1
        with pytest.raises(UnsupportedError, match="install Adafruit-Blinka-Raspberry-Pi-PWM"):
            leds.brightness = 0.5
        assert (leds.brightness, lit(pi)) == (1, [4])


@pytest.mark.parametrize("keeps_outputs", [True, False])
def test_a_static_frame_stays_at_exit_where_the_kernel_allows(model, keeps_outputs):
    code = "leds = STP16(**pi.pins()); leds[3] = True"
    after = run_to_exit(code, model, WITH_SPI, keeps_outputs=keeps_outputs)
    assert after.shares == [keeps_outputs and channel == 3 for channel in range(16)]
    assert not after.stderr


@pytest.mark.parametrize(
    ("code", "most"),
    [
        ("leds.brightness = 0.25", 0.25),
        ("leds.brightness = 0.25; leds.brightness = 0", 0),
        ("leds.brightness = 0.25; del leds; gc.collect()", 0.25),
    ],
)
def test_a_dimmed_frame_is_no_brighter_after_exit(model, code, most):
    start = "leds = STP16(**pi.pins()); leds.fill(True); "
    after = run_to_exit(start + code, model, PLAIN if model == 4 else WITH_SPI)
    assert max(after.shares) <= most
    assert not after.stderr


def test_bare_pins_of_the_second_spi_bus_use_that_bus(model, monkeypatch):
    chain = Chain()
    with Pi(model, chain, {"clk": 11, "sdi": 10, "le": 25, "oe": 6}) as pi:
        # The fake has one controller, whichever bus is opened.
        monkeypatch.setattr(pi.kernel, "exists", lambda path: path.endswith(("chip0", "dev1.0")))
        with STP16(clk=pi.pin(21), sdi=pi.pin(20), le=pi.pin(25), oe=pi.pin(6)) as leds:
            leds.write(5)
            assert lit(pi) == [0, 2]
