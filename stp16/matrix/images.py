"""Putting a Pillow image on a canvas. The image brings its methods, so Pillow is not imported."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from PIL.Image import Image

    from .canvas import Canvas

_ORIENTATION = const(0x0112)  # the EXIF tag
_UPRIGHT = {2: 0, 3: 3, 4: 1, 5: 5, 6: 4, 7: 6, 8: 2}  # its value -> Image.Transpose


def draw(canvas: "Canvas", img: "Image") -> None:
    if not (hasattr(img, "getexif") and hasattr(img, "convert")):
        raise TypeError(
            "a %s is not a Pillow image: pass PIL.Image.open(path) or PIL.Image.fromarray(array)"
            % type(img).__name__
        )
    img.load()  # a TIFF turns itself upright here
    sixteen_bits = img.mode.startswith("I;16") or img.format in ("PNG", "PPM")
    turn = _UPRIGHT.get(img.getexif().get(_ORIENTATION, 1))
    if turn is not None:
        img = img.transpose(turn)  # type: ignore[arg-type]
    width, height = size = (canvas.width, canvas.height)
    if img.size != size:
        raise ValueError(
            "the image is %dx%d%s and the matrix is %dx%d: pass %s.resize((%d, %d))"
            % (
                img.size
                + ("" if turn is None else " by its EXIF orientation",)
                + size
                + ("img" if turn is None else "ImageOps.exif_transpose(img)",)
                + size
            )
        )
    colors: Sequence[Sequence[int]]
    if img.mode[0] in "IF":
        colors = [(level, level, level) for level in _scaled(img, sixteen_bits)]
    else:
        colors = _on_black(img)
    values: Sequence[object] = colors
    if canvas.depth == 1:
        values = _on_or_off(colors)
    elif canvas.depth == 8:
        values = [_grey(*color) for color in colors]
    for y in range(height):
        for x in range(width):
            canvas.set((x, y), values[y * width + x])


def _scaled(img: "Image", sixteen_bits: bool) -> "list[int]":
    """Deep grey as 0 to 255. Pillow's own conversion clips it.

    In 16-bit grey, white is 65535. Modes "I" and "F" do not say what white is. So it is the first
    of 1.0 (only in "F"), 255 and 65535 that the brightest pixel does not double, since resizing
    overshoots. If that pixel is brighter still, it is white. Negative values and NaN are dark.
    """
    clear = img.info.get("transparency")
    places = [(x, y) for y in range(img.height) for x in range(img.width)]
    values: list[float] = [img.getpixel(place) for place in places]  # type: ignore[misc]
    values = [value if value > 0 and value != clear else 0 for value in values]
    peak = max([0] + [value for value in values if value < float("inf")])
    if img.mode == "F":
        whites = [1, 255]
    else:
        whites = [] if sixteen_bits else [255]
    white = max(peak, min([65535] + [each for each in whites if peak < 2 * each]))
    return [round(255 * min(value, white) / white) for value in values]


def _on_black(img: "Image") -> "list[list[int]]":
    if img.mode == "La":  # Pillow has no direct way from here
        img = img.convert("LA")
    elif img.mode == "LAB":  # the direct way takes a byte of padding for the opacity
        img = img.convert("RGB")
    data = img.convert("RGBA").tobytes()
    return [
        [(part * data[at + 3] + 127) // 255 for part in data[at : at + 3]]
        for at in range(0, len(data), 4)
    ]


def _grey(red: int, green: int, blue: int) -> int:
    """Halfway from luma to the strongest part. By luma alone, gamma puts pure blue out."""
    return (299 * red + 587 * green + 114 * blue + 1000 * max(red, green, blue) + 1000) // 2000


def _on_or_off(colors: "Sequence[Sequence[int]]") -> "list[bool]":
    """A strong colour differs from the background: lit on black, and dark on white.

    A pixel is lit if red, green or blue reaches 128. In an image with more light pixels than dark
    ones, all three must.
    """
    light = sum(min(color) >= 128 for color in colors)
    dark = sum(max(color) < 128 for color in colors)
    part = min if light > dark else max
    return [part(color) >= 128 for color in colors]
