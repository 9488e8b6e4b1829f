"""Text, fonts and scrolling, on the real firmware."""

# ruff: noqa: RUF001

import ast
import importlib.util
from pathlib import Path

import pytest

from rigs import fonts
from rigs.eye import drawn
from rigs.pico_matrix import PicoMatrix
from stp16 import STP16, Matrix
from stp16.sim import Chain

pytestmark = pytest.mark.firmware
WIDTH, HEIGHT = 16, 8


@pytest.fixture
def sign(pico, request):
    if request.function is test_pasted_text:  # it looks at what is loaded
        pico.reset()
    made = PicoMatrix(pico, WIDTH, HEIGHT, rows=False, bits=1)
    yield made
    made.close()


def shown(sign, arguments):
    sign.run(f"matrix.fill(0); matrix.text({arguments}); matrix.show()")
    return set(sign.lit(0.002))


def inside(places):
    return {(x, y) for x, y in places if 0 <= x < WIDTH and 0 <= y < HEIGHT}


def test_pasted_text(sign):
    assert shown(sign, "'Hi 5', -1") == drawn("Hi 5", -1, WIDTH)
    assert sign.run("import sys; print('stp16.text.spelling' in sys.modules)") == "False\n"
    assert shown(sign, "'\ufeffu\u0308’\xa0−°'") == drawn("ü' -°", 0, WIDTH)
    assert shown(sign, "'€😀'") == drawn("€\x7f", 0, WIDTH)
    assert sign.run("print('stp16.text.spelling' in sys.modules)") == "True\n"


def test_the_narrow_font_and_a_line_from_a_uart(sign):
    matrix = Matrix(STP16(**Chain(8).pins(), chips=8), WIDTH, HEIGHT)
    matrix.text("9:41°", font="narrow")
    expected = {(x, y) for x in range(WIDTH) for y in range(HEIGHT) if matrix[x, y]}
    assert shown(sign, r"b'9:41\xc2\xb0\r\n', font='narrow'") == expected
    assert sign.run("print(matrix.text_width('20:00:00', font='NARROW'.lower()))") == "27\n"


def test_font_to_py(sign, tmp_path):
    (tmp_path / "shapes.bdf").write_bytes(fonts.bdf())
    module = fonts.font_to_py(tmp_path / "shapes.bdf", tmp_path / "shapes.py", "-y", "-c", "FWp")
    sign.pico.put("/shapes.py", module.read_bytes())
    sign.run("import shapes")
    assert shown(sign, "'FW', -1, -2, font=shapes") == inside(fonts.expected("FW", -1, -2))


def test_adafruit_bitmap_font(sign):
    if sign.pico.family != "circuitpython":
        pytest.skip("adafruit_bitmap_font needs CircuitPython's displayio")
    library = Path(importlib.util.find_spec("adafruit_bitmap_font").origin).parent
    for path in library.glob("*.py"):
        # Without docstrings and comments, the emulator compiles it sooner.
        source = ast.unparse(ast.parse(path.read_bytes())) + "\n"
        sign.pico.put(f"/lib/adafruit_bitmap_font/{path.name}", source.encode())
    sign.run("from adafruit_bitmap_font.bitmap_font import load_font")
    for name, data in (("/shapes.bdf", fonts.bdf()), ("/shapes.pcf", fonts.pcf())):
        sign.pico.put(name, data)
        pixels = shown(sign, f"'Fjc\u030c°', 0, -3, font=load_font({name!r})")
        assert pixels == inside(fonts.expected("Fjč°", 0, -3))


def test_the_firmwares_own_font(sign):
    if sign.pico.family != "circuitpython":
        pytest.skip("only CircuitPython has terminalio")
    sign.run("from terminalio import FONT")
    pixels = shown(sign, "'L', 0, -3, font=FONT")
    left, bottom = min(x for x, _ in pixels), max(y for _, y in pixels)
    assert len(pixels) > 8
    assert all(x == left or y == bottom for x, y in pixels)


def test_scroll_keeps_its_speed_and_ends_dark(sign):
    sign.run("matrix.scroll('|', speed=10000)")  # loads what it needs
    latches = []
    sign.chain.le.watch(lambda level: level and latches.append(sign.chain.clock.ns))
    sign.run("matrix.scroll('|', speed=40)")
    assert len(latches) == WIDTH + 2
    assert (latches[-1] - latches[0]) / 1e9 == pytest.approx((WIDTH + 1) / 40, rel=0.02)
    assert sign.lit(0.002) == []


def test_text_moves_through_scanned_digits(pico):
    rig = PicoMatrix(pico, 8, 2, rows=True, bits=1)
    try:
        rig.run("""
            from stp16 import Segments
            matrix.deinit()
            digits = Segments(leds, 2, rows=RowPins([gp(8), gp(9)]))
            digits.start()
            ticker = digits.ticker("1.-", speed=0.1)
            ticker.update()
        """)
        assert rig.run("print(digits.engine)") == "pio\n"
        assert sorted(rig.lit(0.02)) == [(1, 1), (2, 1), (7, 1)]
        rig.run("digits.stop(); digits.scroll('', speed=10000)")  # loads what it needs
        rig.panel.reset_meter()
        rig.run("digits.scroll('-', speed=40)")  # which makes the passes by itself
        lit = [[x for x, ns in enumerate(row) if ns] for row in rig.panel.lit_ns()]
        assert lit == [[6], [6]] and rig.lit() == []
    finally:
        rig.close()
