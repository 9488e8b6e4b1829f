"""A matrix whose pixels have two or three LEDs of different colours."""

from ..checks import const
from ..link import Link
from . import Matrix
from .color_canvas import ColorCanvas
from .color_shades import ColorShades
from .layout import Layout, Shape
from .screen import Screen

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsFloat, SupportsIndex

    from ..driver import STP16
    from ..rows import Rows
    from ..text.ticker import Ticker
    from .canvas import Place
    from .layout import PixelMap

_WHITE = const(0xFFFFFF)


class ColorMatrix(Matrix):
    """A Matrix in colour. A pixel is 0xRRGGBB or (r, g, b), and True is white.

    leds: the STP16 that drives it.
    width, height: the panel's size in pixels, as it is wired.
    order: the colour of each of a pixel's channels, such as "GRB", or "RG" for two colours.
    balance: the share of full light for red, green and blue, to make white look white.
    rows: a RowPins, RowDecoder, RowCodes or RowChannels. None means a channel for each LED.
    bits: the depth of each colour, from 1 to 16. With 1, a colour is on from 128 up.
    gamma: a value v gives (v / 255) ** gamma of full light.
    rotation: turns the picture clockwise by 0, 90, 180 or 270 degrees.
    flip_x, flip_y: mirror the picture before it is turned.
    serpentine: every second row is wired from right to left.
    channels: the channel of each colour of each pixel or, with `rows`, of each column.
    pixel_map: for any other wiring, a function of x and y. It gives the row and then a channel
        for each letter of `order`, or None where there is no pixel.
    steady: channels that stay with the driver for other LEDs, while this display runs.
    """

    def __init__(
        self,
        leds: "STP16",
        width: "SupportsIndex",
        height: "SupportsIndex",
        *,
        order: str = "RGB",
        balance: "Iterable[SupportsFloat]" = (1, 1, 1),
        rows: "Rows | None" = None,
        bits: "SupportsIndex" = 1,
        gamma: "SupportsFloat" = 2.2,
        rotation: "SupportsIndex" = 0,
        flip_x: bool = False,
        flip_y: bool = False,
        serpentine: bool = False,
        channels: "Iterable[SupportsIndex] | None" = None,
        pixel_map: "PixelMap | None" = None,
        steady: "Iterable[SupportsIndex]" = (),
    ) -> None:
        link = Link(leds)
        order = _letters(order)
        shape = Shape(width, height, rotation, flip_x, flip_y)
        shades = ColorShades(bits, gamma, balance, shape.width * shape.height)
        canvas = ColorCanvas(shape.width, shape.height)
        layout = Layout(
            canvas, shape, len(leds), rows, channels, serpentine, pixel_map, steady, order
        )
        Screen.__init__(self, link, canvas, layout, shades)

    if TYPE_CHECKING:

        def __getitem__(self, place: Place) -> tuple[int, int, int]: ...  # type: ignore[override]
        def detect(  # type: ignore[override]
            self, *, at_once: SupportsIndex | None = None
        ) -> list[tuple[int, int, str]]: ...

    # These differ from Matrix's only in their default: here 255 would be blue.

    def text(
        self, text: object, x: int = 0, y: int = 0, value: object = _WHITE, *, font: object = None
    ) -> int:
        """Draw text with its top left at (x, y), over what is there. Returns its width."""
        return super().text(text, x, y, value, font=font)

    def ticker(
        self,
        text: object,
        *,
        x: int = 0,
        y: int = 0,
        width: "int | None" = None,
        value: object = _WHITE,
        speed: float = 20,
        repeat: bool = False,
        font: object = None,
    ) -> "Ticker":
        """Text that moves through a window at `speed` pixels a second, as you call update()."""
        return super().ticker(
            text, x=x, y=y, width=width, value=value, speed=speed, repeat=repeat, font=font
        )

    def scroll(
        self,
        text: object,
        *,
        y: int = 0,
        value: object = _WHITE,
        speed: float = 20,
        font: object = None,
    ) -> None:
        """Replace the picture with moving text. Returns when it has left, or after stop()."""
        super().scroll(text, y=y, value=value, speed=speed, font=font)


def _letters(order: object) -> str:
    if not isinstance(order, str):
        raise TypeError('order=%r: give a str such as "GRB"' % (order,))
    letters = order.strip().upper()
    if not letters or len(set(letters) & set("RGB")) != len(letters):
        raise ValueError('order=%r: name R, G and B at most once each, as in "GRB" or "RG"' % order)
    return letters
