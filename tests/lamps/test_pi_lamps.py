"""Lamps on the faked Pi."""

import pytest

from rigs.pi import NOT_LINUX, PLAIN, WITH_SPI, Pi
from rigs.pi_program import Program
from stp16 import STP16, Lamps
from stp16.sim import Chain

pytestmark = [pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX)), pytest.mark.sampled(1)]


@pytest.mark.parametrize("wiring", [PLAIN, WITH_SPI], ids=["pins", "spi"])
@pytest.mark.parametrize("brightness", [1, 0.5])
def test_a_thread_dims_some_and_never_interrupts_the_full_ones(wiring, brightness):
    with Pi(5, Chain(), wiring) as pi, STP16(**pi.pins()) as leds:
        leds[15] = True
        with Lamps(leds, channels=range(8), gamma=1) as lamps:
            lamps[0], lamps[1], lamps[2] = 1, 0.8, 0.4
            leds.brightness = brightness
            pi.sleep(0.03)
            light = pi.shares(0.2)
            assert (lamps.engine, lamps.bits > 3) == ("thread", True)
            assert (light[0], light[15]) == pytest.approx((brightness, brightness), rel=0.03)
            assert light[0] > light[1] == pytest.approx(2 * light[2], rel=0.25)
        pi.sleep(0.003)
        assert [channel for channel, share in enumerate(pi.shares(0.01)) if share] == [15]


@pytest.mark.slow
def test_the_helper_process_dims_them_and_ends_dark():
    with Program() as program:
        program.run(
            "from stp16 import STP16, Lamps; leds = STP16(**pi.pins()); leds[15] = True\n"
            "lamps = Lamps(leds, channels=range(8), gamma=1); lamps[0] = 1; lamps[1] = 0.5"
        )
        assert program.ask("lamps.engine, lamps.bits > 3") == ("process", True)
        program.catch_up()
        program.play(0.05)
        program.chain.reset_meter()
        program.play(0.2)
        full, half, *dark, other = program.chain.lit_ns()
        assert (half / full, other / full) == pytest.approx((0.5, 1), abs=0.08)
        assert not any(dark)
        program.run("lamps.start('thread')")
        assert program.ask("lamps.engine") == "thread"
        program.run("leds.deinit()")
        program.catch_up()
        assert program.chain.lit() == []
