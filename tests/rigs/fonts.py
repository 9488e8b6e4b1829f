"""A small font as BDF and PCF files, and as what the real font_to_py makes of them."""

import struct
import subprocess
import sys
from collections import namedtuple

ASCENT, DESCENT = 9, 3  # more than 8 in all, so that a column takes two bytes
Shape = namedtuple("Shape", "advance left bottom rows")  # bottom is above the baseline


def _shape(advance, left, bottom, art):
    return Shape(advance, left, bottom, art.split())


SHAPES = {
    " ": _shape(3, 0, 0, "."),
    "'": _shape(3, 1, 7, "# #"),
    "?": _shape(4, 0, 0, "##. ..# .#. ... .#."),
    "F": _shape(6, 0, 0, "##### #.... #.... ###.. #.... #.... #.... #.... ##..."),
    "W": _shape(12, 0, 1, "#.........# .#...#...#. .#..#.#..## ..##...##.."),
    "c": _shape(4, 0, 0, ".## #.. .##"),
    "f": _shape(3, 0, 0, "..#### .#.... ###... .#.... .#.... .#...."),  # reaches over the next
    "j": _shape(2, -2, -3, "..# ... ..# ..# ..# ..# ..# ##."),  # reaches under the last
    "p": _shape(5, 0, -3, "###. #..# ###. #... #... ##.."),
    "°": _shape(3, 0, 6, "## ##"),
    "č": _shape(4, 0, 0, "#.# .#. ... .## #.. .##"),
    "Ж": _shape(6, 0, 0, "#.#.# .###. #.#.#"),
    "“": _shape(4, 0, 7, "#.# #.#"),
}


def expected(text, x=0, y=0, shapes=SHAPES, ascent=ASCENT):
    """The pixels of a text, straight from the shapes."""
    pixels = set()
    for character in text:
        advance, left, bottom, rows = shapes[character]
        top = y + ascent - bottom - len(rows)
        for down, row in enumerate(rows):
            pixels |= {(x + left + at, top + down) for at, mark in enumerate(row) if mark == "#"}
        x += advance
    return pixels


def width(text):
    return sum(SHAPES[character].advance for character in text)


def _packed(row, size):
    bits = row.replace("#", "1").replace(".", "0")
    return int(bits.ljust(8 * size, "0"), 2).to_bytes(size, "big")


def bdf(shapes=SHAPES, ascent=ASCENT, descent=DESCENT):
    lines = [
        "STARTFONT 2.1",
        "FONT -test-shapes-medium-r-normal--12-120-75-75-p-50-iso10646-1",
        "SIZE 12 75 75",
        "FONTBOUNDINGBOX 13 12 -2 -3",
        "STARTPROPERTIES 4",
        f"FONT_ASCENT {ascent}",
        f"FONT_DESCENT {descent}",
        'CHARSET_REGISTRY "ISO10646"',
        'CHARSET_ENCODING "1"',
        "ENDPROPERTIES",
        f"CHARS {len(shapes)}",
    ]
    for character, (advance, left, bottom, rows) in shapes.items():
        lines += [f"STARTCHAR U+{ord(character):04X}", f"ENCODING {ord(character)}"]
        lines += ["SWIDTH 500 0", f"DWIDTH {advance} 0"]
        lines += [f"BBX {len(rows[0])} {len(rows)} {left} {bottom}", "BITMAP"]
        lines += [_packed(row, (len(row) + 7) // 8).hex().upper() for row in rows] + ["ENDCHAR"]
    return "\n".join([*lines, "ENDFONT", ""]).encode()


def pcf(shapes=SHAPES, ascent=ASCENT, descent=DESCENT):
    """The four tables that adafruit_bitmap_font reads: big-endian, with rows of four bytes."""
    metrics = [
        (left, left + len(rows[0]), advance, bottom + len(rows), -bottom, 0)
        for advance, left, bottom, rows in shapes.values()
    ]
    bounds = [struct.pack(">6h", *map(pick, zip(*metrics))) for pick in (min, max)]
    bitmaps = [b"".join(_packed(row, 4) for row in shape.rows) for shape in shapes.values()]
    starts = [sum(map(len, bitmaps[:at])) for at in range(len(bitmaps) + 1)]
    numbers = {ord(character): at for at, character in enumerate(shapes)}
    pages = max(numbers) // 256 + 1
    tables = {
        2: bytes(8) + struct.pack(">3I", ascent, descent, 0) + b"".join(bounds),
        4: struct.pack(">I", len(metrics)) + b"".join(struct.pack(">6h", *m) for m in metrics),
        8: struct.pack(f">{len(starts) + 4}I", len(bitmaps), *starts, *starts[-1:] * 3)
        + b"".join(bitmaps),
        32: struct.pack(">5h", 0, 255, 0, pages - 1, ord("?"))
        + b"".join(struct.pack(">H", numbers.get(code, 0xFFFF)) for code in range(256 * pages)),
    }
    head, body = b"\x01fcp" + struct.pack("<I", len(tables)), b""
    for kind, table in tables.items():
        head += struct.pack("<4I", kind, 0xE, 4 + len(table), 8 + 16 * len(tables) + len(body))
        body += struct.pack("<I", 0xE) + table
    return head + body


def font_to_py(source, target, *options):
    """Run the real tool on a font file. It wants a target whose path begins with a letter."""
    command = [sys.executable, "-c", "from font_to_py import main; main()", source, "0"]
    subprocess.run(
        [*command, target.name, *options], cwd=target.parent, check=True, capture_output=True
    )
    return target
