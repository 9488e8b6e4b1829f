"""ColorMatrix, on a simulated colour panel."""

import subprocess
import sys
from itertools import product

import adafruit_framebuf
import numpy as np
import pytest
from PIL import Image

import stp16
from rigs.bench import Bench, bench
from rigs.eye import drawn
from rigs.inside import PACKAGE
from rigs.micropython import NO_UNIX_PORT, run_unix, run_wasm
from rigs.pio import add_pio
from stp16 import ColorMatrix, Matrix, RowChannels, RowPins
from stp16.selftest import selftest
from stp16.sim import Panel

pytestmark = pytest.mark.sampled(2)

PURE = {"R": 0xFF0000, "G": 0x00FF00, "B": 0x0000FF}


def colored(rows="pins", order="RGB", size=(3, 2), wiring="mp pins", **options):
    width, height = size
    columns = len(order) * width * (1 if rows else height)
    b = Bench(wiring, (columns + height + 15) // 16)
    b.panel = Panel(b.chain, width, height, rows, order=order)
    if rows == "pins":
        options["rows"] = RowPins(b.panel.row_pins(b.board))
    elif rows:
        options["rows"] = RowChannels(range(columns, columns + height))
    b.matrix = ColorMatrix(b.connect(), width, height, order=order, **options)
    return b


def light(b):
    """{(x, y, colour): its share of the brightest LED's light}"""
    b.matrix.show()
    b.chain.sleep(2e-6)
    b.panel.reset_meter()
    b.matrix.refresh()
    b.chain.sleep(1e-6)
    return relative(b.panel.lit_ns())


def relative(grid):
    lit = {
        (x, y, color): amount
        for y, line in enumerate(grid)
        for x, pixel in enumerate(line)
        for color, amount in zip("RGB", pixel)
        if amount
    }
    return {led: amount / max(lit.values()) for led, amount in lit.items()}


@pytest.mark.parametrize("bits", [1, 3])
@pytest.mark.parametrize("rows", [None, "pins", "channels"])
@pytest.mark.parametrize("order", ["RGB", "GBR", "RG", "BR"])
def test_each_colour_of_each_pixel_lights_alone(order, rows, bits):
    b = colored(rows, order, bits=bits)
    for x, y, color in product(range(3), range(2), "RGB"):
        b.matrix.fill(0)
        b.matrix[x, y] = PURE[color]
        assert list(light(b)) == [(x, y, color)] * (color in order)


@pytest.mark.parametrize(
    ("options", "at"),
    [
        ({"serpentine": True}, (2, 1)),
        ({"flip_x": True}, (2, 1)),
        ({"rotation": 90}, (1, 0)),
        ({"channels": [6, 7, 8, 3, 4, 5, 0, 1, 2]}, (2, 1)),
        ({"pixel_map": lambda x, y: (1 - y, 3 * x, 3 * x + 1, 3 * x + 2)}, (0, 0)),
    ],
)
def test_moving_a_pixel_keeps_its_colours(options, at):
    b = colored(order="GRB", **options)
    b.matrix[0, 1] = (255, 0, 255)
    assert set(light(b)) == {(*at, "R"), (*at, "B")}
    b.panel.break_led(*at, color="G")
    assert b.matrix.detect() == [(0, 1, "G")]


def test_one_bit_shows_eight_colours_and_keeps_the_pictures():
    b = colored(None)
    b.matrix[0, 0] = (127, 128, 1)
    b.matrix[2, 1] = True
    assert set(light(b)) == {(0, 0, "G"), (2, 1, "R"), (2, 1, "G"), (2, 1, "B")}
    assert [b.matrix[0, 0], b.matrix[2, 1], b.matrix[9, 9]] == [(127, 128, 1), (255,) * 3, (0,) * 3]


@pytest.mark.parametrize("rows", [None, "pins", "channels"])
@pytest.mark.parametrize("balance", [(1, 1, 1), (1, 0.5, 0.25), (0.8, 0.4, 0.4), (0, 1, 0.7)])
def test_balance_is_a_share_of_light(rows, balance):
    b = colored(rows, "BGR", wiring="cp busio", bits=8, balance=np.array(balance))
    machines = add_pio(b.board)
    b.matrix[0, 0] = 0xFFFFFF
    b.matrix[2, 1] = (128, 200, 64)
    b.matrix.show()
    b.matrix.start()
    b.chain.sleep(0.007)
    expected = {
        (x, y, color): share / max(balance) * (value / 255) ** 2.2
        for x, y in [(0, 0), (2, 1)]
        for color, share, value in zip("RGB", balance, b.matrix[x, y])
        if share
    }
    assert relative(b.panel.shares(machines[0].pass_seconds)) == pytest.approx(expected, abs=0.005)


def test_one_bit_can_leave_a_colour_out():
    b = colored(balance=(1, 0, 1))
    b.matrix[1, 1] = True
    assert set(light(b)) == {(1, 1, "R"), (1, 1, "B")}


@pytest.mark.parametrize(("value", "colors"), [({}, "RGB"), ({"value": (255, 0, 255)}, "RB")])
def test_text_tickers_and_scrolling_are_white_unless_told(value, colors):
    b = colored(size=(5, 8))
    b.matrix.text("F", 1, **value)
    assert set(light(b)) == {(x, y, color) for x, y in drawn("F", 1, 5) for color in colors}

    b.matrix.fill(0)
    ticker = b.matrix.ticker("F", speed=1, **value)
    ticker.update()
    b.chain.sleep(3.5)
    ticker.update()
    assert set(light(b)) in [
        {(x, y, color) for x, y in drawn("F", left, 5) for color in colors} for left in (1, 2)
    ]

    b.panel.reset_meter()
    b.matrix.scroll("|", speed=50, **value)
    assert set(relative(b.panel.lit_ns())) == set(product(range(5), range(8), colors))


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "P"])
def test_a_pillow_image(mode):
    b = colored(bits=2, gamma=1)
    image = Image.new("RGB", (3, 2))
    image.putpixel((2, 0), (255, 170, 0))
    image.putpixel((0, 1), (0, 0, 85))
    b.matrix.image(image.quantize() if mode == "P" else image.convert(mode))
    expected = {(2, 0, "R"): 1, (2, 0, "G"): 2 / 3, (0, 1, "B"): 1 / 3}
    assert light(b) == pytest.approx(expected, abs=0.02)


def test_adafruit_framebuf_draws_on_the_buffer():
    b = colored()
    screen = adafruit_framebuf.FrameBuffer(b.matrix.buffer, 3, 2, adafruit_framebuf.RGB888)
    screen.fill(0x0000FF)
    screen.hline(0, 0, 3, 0xFF0000)
    screen.pixel(1, 1, (0, 255, 0))
    red = {(x, 0, "R") for x in range(3)}
    assert set(light(b)) == red | {(0, 1, "B"), (1, 1, "G"), (2, 1, "B")}
    b.matrix[2, 1] = 0x123456
    assert screen.pixel(2, 1) == 0x123456


@pytest.mark.parametrize("rows", [None, "pins", "channels"])
def test_detect_names_the_colour(rows):
    b = colored(rows, "GRB", bits=2, balance=(1, 0, 1))
    assert b.matrix.detect() == []
    b.panel.break_led(2, 0)
    b.panel.break_led(0, 1, "short", color="R")
    assert b.matrix.detect(at_once=4) == [(0, 1, "R"), (2, 0, "B"), (2, 0, "G"), (2, 0, "R")]


def test_the_self_test_walks_each_colour_as_it_names_it(monkeypatch):
    b = colored(order="GR", size=(2, 2))
    events = []
    monkeypatch.setattr("builtins.print", events.append)
    b.board.on_write = lambda: events.extend(b.panel.lit())
    selftest(b.matrix)
    names = [each[:9] if isinstance(each, str) else each for each in events]
    walk = list(dict.fromkeys(names[names.index("  Now red") : names.index("3. Lookin")]))
    places = [(0, 0), (1, 0), (0, 1), (1, 1)]
    red, green = ([(*place, color) for place in places] for color in "RG")
    assert walk == ["  Now red", *red, "  Now gre", *green]
    assert "  All 8 LEDs read good." in events


def test_the_self_test_explains_a_dead_colour_and_a_dead_column(capsys):
    b = colored()
    for x, y in product(range(3), range(2)):
        b.panel.break_led(x, y, color="B")
    for y in range(2):
        b.panel.break_led(1, y, color="G")
    selftest(b.matrix)
    output = capsys.readouterr().out
    assert "Every blue LED is faulty" in output
    assert output.count("All of ") == 1 and "All of column 1 is faulty in green" in output
    assert "3x2 RGB LEDs" in output and "8 of 18 faulty: (0, 0, 'B'), " in output


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"order": "RGW"}, ValueError, "R, G and B at most once"),
        ({"order": "RR"}, ValueError, "R, G and B at most once"),
        ({"order": ""}, ValueError, "R, G and B at most once"),
        ({"order": (0, 1, 2)}, TypeError, "give a str"),
        ({"balance": (1, 0.8, 1)}, ValueError, "one bit .* pass bits=2"),
        ({"balance": (1, 0.1, 1), "bits": 2}, ValueError, "0.1 is dark in 2 bits"),
        ({"balance": (255, 200, 180), "bits": 8}, ValueError, r"balance\[0\]=255: .* 0.0 to 1.0"),
        ({"balance": (1, 1, float("nan")), "bits": 8}, ValueError, r"balance\[2\]=nan"),
        ({"balance": "RGB"}, TypeError, r"balance\[0\]='R'"),
        ({"balance": (1, 1), "order": "RG"}, ValueError, "shares of red, green and blue"),
        ({"balance": 0.5}, TypeError, "shares of red, green and blue"),
        ({"channels": range(4)}, ValueError, "give 12, one for each colour of each pixel"),
        ({"width": 6}, ValueError, "needs 36 channels .* chips=3"),
        ({"pixel_map": lambda x, y: (0, x)}, ValueError, r"\(row, channel, channel, channel\)"),
        ({"pixel_map": lambda x, y: (0, 1, 2, 1)}, ValueError, r"channel 1, which pixel \(0, 0\)"),
    ],
)
def test_a_mistake_is_refused_before_any_pin_moves(options, error, message):
    b = bench()
    writes = b.count_writes()
    with pytest.raises(error, match=message):
        ColorMatrix(b.leds, **{"width": 2, "height": 2} | options)
    assert writes == []


def test_it_is_a_matrix_and_takes_its_order_as_typed():
    b = bench()
    with ColorMatrix(b.leds, 2, 1, order=" grb") as matrix:
        matrix[1, 0] = np.array([200, 0, 0], np.uint8)
        matrix.show()
        assert b.lit() == [4]
    assert isinstance(matrix, Matrix) and stp16.matrix.ColorMatrix is ColorMatrix
    assert not hasattr(stp16.matrix, "ColourMatrix")


@pytest.mark.sampled(1)
@pytest.mark.parametrize("interpreter", [run_wasm, run_unix])
def test_on_micropython(interpreter):
    if interpreter is run_unix and NO_UNIX_PORT:
        pytest.skip(NO_UNIX_PORT)
    output = interpreter("""
        from stp16 import STP16, ColorMatrix, RowDecoder
        from stp16.sim import Chain, Panel

        def place(x, y):
            return (y, x, 4 + x, 8 + x) if x or y else None

        chain = Chain()
        panel = Panel(chain, 4, 2, "decoder", order="BGR", pixel_map=place)
        leds = STP16(part="STP16DPS05", **chain.pins())
        rows = RowDecoder(panel.row_pins())
        matrix = ColorMatrix(
            leds, 4, 2, order="BGR", balance=(1, 2 / 3, 1 / 3), rows=rows, bits=2, pixel_map=place
        )
        matrix.text("|", 3)
        matrix.show()
        panel.reset_meter()
        matrix.refresh()
        white = panel.lit_ns()[1][3]
        panel.break_led(2, 1, color="G")
        print([round(3 * ns / white[0]) for ns in white], matrix.detect())
    """)
    assert output == "[3, 2, 1] [(2, 1, 'G')]\n"


@pytest.mark.slow
def test_an_editor_knows_what_a_pixel_and_a_fault_are(tmp_path):
    pytest.importorskip("mypy", reason="mypy comes with the lint extra")
    program = """if True:
        from stp16 import STP16, ColorMatrix, Matrix
        def use(leds: STP16) -> None:
            with Matrix(leds, 1, 1, pixel_map=lambda x, y: (0, x) if y else None) as plain:
                reveal_type((plain[0, 0], plain.detect()))
            with ColorMatrix(leds, 1, 1, balance=(1, 0.5, 1)) as color:
                reveal_type((color[0, 0], color.detect()))
    """
    command = [sys.executable, "-m", "mypy", "--config-file=", f"--cache-dir={tmp_path}"]
    command += ["--follow-imports=silent", "--no-site-packages", "-c", program]
    output = subprocess.check_output(command, cwd=PACKAGE.parent, text=True)
    assert [line.split('"')[1] for line in output.replace("builtins.", "").splitlines()[:2]] == [
        "tuple[int, list[tuple[int, int]]]",
        "tuple[tuple[int, int, int], list[tuple[int, int, str]]]",
    ]
