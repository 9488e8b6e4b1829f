import pytest

from rigs.pico import BoardError
from rigs.pico_bench import wired

pytestmark = pytest.mark.firmware

FUNCTION_SPI = 1


@pytest.mark.parametrize("first_bit", ["after", "before"])
def test_detection_finds_the_broken_leds_and_restores_the_frame(bench, first_bit):
    chain = bench.plug(first_bit=first_bit)
    bench.connect()
    bench.run("leds.write([0x0006, 0x0100])")
    assert bench.value("leds.detect()") == []
    for channel, fault in [(0, "open"), (17, "short"), (31, "short to supply")]:
        chain.break_led(channel, fault)
    assert bench.value("leds.detect()") == [0, 17, 31]
    assert chain.detecting == [False, False]
    assert bench.lit() == [1, 2, 24]


@wired("mp pins", "mp SPI", "mp PWM", "cp bare pins", "cp SPI", "cp PWM")
def test_detection_while_dimmed_keeps_the_brightness(bench):
    bench.connect().break_led(9)
    bench.run("leds[4] = True; leds.brightness = 0.25")
    assert bench.value("leds.detect(range(8, 12))") == [9]
    assert bench.shares()[4] == pytest.approx(0.25, abs=0.002)


@wired("mp SPI", "cp bare pins", "cp SPI")
def test_hardware_spi_has_its_pins_back_after_detection(bench):
    bench.connect()
    bench.run("leds.detect(); leds.write([1, 1])")
    gpio = bench.pico.mcu.gpio
    assert [gpio[2].function_select, gpio[3].function_select] == [FUNCTION_SPI] * 2
    assert not gpio[7].output_enable
    assert bench.lit() == [0, 16]


def test_count_chips_measures_the_real_length_and_changes_no_led(bench):
    bench.plug(chips=3, power_up="zeros")
    bench.connect(chips=2)
    bench.run("leds[6] = True")
    before = bench.lit()
    assert bench.value("leds.count_chips()") == 3
    assert bench.lit() == before
    assert 6 in before


@wired("mp pins", "mp SPI", "cp bare pins", "cp SPI")
def test_a_new_driver_recovers_a_chain_left_in_detection_mode(bench):
    chain = bench.connect()
    bench.run("""
        from stp16.detection import Detector
        Detector(leds).enter()
        leds._link.port.close()  # all that a reset would do
    """)
    assert chain.detecting == [True, True]
    bench.connect()
    bench.run("leds[30] = True")
    assert chain.detecting == [False, False]
    assert bench.lit() == [30]


@wired("mp SPI", "cp SPI")
def test_detection_on_a_bus_without_a_clock_pin_names_the_remedy(bench):
    bench.connect(clk=None)
    with pytest.raises(BoardError, match=r"UnsupportedError: .* also pass clk="):
        bench.run("leds[3] = True; leds.detect()")
    assert bench.lit() == [3]
