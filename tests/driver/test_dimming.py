from itertools import pairwise

import pytest

from rigs.bench import DIMMABLE, NO_PWM, WIRINGS, Bench, bench
from stp16 import STP16, Matrix, UnsupportedError
from stp16.sim import Chain, CircuitPythonBoard


@pytest.mark.parametrize("wiring", DIMMABLE)
def test_brightness_is_the_share_of_lit_time(wiring):
    b = bench(wiring)
    b.leds[5] = True
    for brightness in (1, 0.25, 0.9, 1, 0, 0.01):
        b.leds.brightness = brightness
        assert b.leds.brightness == brightness
        assert b.share(5) == pytest.approx(brightness, abs=0.001)
    assert b.lit() == [5]


@pytest.mark.parametrize("wiring", WIRINGS)
def test_zero_is_fully_dark_and_keeps_the_frame(wiring):
    b = bench(wiring)
    b.leds[1] = True
    if wiring in DIMMABLE:
        b.leds.brightness = 0.5
    b.leds.brightness = 0
    b.chain.reset_meter()
    b.leds[2] = True
    b.chain.sleep(0.01)
    assert not any(b.chain.lit_ns())
    b.leds.brightness = 1
    assert b.lit() == [1, 2]


def test_zero_is_dark_with_oe_tied_to_ground():
    b = bench(oe_grounded=True)
    b.leds.brightness = 0
    b.leds[2] = True
    assert b.lit() == []
    b.leds.brightness = 1
    assert b.lit() == [2]


@pytest.mark.parametrize("wiring", DIMMABLE)
def test_starting_and_stopping_pwm_never_flashes(wiring):
    b = bench(wiring)
    b.leds.brightness = 0
    b.leds.fill(True)
    pulses = []
    b.chain.reset_meter()
    b.chain.oe.watch(lambda level: pulses.append(b.chain.lit_ns()[0]))
    b.leds.brightness = 0.01
    b.chain.sleep(0.005)
    b.leds.deinit()
    b.chain.sleep(0.005)
    pulses.append(b.chain.lit_ns()[0])
    assert 0 < max(after - before for before, after in zip([0] + pulses, pulses)) < 10_200


@pytest.mark.parametrize("brightness", [1e-9, 1 - 1e-9])
def test_no_pulse_is_too_short_for_the_part(brightness):
    b = bench("cp caller's PWM", part="STP16CPC26")
    edges = []
    b.leds[0] = True
    b.leds.brightness = brightness
    b.chain.sleep(0.003)
    b.chain.oe.watch(lambda level: edges.append(b.chain.clock.ns))
    assert b.share(0) == pytest.approx(brightness, abs=0.001)
    assert min(after - before for before, after in pairwise(edges)) >= 150


def test_dimming_does_not_show_pending_edits():
    b = Bench("cp busio")
    leds = b.connect(auto_write=False)
    leds.write(1)
    leds[7] = True
    leds.brightness = 0.5
    assert b.lit() == [0]
    leds.show()
    assert b.lit() == [0, 7]


def refused(b, remedy):
    b.leds[3] = True
    with pytest.raises(UnsupportedError, match=remedy):
        b.leds.brightness = 0.5
    assert b.leds.brightness == 1
    assert b.share(3) == 1
    b.leds.brightness = 0
    assert b.lit() == []


@pytest.mark.parametrize("wiring", NO_PWM)
def test_a_fraction_on_a_pin_without_pwm_names_the_remedy(wiring):
    refused(bench(wiring), "PWMOut|machine.PWM")


def test_a_fraction_without_oe_names_the_remedy():
    refused(bench(oe_grounded=True), "pass it as oe=")


def test_a_fraction_without_pwmio_names_what_to_install():
    b = Bench()
    b.chain = Chain(2)
    b.leds = STP16(**CircuitPythonBoard(b.chain, missing=("pwmio",)).pins(), chips=2)
    refused(b, "install Adafruit-Blinka-Raspberry-Pi-PWM")


@pytest.mark.parametrize("wiring", ["mp pins", "cp busio"])
def test_a_pin_that_turns_out_to_have_no_pwm(wiring, monkeypatch):
    def no_pwm(*_, **__):
        raise ValueError("Invalid pin")

    b = bench(wiring)
    module, name = (b.board.machine, "PWM") if wiring == "mp pins" else (b.board.pwmio, "PWMOut")
    monkeypatch.setattr(module, name, no_pwm)
    refused(b, "move OE to a pin that has")


def test_deinit_leaves_the_rp2_sibling_pwm_running():
    b = bench()
    other = Chain(power_up="ones")
    b.board.connect(7, other.sdi)
    edges = []
    other.sdi.watch(edges.append)
    b.board.machine.PWM(b.board.pin(7), freq=1000, duty_u16=30000)
    b.leds.brightness = 0.5
    b.leds.deinit()
    edges.clear()
    b.chain.sleep(0.01)
    assert len(edges) == 20


@pytest.mark.parametrize("unset", [0, -1])
def test_a_callers_pwm_with_no_frequency_gets_one(unset):
    b = Bench()
    pwm = b.board.machine.PWM(b.pins["oe"], freq=1500, duty_u16=65535)
    answers = iter([unset])
    freq = pwm.freq
    pwm.freq = lambda *hz: freq(*hz) if hz else next(answers, freq())
    b.connect(oe=pwm)[0] = True
    b.leds.brightness = 0.5
    assert (freq(), b.share(0)) == (1000, pytest.approx(0.5, abs=0.001))


@pytest.mark.parametrize("before", [0, 1])
def test_a_new_pwm_that_rests_low_for_a_period_does_not_flash(before, monkeypatch):
    def late_pwm(pin, duty_cycle, frequency):
        pwm = make_pwm(pin, duty_cycle=0, frequency=frequency)
        pwm.duty_cycle = duty_cycle
        b.chain.reset_meter()
        return pwm

    b = bench("cp busio")
    make_pwm = b.board.pwmio.PWMOut
    monkeypatch.setattr(b.board.pwmio, "PWMOut", late_pwm)
    b.leds.brightness = before
    b.leds[0] = True
    b.leds.brightness = 0.01
    b.chain.sleep(0.005)
    assert 0 < b.chain.lit_ns()[0] < 60_000


def test_the_next_frame_mends_a_change_that_the_bus_cut_short():
    def fail_once_oe_is_high():
        if b.chain.oe.level:
            raise OSError

    b = bench()
    b.board.on_write = fail_once_oe_is_high
    with pytest.raises(OSError):
        b.leds.brightness = 0.5
    b.board.on_write = None
    b.leds[2] = True
    assert (b.leds.brightness, b.lit()) == (1, [2])


def test_a_fraction_that_outlasts_its_matrix_names_the_way_out():
    b = bench(oe_grounded=True)
    with Matrix(b.leds, 4, 4, bits=2):
        b.leds.brightness = 0.5
    with pytest.raises(UnsupportedError, match="set brightness to 0 or 1"):
        b.leds[1] = True
    b.leds.brightness = 1
    b.leds[2] = True
    assert b.lit() == [2]
