import pytest

from rigs.pico_bench import wired

pytestmark = pytest.mark.firmware


def test_brightness_is_the_share_of_lit_time_and_a_dimmed_chain_ends_dark(bench):
    bench.connect()
    bench.run("leds[20] = True")
    for brightness in (0.25, 0.9, 0, 0.02, 1):
        bench.run(f"leds.brightness = {brightness}")
        shares = bench.shares()
        assert shares.pop(20) == pytest.approx(brightness, abs=0.002 if brightness else 0)
        assert not any(shares)
    bench.run("leds.brightness = 0.5; leds.write([0, 2])")
    assert bench.shares()[17] == pytest.approx(0.5, abs=0.002)
    bench.run("leds.deinit()")
    assert bench.lit() == []
    assert bench.chain.oe.level == 1


@wired("mp PWM", "cp PWM")
def test_a_callers_pwm_keeps_its_frequency_and_outlives_the_driver(bench):
    chain = bench.connect()
    bench.run("leds.brightness = 0.5; leds.deinit()")
    half = "duty_u16(32768)" if bench.pico.family == "micropython" else "duty_cycle = 32768"
    bench.run(f"pins['oe'].{half}")
    bench.pico.sleep(0.002, cpu=False)
    levels = []
    chain.oe.watch(levels.append)
    bench.pico.sleep(0.01, cpu=False)
    assert levels.count(0) == 20


@wired("mp pins", "cp bare pins")
@pytest.mark.parametrize("steps", [10, 20, 100])
def test_steps_of_short_floats_reach_both_ends(bench, steps):
    bench.connect()
    bench.run("leds.brightness = 0; leds[0] = True")
    bench.run(f"for _ in range({steps}): leds.brightness += 1 / {steps}")
    assert bench.shares(0.01)[0] == 1
    bench.run(f"for _ in range({steps}): leds.brightness -= 1 / {steps}")
    assert bench.lit() == []
