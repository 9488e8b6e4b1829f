"""The rig itself, where it does what the emulator does not."""

from itertools import pairwise

import pytest

from rigs.pico_bench import wired

pytestmark = pytest.mark.firmware


def rising_intervals(chain):
    times = []
    chain.clk.watch(lambda level: level and times.append(chain.clock.ns))
    return lambda: {later - earlier for earlier, later in pairwise(times)}


@wired("mp pins")
@pytest.mark.parametrize("cpu", [True, False])
def test_pio_keeps_time_to_the_cycle_while_the_cpu_works_and_sleeps(bench, cpu):
    chain = bench.plug()
    bench.run("""
        import rp2
        @rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
        def square():
            set(pins, 1)[4]
            set(pins, 0)
            nop()
            nop()[2]
        machine = rp2.StateMachine(0, square, freq=125_000_000, set_base=Pin(2))
        machine.active(1)
    """)
    intervals = rising_intervals(chain)
    bench.pico.sleep(0.001, cpu)
    seen = intervals()
    bench.run("machine.active(0); rp2.PIO(0).remove_program()")
    assert seen == {80}


@wired("mp SPI")
def test_spi_clocks_the_pins_at_its_baudrate(bench):
    intervals = rising_intervals(bench.plug())
    bench.run("pins['spi'].init(baudrate=1_000_000); pins['spi'].write(b'U')")
    assert intervals() == {1000}
