"""A matrix whose pixels have two or three LEDs of different colours."""

from array import array

from ..checks import const, fraction, is_bool
from ..colors import rgb
from ..driver import link_of
from . import Matrix, Screen
from .canvas import Canvas, point
from .layout import Layout, Shape
from .shades import Shades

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
        link = link_of(leds)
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


def _parts(value: object) -> "tuple[int, int, int]":
    return (255, 255, 255) if is_bool(value) and value else rgb(value)


class ColorCanvas(Canvas):
    """RGB888: three bytes for each pixel. A value is 0xRRGGBB or (r, g, b), and True is white."""

    depth = 24

    def get(self, place: "Place") -> "tuple[int, int, int]":
        x, y = point(place)
        if 0 <= x < self.width and 0 <= y < self.height:
            at = y * self.stride + 3 * x
            return self.buffer[at], self.buffer[at + 1], self.buffer[at + 2]
        return 0, 0, 0

    def put(self, place: "tuple[int, int]", value: int) -> None:
        x, y = point(place)
        parts = _parts(value)
        if 0 <= x < self.width and 0 <= y < self.height:
            row = self.rows[y]
            row[3 * x], row[3 * x + 1], row[3 * x + 2] = parts

    def fill(self, value: object) -> None:
        self.buffer[:] = bytes(_parts(value)) * (self.width * self.height)

    def ink(self, value: object) -> int:
        red, green, blue = _parts(value)
        return red << 16 | green << 8 | blue


class ColorShades(Shades):
    def __init__(
        self,
        bits: "SupportsIndex",
        gamma: "SupportsFloat",
        balance: "Iterable[SupportsFloat]",
        pixels: int,
    ) -> None:
        super().__init__(bits, gamma)
        shares = _shares(balance)
        top = (1 << self.bits) - 1
        for share in shares:
            if self.bits == 1 and 0 < share < 1:
                raise ValueError(
                    "one bit shows a colour fully or not at all: pass bits=2 or more with balance="
                )
            if share and not round(top * share):
                raise ValueError(
                    "a balance of %g is dark in %d bits: raise it, or bits=" % (share, self.bits)
                )
        if self.bits == 1:
            self.weights = array("H", [0] * 128 + [1] * 128)
        # The first table stays at full light, which row channels need too.
        dimmed = sorted(set(shares) - {1.0})
        for share in dimmed:
            self.weights.extend(self.table(share))
        if dimmed:
            offsets = [256 * ([1.0] + dimmed).index(share) for share in shares]
            self.offsets = array("H", offsets * pixels + [0, 0])  # for the dark and the lit byte


def _shares(balance: "Iterable[SupportsFloat]") -> "list[float]":
    hint = "give the shares of red, green and blue, such as (1, 0.8, 0.6)"
    try:
        red, green, blue = balance
    except TypeError:
        raise TypeError("balance=%r: %s" % (balance, hint)) from None
    except ValueError:  # it may be endless, or too long to print
        raise ValueError("balance does not have three entries: " + hint) from None
    return [fraction("balance[%d]" % at, share) for at, share in enumerate((red, green, blue))]
