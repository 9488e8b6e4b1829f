"""Show a picture, or play an animated GIF once, on a multiplexed matrix: play_image.py FILE

It needs Pillow, so it runs on a Raspberry Pi or the simulator.
"""

import sys
import time

import wiring

from stp16 import STP16
from stp16.matrix import Matrix
from stp16.rows import RowPins

try:
    from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError
except ImportError:
    sys.exit("This example needs Pillow: pip install pillow")

STILL = 3  # seconds
ANIMATIONS = ("GIF", "PNG", "WEBP", "AVIF", "FLI")
SIZE = (wiring.COLUMNS, len(wiring.ROW_PINS))


def upright(frame: Image.Image) -> Image.Image:
    if frame.mode.startswith("I"):  # 16-bit grey, which convert() would clip
        frame = frame.convert("I").point(lambda level: level / 257)
    return ImageOps.exif_transpose(frame).convert("RGBA")


def is_dark_icon(frame: Image.Image) -> bool:
    """Icons are mostly drawn dark on a transparent ground, where they would light nothing."""
    on_black = Image.alpha_composite(Image.new("RGBA", frame.size, "black"), frame)
    brightest = max(high for _, high in on_black.convert("RGB").getextrema())
    return frame.getchannel("A").getextrema()[0] == 0 and brightest < 128


def fitted(frame: Image.Image) -> Image.Image:
    """As large as fits with its proportions kept."""
    scale = min(SIZE[0] / frame.width, SIZE[1] / frame.height)
    width, height = (max(1, round(side * scale)) for side in frame.size)
    picture = Image.new("RGBA", SIZE)
    corner = ((SIZE[0] - width) // 2, (SIZE[1] - height) // 2)
    picture.paste(frame.resize((width, height), Image.Resampling.BOX), corner)
    return picture


def read(path: str) -> list[tuple[Image.Image, float]]:
    """Each frame, with its seconds."""
    frames = []
    dark_icon = True
    with Image.open(path) as image:
        # Other formats hold more pictures too, such as the preview in a camera's JPEG.
        moves = image.format in ANIMATIONS and getattr(image, "is_animated", False)
        for each in ImageSequence.Iterator(image) if moves else [image]:
            frame = upright(each)
            dark_icon = dark_icon and is_dark_icon(frame)
            seconds = (each.info.get("duration") or 100) / 1000 if moves else STILL
            frames.append((fitted(frame), seconds))
    if dark_icon:  # light its shape
        for picture, _ in frames:
            shape = picture.getchannel("A")
            picture.paste("white", (0, 0, *SIZE))
            picture.putalpha(shape)
    return frames


if len(sys.argv) != 2:
    sys.exit("Name one image: play_image.py FILE")
try:
    frames = read(sys.argv[1])
except UnidentifiedImageError:
    sys.exit(f"{sys.argv[1]} is not an image: name a PNG, a JPEG or a GIF")
except Exception as error:  # a damaged file makes Pillow raise errors of many kinds
    sys.exit(f"Cannot read {sys.argv[1]}: {getattr(error, 'strerror', None) or error}")

with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.ROW_PINS, active_high=wiring.ROWS_ACTIVE_HIGH)
    with Matrix(leds, *SIZE, rows=rows, bits=wiring.BITS) as matrix:
        matrix.start()
        for picture, seconds in frames:
            matrix.image(picture)
            matrix.show()
            time.sleep(seconds)
