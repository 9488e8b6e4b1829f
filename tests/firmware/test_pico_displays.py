import pytest

from rigs.pico import BoardError
from rigs.pico_bench import wired

pytestmark = [pytest.mark.firmware, wired("mp pins", "cp bare pins")]


def test_digits(bench):
    bench.connect()
    bench.run("from stp16.segments import Segments; d = Segments(leds, 2, glyphs={'%': 0x52})")
    bench.run("d.print(1.66)")
    assert bench.lit() == [1, 2, 7, 8, 9, 10]
    bench.run("d.print(True)")
    assert bench.lit() == [9, 10]
    bench.run(r"d.print('\u2212%')")
    assert bench.lit() == [6, 9, 12, 14]
    bench.run("d.set_digit_raw(-1, 0x81)")
    with pytest.raises(BoardError, match="ValueError: seven segments cannot show 'W'"):
        bench.run("d.print('W')")
    assert bench.lit() == [6, 8, 15]


def test_letters(bench):
    bench.connect(chips=3)
    bench.run("from stp16.segments import Alphanumeric; Alphanumeric(leds, 3).print('Y. /')")
    assert bench.lit() == [8, 10, 12, 14, 42, 43]
    bench.run(r"leds.fill(False); Alphanumeric(leds, 2, segments=16).print('\u00b0_')")
    assert bench.lit() == [0, 7, 8, 11, 21, 22]


def test_a_bar_and_a_strip_share_a_byte(bench):
    bench.connect()
    bench.run("""
        from stp16.bar import Bar
        from stp16.pixels import Pixels
        bar = Bar(leds, channels=range(10), reverse=True)
        pixels = Pixels(leds, "GRB", channels=range(10, 16))
        leds.fill(True)
        bar.level = 0.3
        pixels[-1] = 0xFF0080
    """)
    assert bench.lit() == [7, 8, 9, 14, 15, *range(16, 32)]  # the second chip stays lit
    assert bench.value("pixels[::-1]") == [(255, 0, 128), (0, 0, 0)]
    assert bench.value("repr(bar)") == "<Bar at 0.3, channels 9-0>"
