"""Pictures of a panel as PNG and GIF files. Importing this needs Pillow."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from .picture import Picture

_PITCH = 12  # pixels from one LED to the next
_MARGIN = 8
_CAPTION_HEIGHT = 24

# All frames share one small palette, which keeps a GIF small and free of dithering.
_BACKGROUND = (16, 16, 20)
_DARK_LED = (44, 36, 38)
_LEVELS = 24
_FIRST_LEVEL = 1
_FIRST_GREY = _FIRST_LEVEL + _LEVELS
_GREYS = 8
_MARK = _FIRST_GREY + _GREYS


def _ramp(start: Sequence[int], end: Sequence[int], count: int) -> list[int]:
    return [a + (b - a) * n // (count - 1) for n in range(count) for a, b in zip(start, end)]


_PALETTE = [
    *_BACKGROUND,
    *_ramp(_DARK_LED, (255, 72, 40), _LEVELS),
    *_ramp(_BACKGROUND, (230, 230, 230), _GREYS),
    *(80, 230, 255),
]


def save_gif(pictures: Sequence[Picture], file: Path) -> None:
    """An animation that loops."""
    frames = (_paint(picture) for picture in pictures)
    durations = [round(1000 * picture.seconds) for picture in pictures]
    next(frames).save(
        file,
        "GIF",
        save_all=True,
        append_images=frames,
        duration=durations if len(durations) > 1 else durations[0],
        loop=0,
        optimize=True,
    )


def save_png(pictures: Sequence[Picture], file: Path) -> None:
    """The pictures one below the other."""
    images = [_paint(picture) for picture in pictures]
    width, height = images[0].size
    sheet = _blank(width, height * len(images))
    for at, image in enumerate(images):
        sheet.paste(image, (0, at * height))
    sheet.save(file, "PNG", optimize=True)


def _blank(width: int, height: int) -> Image.Image:
    image = Image.new("P", (width, height))
    image.putpalette(_PALETTE)
    return image


def _paint(picture: Picture) -> Image.Image:
    width = _PITCH * len(picture.levels[0]) + 2 * _MARGIN
    height = _PITCH * len(picture.levels) + 2 * _MARGIN
    image = _blank(width, height + (_CAPTION_HEIGHT if picture.caption else 0))
    draw = ImageDraw.Draw(image)
    for y, row in enumerate(picture.levels):
        for x, level in enumerate(row):
            left, top = _MARGIN + _PITCH * x, _MARGIN + _PITCH * y
            right, bottom = left + _PITCH - 1, top + _PITCH - 1
            shade = max(1, round(level * (_LEVELS - 1))) if level else 0
            draw.ellipse((left + 1, top + 1, right - 1, bottom - 1), _FIRST_LEVEL + shade)
            if (x, y) in picture.marked:
                draw.ellipse((left - 2, top - 2, right + 2, bottom + 2), outline=_MARK, width=2)
    if picture.caption:
        image.paste(_lettering(picture.caption, width - 2 * _MARGIN), (_MARGIN, height))
    return image


@cache
def _lettering(caption: str, width: int) -> Image.Image:
    grey = Image.new("L", (width, _CAPTION_HEIGHT))
    ImageDraw.Draw(grey).text((2, 0), caption, 255, ImageFont.load_default(15))
    indices = grey.point(lambda value: _FIRST_GREY + value * _GREYS // 256)
    return Image.frombytes("P", grey.size, indices.tobytes())
