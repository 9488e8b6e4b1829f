"""Lamps on the real firmware, measured at the pins."""

import pytest

from rigs.pico_bench import wired

pytestmark = pytest.mark.firmware
SET = """
    from stp16 import Lamps
    leds[31] = True
    lamps = Lamps(leds, channels=range(24), gamma=1)
    for index, value in enumerate((1, 0.75, 0.25, 0.001)):
        lamps[index] = value
"""


@pytest.mark.parametrize(
    ("bench", "engine", "bits"),
    [
        ("mp pins", "pio", 8),
        ("cp bare pins", "pio", 8),
        ("mp SPI", "timer", 5),
        ("mp PWM", "timer", 4),
    ],
    indirect=["bench"],
)
def test_each_lamp_has_its_own_brightness(bench, engine, bits):
    bench.connect()
    bench.run(SET)
    assert bench.value(f"(lamps.engine, lamps.bits >= {bits})") == (engine, True)
    for brightness in (1, 0.4):
        bench.run(f"leds.brightness = {brightness}")
        bench.pico.sleep(0.03)
        full, most, quarter, faintest, *dark, other = bench.pico.shares(0.2)
        assert (full, other) == pytest.approx((brightness, brightness), rel=0.2)
        assert (most / full, quarter / full) == pytest.approx((0.75, 0.25), abs=0.06)
        assert (0 < faintest < 0.1, any(dark)) == (True, False)
    assert bench.value("lamps.detect()") == []
    bench.run("lamps.deinit()")
    assert bench.lit() == [31]


@wired("cp SPI", "cp PWM")
@pytest.mark.parametrize("brightness", [1, 0.4])
def test_with_no_engine_full_lamps_stay_lit_beside_a_slow_loop(bench, brightness):
    chain = bench.connect()
    bench.run(SET + f"    leds.brightness = {brightness}\n    import time")
    assert bench.value("(lamps.engine, lamps.bits >= 4)") == (None, True)
    start = chain.clock.ns
    chain.reset_meter()
    bench.run("for _ in range(4): lamps.update(); time.sleep(0.05)")
    light = [ns / (chain.clock.ns - start) for ns in chain.lit_ns()]
    assert (light[0], light[31]) == pytest.approx((brightness, brightness), rel=0.05)
    assert light[0] > light[1] > light[2] > light[3] > 0


@wired("mp pins", "mp SPI", "cp bare pins", "cp SPI")
@pytest.mark.parametrize("bits", [1, None])
def test_effects_run_and_an_idle_update_allocates_nothing(bench, bits):
    chain = bench.connect()
    bench.run(f"""
        import gc, time
        from stp16 import Lamps
        lamps = Lamps(leds, bits={bits})
        lamps[0].fade(1, 0.05)
        lamps[1].blink(0.02, 0.02, n=2)
        lamps[2].pulse(0.03, 0.03, n=1)
        while lamps.update():
            time.sleep(0.002)
        lamps[3].blink(100, 100)
        lamps[4] = 0.5
        lamps[5].fade(1, 100_000)
        def idle():
            before = gc.mem_alloc()
            for _ in range(3):
                lamps.update()
            return gc.mem_alloc() - before
    """)
    assert all(chain.lit_ns()[:3])
    assert bench.value("idle()") == 0
    bench.run("lamps[4].off()")
    bench.pico.sleep(0.03)
    assert bench.lit() == [0, 3]
