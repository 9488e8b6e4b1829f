"""Pictures of a panel as PNG and GIF files. Importing this needs Pillow."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from .picture import Level, Picture, step

_PITCH = 12  # pixels from one LED to the next
_MARGIN = 8
_CAPTION_HEIGHT = 24

_BACKGROUND = (16, 16, 20)
_DARK_LED = (44, 36, 38)
_LIT_LED = (255, 72, 40)  # of a panel with no colours
_LETTERS = (230, 230, 230)
_MARK = (80, 230, 255)

# Few shades keep a GIF small, and a frame within its 256 colours.
_LED_SHADES = 24
_LETTER_SHADES = 8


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
    sheet = Image.new("RGB", (width, height * len(images)))
    for at, image in enumerate(images):
        sheet.paste(image, (0, at * height))
    sheet.save(file, "PNG", optimize=True)


def _colour(level: Level) -> tuple[int, ...]:
    if isinstance(level, tuple):
        return tuple(_shade(dark, 255, part) for dark, part in zip(_DARK_LED, level))
    return tuple(_shade(dark, lit, level) for dark, lit in zip(_DARK_LED, _LIT_LED))


def _shade(dark: int, lit: int, level: float) -> int:
    top = _LED_SHADES - 1
    return dark + (lit - dark) * step(level, top) // top


def _paint(picture: Picture) -> Image.Image:
    width = _PITCH * len(picture.levels[0]) + 2 * _MARGIN
    height = _PITCH * len(picture.levels) + 2 * _MARGIN
    image = Image.new("RGB", (width, height + _CAPTION_HEIGHT * bool(picture.caption)), _BACKGROUND)
    draw = ImageDraw.Draw(image)
    for y, row in enumerate(picture.levels):
        for x, level in enumerate(row):
            left, top = _MARGIN + _PITCH * x, _MARGIN + _PITCH * y
            right, bottom = left + _PITCH - 1, top + _PITCH - 1
            draw.ellipse((left + 1, top + 1, right - 1, bottom - 1), _colour(level))
            if (x, y) in picture.marked:
                draw.ellipse((left - 2, top - 2, right + 2, bottom + 2), outline=_MARK, width=2)
    if picture.caption:
        image.paste(_LETTERS, (_MARGIN, height), _lettering(picture.caption, width - 2 * _MARGIN))
    return image


@cache
def _lettering(caption: str, width: int) -> Image.Image:
    grey = Image.new("L", (width, _CAPTION_HEIGHT))
    ImageDraw.Draw(grey).text((2, 0), caption, 255, ImageFont.load_default(15))
    return grey.point(lambda value: value * _LETTER_SHADES // 256 * 255 // (_LETTER_SHADES - 1))
