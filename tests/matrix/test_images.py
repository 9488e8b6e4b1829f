import io
import struct
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image, ImageOps, ImageSequence

from rigs.inside import ColorCanvas, draw
from stp16 import STP16
from stp16.matrix import Matrix
from stp16.sim import Chain, Panel

SHAPE = [(0, 0), (0, 1), (1, 0), (4, 2)]
RAMP = [0, 51, 102, 153, 204, 255]


def shown(img, size=(5, 3)):
    chain = Chain()
    panel = Panel(chain, *size)
    matrix = Matrix(STP16(**chain.pins()), *size)
    matrix.fill(1)
    matrix.image(img)
    matrix.show()
    chain.sleep(0.001)
    return panel.lit()


def greys(img, gamma=1):
    """The light of a one-row image, from 0 to 255, against that of a full pixel."""
    chain = Chain()
    matrix = Matrix(STP16(**chain.pins()), img.width, 1, bits=4, gamma=gamma)
    matrix.fill(255)
    matrix.show()
    matrix.refresh()
    full = chain.lit_ns()[0]
    matrix.image(img)
    matrix.show()
    chain.reset_meter()
    matrix.refresh()
    return [255 * ns / full for ns in chain.lit_ns()[: img.width]]


def drawing(mode, ink, paper):
    img = Image.new(mode, (5, 3), paper)
    for place in SHAPE:
        img.putpixel(place, ink)
    return img


def row(mode, values):
    img = Image.new(mode, (len(values), 1))
    img.putdata(values)
    return img


def reopened(img, kind, **options):
    file = io.BytesIO()
    img.save(file, kind, **options)
    return Image.open(file)


def white_on_black(mode):
    if mode.startswith("I;16"):
        return drawing(mode, 65535, 0)
    return drawing("L", 255, 0).convert("LA" if mode == "La" else "RGBA").convert(mode)


@pytest.mark.parametrize("mode", Image.MODES)
def test_white_on_black_in_every_mode(mode):
    img = white_on_black(mode)
    assert shown(img) == SHAPE
    # These leave other values in the bytes with which Pillow pads a pixel.
    from_bytes = Image.frombytes(mode, img.size, img.tobytes())
    white = Image.new(mode, img.size, img.getpixel(SHAPE[0]))
    merged = Image.merge(mode, img.split())
    if img.palette:
        for each in (from_bytes, white, merged):
            each.putpalette(img.getpalette())
    assert shown(from_bytes) == shown(merged) == SHAPE
    assert len(shown(white)) == 15


@pytest.mark.parametrize("ink", [(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)])
def test_a_colour_stands_out_on_black_and_on_white(ink):
    assert shown(drawing("RGB", ink, "black")) == SHAPE
    rest = [(x, y) for x in range(5) for y in range(3) if (x, y) not in SHAPE]
    assert shown(drawing("RGB", ink, "white")) == rest
    assert len(shown(Image.new("RGB", (5, 3), ink))) == 15
    black, color, white = greys(row("RGB", [(0, 0, 0), ink, (255, 255, 255)]), gamma=2.2)
    assert black + 25 < color < white - 25


def test_flat_greys_are_not_dithered():
    assert shown(drawing("L", 128, 127)) == SHAPE


@pytest.mark.parametrize(
    "img",
    [
        drawing("RGBA", (255, 0, 0, 255), (255, 255, 255, 0)),
        drawing("RGBA", (255, 0, 0, 255), (255, 255, 255, 0)).convert("RGBa"),
        drawing("LA", (255, 255), (255, 0)),
        drawing("LA", (255, 255), (255, 0)).convert("La"),
        reopened(drawing("RGBA", (0, 0, 255, 255), (255, 255, 255, 0)).quantize(), "PNG"),
        reopened(drawing("RGBA", (0, 0, 255, 255), (255, 255, 255, 0)), "GIF"),
        reopened(drawing("RGB", (255, 0, 0), "white"), "PNG", transparency=(255, 255, 255)),
        reopened(drawing("L", 200, 255), "PNG", transparency=255),
        reopened(drawing("I;16", 50000, 65535), "PNG", transparency=65535),
    ],
    ids=lambda img: img.mode,
)
def test_transparent_is_dark(img):
    assert shown(img) == SHAPE


DEEP = [257 * level for level in RAMP]


@pytest.mark.parametrize(
    "img",
    [
        row("L", RAMP),
        row("L", RAMP).convert("RGB"),
        row("L", RAMP).convert("CMYK"),
        row("RGBA", [(255, 255, 255, level) for level in RAMP]),
        row("I", RAMP),
        row("I", DEEP),
        row("I", [level << 23 for level in RAMP]),
        row("F", RAMP),
        row("F", [level / 255 for level in RAMP]),
        row("F", [level / 240 for level in RAMP]),  # overshoot, as after resize()
        row("F", [float("nan"), 0.2, 0.4, 0.6, 0.8, float("inf")]),
        *[
            # Unequal bytes, so that a wrong byte order shows.
            Image.frombytes(mode, (6, 1), struct.pack(order + "6H", *[v << 8 for v in RAMP]))
            for mode, order in (("I;16", "<"), ("I;16L", "<"), ("I;16B", ">"), ("I;16N", "="))
        ],
        *[reopened(row("I;16", DEEP), kind) for kind in ("PNG", "TIFF")],
        reopened(row("I", DEEP), "PPM"),
    ],
    ids=lambda img: img.mode,
)
def test_a_ramp_stays_a_ramp(img):
    assert greys(img) == pytest.approx(RAMP, abs=3)


@pytest.mark.parametrize("img", [row("I;16", [0, 255]), reopened(row("I", [0, 255]), "PPM")])
def test_a_nearly_black_deep_image_stays_dark(img):
    assert greys(img) == [0, 0]


@pytest.mark.parametrize(
    ("img", "colors"),
    [
        (row("RGB", [(255, 0, 9), (1, 2, 3)]), [(255, 0, 9), (1, 2, 3)]),
        (row("RGB", [(255, 0, 9), (1, 2, 3)]).quantize(), [(255, 0, 9), (1, 2, 3)]),
        (row("RGBA", [(255, 0, 100, 51), (9, 9, 9, 0)]), [(51, 0, 20), (0, 0, 0)]),
        (row("CMYK", [(0, 255, 255, 0), (0, 0, 0, 255)]), [(255, 0, 0), (0, 0, 0)]),
        (row("1", [255, 0]), [(255, 255, 255), (0, 0, 0)]),
        (row("I;16", [65535, 257 * 51]), [(255, 255, 255), (51, 51, 51)]),
    ],
    ids=lambda each: getattr(each, "mode", ""),
)
def test_a_colour_canvas_keeps_the_colours(img, colors):
    canvas = ColorCanvas(2, 1)
    canvas.fill(0x123456)
    draw(canvas, img)
    assert [canvas.get((x, 0)) for x in range(2)] == colors


def test_the_frames_of_a_gif():
    frames = [Image.new("RGB", (5, 3)) for _ in range(3)]
    for x, color in enumerate([(255, 0, 0), (0, 0, 255), (255, 255, 255)]):
        frames[x].putpixel((x, 1), color)
    gif = reopened(frames[0], "GIF", save_all=True, append_images=frames[1:])
    assert [shown(frame) for frame in ImageSequence.Iterator(gif)] == [[(x, 1)] for x in range(3)]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation(orientation, kind):
    exif = Image.Exif()
    exif[0x0112] = orientation
    img = reopened(drawing("L", 255, 0), kind, exif=exif)
    upright = ImageOps.exif_transpose(reopened(drawing("L", 255, 0), "PNG", exif=exif))
    width, height = size = upright.size
    expected = [(x, y) for x in range(width) for y in range(height) if upright.getpixel((x, y))]
    assert shown(img, size) == shown(upright, size) == expected


def turned():
    exif = Image.Exif()
    exif[0x0112] = 6
    return reopened(Image.new("L", (5, 3)), "JPEG", exif=exif)


@pytest.mark.parametrize(
    ("img", "kind", "words"),
    [
        (Image.new("1", (3, 5)), ValueError, r"is 3x5 and the matrix is 5x3.*resize\(\(5, 3\)\)"),
        (turned(), ValueError, "3x5 by its EXIF.*5x3.*exif_transpose"),
        *[(v, TypeError, r"Image\.open") for v in ("a.png", Path("a.png"), b"\x89PNG", None)],
    ],
)
def test_a_refused_image_leaves_the_picture(img, kind, words):
    chain = Chain()
    matrix = Matrix(STP16(**chain.pins()), 5, 3)
    matrix[2, 1] = 1
    with pytest.raises(kind, match=words):
        matrix.image(img)
    matrix.show()
    chain.sleep(0.001)
    assert chain.lit() == [7]


def test_displays_load_neither_pillow_nor_the_matrix():
    code = "import sys, stp16.bar, stp16.pixels, stp16.segments; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"PIL", "stp16.matrix", "stp16.text.font"} & set(loaded)
