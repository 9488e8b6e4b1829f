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
    with pytest.raises(BoardError, match="ValueError: seven segments cannot show '#'"):
        bench.run("d.print('#')")
    assert bench.lit() == [6, 8, 15]


def test_whatever_a_sensor_or_a_uart_gives(bench):
    bench.connect()
    bench.run("from stp16 import Segments; d = Segments(leds, 2, overflow='-_')")
    for value in ("100", "-9.5", "float('nan')", "1e30", "None", r"b'\xff\0'", "'1' * 99"):
        bench.run(f"d.print(11); d.print({value})")
        assert bench.lit() == [6, 11], value
    for value in (r"b'1.M\r\n'", r"'1.m\n'", "bytearray(b'1.M')", "memoryview(b'1.M!')[:3]"):
        bench.run(f"d.print(''); d.print({value})")
        assert bench.lit() == [1, 2, 7, 8, 10, 12, 14], value
    bench.run(r"d.print(b'1\xb0')")  # Latin-1
    assert bench.lit() == [1, 2, 8, 9, 13, 14]
    assert bench.value("d.engine") is None


def test_a_half_digit(bench):
    bench.connect()
    bench.run("""
        from stp16 import Segments
        half = [None, 0, 1, None, None, None, None, None]
        d = Segments(leds, 2, channels=half + list(range(8, 16)), overflow="-")
        d.print(17.2)
    """)
    assert bench.lit() == [0, 1, 8, 9, 10]
    bench.run("d.print(71)")
    assert bench.lit() == [14]


def test_text_moves_through_digits(bench):
    bench.plug(part="STP16DP05")  # it has no power saving, so it lights as it latches
    bench.connect(part="STP16DP05")
    bench.run("from stp16 import Segments; d = Segments(leds, 2); d.scroll('1.-', speed=10000)")
    steps, chain = [], bench.chain
    chain.le.watch(lambda level: level and steps.append((chain.clock.ns, chain.lit())))
    ticker = "ticker = d.ticker('1.-', speed=20)\nwhile ticker.update(): pass"
    for code in ("d.scroll('1.-', speed=20)", ticker):
        steps.clear()
        bench.run(code)
        times, pictures = zip(*steps)
        assert pictures == ([9, 10, 15], [1, 2, 7, 14], [6], [], [])
        assert (times[-1] - times[0]) / 1e9 == pytest.approx(4 / 20, abs=0.005)
    assert bench.value("'stp16.text.font' in __import__('sys').modules") is False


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
