"""Other people's libraries, unmodified, on the displays; and the displays on MicroPython."""

import importlib
import random

import adafruit_framebuf
import pytest
from adafruit_led_animation.animation.chase import Chase
from adafruit_led_animation.animation.comet import Comet
from adafruit_led_animation.animation.grid_rain import Rain
from adafruit_led_animation.animation.sparkle import Sparkle
from adafruit_led_animation.color import BLUE, RED
from adafruit_led_animation.grid import PixelGrid
from adafruit_led_animation.helper import PixelSubset
from adafruit_pixel_framebuf import PixelFramebuffer
from PIL import Image, ImageDraw

from rigs.micropython import run_wasm
from stp16 import STP16
from stp16.matrix import Matrix
from stp16.pixels import Pixels
from stp16.sim import Chain, Panel


def driver(chips=3):
    chain = Chain(chips)
    return chain, STP16(**chain.pins(), chips=chips)


def lit(chain):
    chain.sleep(0.001)
    return chain.lit()


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *[(name, {"color": RED}) for name in ("Blink", "Chase", "Comet", "Pulse", "SparklePulse")],
        *[(name, {}) for name in ("ColorCycle", "Pacman", "Rainbow", "RainbowChase")],
        *[(name, {}) for name in ("RainbowComet", "RainbowSparkle")],
        ("CustomColorChase", {"colors": [RED, 0x0000FF]}),
    ],
)
def test_an_animation_shows_what_it_draws_on_a_list(name, options, monkeypatch):
    class Strip(list):
        def fill(self, color):
            self[:] = [color] * len(self)

        def show(self):
            colors = [c.to_bytes(3, "big") if isinstance(c, int) else c for c in self]
            self.lit = [n for n, part in enumerate(p for c in colors for p in c) if part >= 128]

    def play(strip, look):
        now = 0
        monkeypatch.setattr("adafruit_led_animation.monotonic_ns", lambda: now)
        monkeypatch.setattr("time.monotonic", lambda: now / 1e9)
        random.seed(1)
        module = importlib.import_module("adafruit_led_animation.animation." + name.lower())
        animation = getattr(module, name)(strip, speed=0.1, **options)
        frames = []
        for _ in range(30):
            now += 200_000_000
            assert animation.animate()
            frames.append(tuple(look()))
        return frames

    chain, leds = driver()
    strip = Strip([(0, 0, 0)] * 16)
    frames = play(Pixels(leds), lambda: lit(chain))
    assert frames == play(strip, lambda: strip.lit)
    assert len(set(frames)) > 1


def test_a_spark_flashes_and_its_dim_ember_is_dark():
    chain, leds = driver(1)
    sparkle = Sparkle(Pixels(leds), speed=0, color=RED)
    for _ in range(30):
        chain.reset_meter()
        sparkle.animate()
        assert lit(chain) == []
        assert [channel % 3 for channel, ns in enumerate(chain.lit_ns()) if ns] == [0]


def test_a_comet_has_a_fading_tail_on_a_greyscale_matrix():
    chain, leds = driver(1)
    matrix = Matrix(leds, 15, 1, bits=6)
    comet = Comet(Pixels(matrix), speed=0, color=BLUE, tail_length=4, ring=True)
    comet.animate()
    matrix.refresh()
    times = chain.lit_ns()
    assert not any(times[0::3] + times[1::3])
    assert 0 < times[8] < times[11] < times[14]


def test_a_subset_and_its_brightness():
    chain, leds = driver()
    subset = PixelSubset(Pixels(leds), 2, 7)
    Chase(subset, speed=0, color=RED, size=1, spacing=3).animate()
    subset.brightness = 0.5
    chain.sleep(0.01)
    shares = {n: share for n, share in enumerate(chain.shares(0.1)) if share}
    assert shares == pytest.approx({6: 0.5, 18: 0.5}, abs=0.01)


def test_rain_falls_down_a_grid():
    chain, leds = driver()
    rain = Rain(PixelGrid(Pixels(leds), 4, 4, alternating=False), speed=0, color=BLUE, length=2)
    rows = []
    for _ in range(4):
        rain.animate()
        rows.append([channel // 12 for channel in lit(chain)])
    assert rows == [[], [0], [0, 1], [1, 2]]


@pytest.mark.parametrize(("alternating", "blue"), [(False, 14), (True, 23)])
def test_pixel_framebuf(alternating, blue):
    chain, leds = driver()
    screen = PixelFramebuffer(Pixels(leds, auto_write=False), 4, 4, alternating=alternating)
    screen.hline(1, 0, 2, 0xFF0000)
    screen.pixel(0, 1, 0x0000FF)
    assert lit(chain) == []
    screen.display()
    assert lit(chain) == [3, 6, blue]


def outline(width):
    """A box from (1, 0) to the bottom right of a picture three pixels high."""
    return [(x, y) for x in range(1, width) for y in range(3) if y != 1 or x in (1, width - 1)]


@pytest.mark.parametrize("width", [5, 8, 11, 16])
@pytest.mark.parametrize("library", ["adafruit_framebuf", "Pillow"])
def test_drawing_a_box(library, width):
    chain, leds = driver()
    panel = Panel(chain, width, 3)
    matrix = Matrix(leds, width, 3)
    matrix.fill(1)
    if library == "Pillow":
        img = Image.new("1", (width, 3))
        ImageDraw.Draw(img).rectangle((1, 0, width - 1, 2), outline=1)
        matrix.image(img)
    else:
        screen = adafruit_framebuf.FrameBuffer(
            matrix.buffer, width, 3, adafruit_framebuf.MHMSB, stride=(width + 7) // 8 * 8
        )
        screen.fill(0)
        screen.rect(1, 0, width - 1, 3, 1)
    matrix.show()
    chain.sleep(0.001)
    assert panel.lit() == outline(width)


PRELUDE = """
from stp16 import STP16
from stp16.matrix import Matrix
from stp16.sim import Chain, Panel
chain = Chain(3)
leds = STP16(chips=3, **chain.pins())
"""


def test_micropythons_framebuf():
    program = """
import framebuf
for width in (11, 16):
    panel = Panel(chain, width, 3)
    matrix = Matrix(leds, width, 3)
    framebuf.FrameBuffer(matrix.buffer, width, 3, framebuf.MONO_HLSB).rect(1, 0, width - 1, 3, 1)
    matrix.show()
    chain.sleep(0.001)
    print(panel.lit())
matrix = Matrix(leds, 3, 2, bits=4, gamma=1)
screen = framebuf.FrameBuffer(matrix.buffer, 3, 2, framebuf.GS8)
screen.hline(0, 1, 2, 85)
screen.pixel(2, 0, 255)
matrix.show()
matrix.refresh()
chain.reset_meter()
matrix.refresh()
times = chain.lit_ns()
print([round(15 * ns / times[2]) for ns in times[:6]])
"""
    output = run_wasm(PRELUDE + program)
    assert output.splitlines() == [str(outline(11)), str(outline(16)), "[0, 0, 15, 5, 5, 0]"]


DISPLAYS = """
from stp16.bar import Bar
from stp16.pixels import Pixels
from stp16.rows import RowPins
from stp16.segments import Segments

def attempt(action, *values):
    try:
        action(*values)
    except (ValueError, TypeError, IndexError) as error:
        print(type(error).__name__)
    chain.sleep(0.001)
    print(chain.lit())

with Segments(leds, 4, colon=40) as display:
    for value in (1, -42, 3.14159, 9.9996, -0.001, 1234.5, 1e30, float("nan"), 10**30, None,
                  "12:34", hex(0xBEEF), "21\\u00b0C", "W"):
        attempt(display.print, value)
bar = Bar(leds, channels=range(10), reverse=True)
for level in (0.25, 2, "1", 0):
    attempt(setattr, bar, "level", level)
pixels = Pixels(leds, "GRB")
for color in (0xFF0000, (0, 200.0, 9), (256, 0, 0), (1, 2), "red", -1, True):
    attempt(pixels.fill, color)
pixels[3::-2] = [0x0000FF, 0xFFFFFF]
attempt(print, pixels[:4], pixels[-1], len(list(pixels)))
panel = Panel(chain, 8, 2, "pins")
with Segments(leds, 2, rows=RowPins(panel.row_pins())) as display:
    display.print(17)
    display.start()
    chain.sleep(0.02)
    print([[x for x, share in enumerate(row) if share] for row in panel.shares(0.05)])
"""


def test_the_displays_light_the_same_leds_on_micropython(capsys):
    exec(PRELUDE + DISPLAYS, {})
    expected = capsys.readouterr().out
    assert expected.startswith("[25, 26]\n")
    assert expected.endswith("[[1, 2], [0, 1, 2]]\n")
    assert run_wasm(PRELUDE + DISPLAYS) == expected
