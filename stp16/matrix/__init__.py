"""LED matrices. A picture goes from a canvas, by a layout, to an output and on to the LEDs."""

from ..checks import const, number, whole
from ..driver import link_of
from .canvas import MonoCanvas
from .layout import Layout, Shape
from .screen import Screen

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsFloat, SupportsIndex

    from ..driver import STP16
    from ..rows import Rows
    from .canvas import Canvas, Place
    from .color_matrix import ColorMatrix as ColorMatrix
    from .layout import PixelMap
else:

    def __getattr__(name: str) -> object:
        if name != "ColorMatrix":
            raise AttributeError("module 'stp16.matrix' has no attribute %r" % name)
        from .color_matrix import ColorMatrix

        return ColorMatrix


class Matrix(Screen):
    """A grid of LEDs to draw on. Drawing waits for show().

    With `rows` or with more than one bit, it also needs start(), or refresh() in your loop.

    leds: the STP16 that drives it.
    width, height: the panel's size as it is wired.
    rows: a RowPins, RowDecoder, RowCodes or RowChannels. None means a channel for each LED.
    bits: 1 for on and off. With 2 to 16, a pixel is 0 to 255, shown in that many bits.
    gamma: a value v gives (v / 255) ** gamma of full light.
    rotation: turns the picture clockwise by 0, 90, 180 or 270 degrees.
    flip_x, flip_y: mirror the picture before it is turned.
    serpentine: every second row is wired from right to left.
    channels: the channel of each pixel or, with `rows`, of each column.
    pixel_map: for any other wiring, a function of x and y that gives (row, channel) or None.
    steady: channels that stay with the driver for other LEDs, while this display runs.
    """

    def __init__(
        self,
        leds: "STP16",
        width: "SupportsIndex",
        height: "SupportsIndex",
        *,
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
        shape = Shape(width, height, rotation, flip_x, flip_y)
        number("gamma", gamma, 0.1, 10, "where 1 is linear")
        canvas: Canvas
        if whole("bits", bits, 1, 16) == 1:
            canvas, shades = MonoCanvas(shape.width, shape.height), None
        else:
            from .shades import GreyCanvas, Shades

            canvas, shades = GreyCanvas(shape.width, shape.height), Shades(bits, gamma)
        layout = Layout(canvas, shape, len(leds), rows, channels, serpentine, pixel_map, steady)
        super().__init__(link, canvas, layout, shades)

    if TYPE_CHECKING:  # what Screen's members give when there is no colour

        def __getitem__(self, place: Place) -> int: ...
        def detect(self, *, at_once: SupportsIndex | None = None) -> list[tuple[int, int]]: ...
