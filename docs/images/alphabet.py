"""Draw alphabet.png from what simulated LEDs show: python docs/images/alphabet.py [FILE.png]"""

import string
import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from stp16 import STP16, Segments
from stp16.sim import Chain

CHARACTERS = string.ascii_letters + "%°-_="
COLUMNS = 12
WIDE, HIGH, THICK = 60, 56, 8  # a level segment, an upright one, and half of their thickness
CELL = (128, 206)
PAPER, DARK, LIT, INK = "#16181b", "#26292e", "#ff4b33", "#d8dce2"
# Segments a to g, each from one corner to another.
STROKES = [
    (0, 0, 1, 0), (1, 0, 1, 1), (1, 1, 1, 2), (0, 2, 1, 2), (0, 1, 0, 2), (0, 0, 0, 1),
    (0, 1, 1, 1),
]  # fmt: skip


def record() -> list[tuple[str, list[int]]]:
    """Each label with its lit segments. Two cases that look alike share a label."""
    chain = Chain()
    digit = Segments(STP16(**chain.pins()), 1)
    shapes: dict[tuple[str, tuple[int, ...]], str] = {}
    for character in sorted(CHARACTERS, key=lambda each: (not each.isalpha(), each.upper(), each)):
        digit.print(character)
        chain.sleep(0.001)
        key = (character.upper(), tuple(chain.lit()))
        shapes[key] = shapes.get(key, "") + character
    return [(" ".join(label), list(lit)) for (_, lit), label in shapes.items()]


def outline(stroke: tuple[int, ...], left: int, top: int) -> list[tuple[int, int]]:
    """A bar with pointed ends."""
    x, y, far_x, far_y = stroke
    length = WIDE if far_x > x else HIGH
    ends = (2, 2 + THICK, length - 2 - THICK, length - 2)
    points = [
        (ends[at], side * THICK) for at, side in zip((0, 1, 2, 3, 2, 1), (0, 1, 1, 0, -1, -1))
    ]
    if far_y > y:
        points = [(across, along) for along, across in points]
    return [(left + x * WIDE + dx, top + y * HIGH + dy) for dx, dy in points]


def draw(shapes: list[tuple[str, list[int]]], file: Path) -> None:
    lines = -(-len(shapes) // COLUMNS)
    image = Image.new("RGB", (COLUMNS * CELL[0], lines * CELL[1] + 10), PAPER)
    pen = ImageDraw.Draw(image)
    for index, (label, lit) in enumerate(shapes):
        line, column = divmod(index, COLUMNS)
        left, top = column * CELL[0] + (CELL[0] - WIDE) // 2, line * CELL[1] + 30
        for bit, stroke in enumerate(STROKES):
            pen.polygon(outline(stroke, left, top), LIT if bit in lit else DARK)
        pen.text(
            (left + WIDE / 2, top + 2 * HIGH + 48), label, INK, ImageFont.load_default(32), "ms"
        )
    image.reduce(2).quantize(32, dither=Image.Dither.NONE).save(file, optimize=True)


if __name__ == "__main__":
    draw(record(), Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_suffix(".png"))
