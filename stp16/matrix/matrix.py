"""An LED matrix: direct or multiplexed, on-off or greyscale."""

from ..link import Link
from .canvas import GreyCanvas, MonoCanvas
from .layout import Layout, Shape
from .screen import Screen
from .shades import Shades

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsFloat, SupportsIndex

    from ..driver import STP16
    from ..rows import Rows
    from .canvas import Place
    from .layout import PixelMap


class Matrix(Screen):
    """Drawing waits for show(). With rows or greyscale it also needs start() or refresh()."""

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
    ) -> None:
        link = Link(leds)
        shape = Shape(width, height, rotation, flip_x, flip_y)
        shades = Shades(bits, gamma)
        canvas = (GreyCanvas if shades.bits > 1 else MonoCanvas)(shape.width, shape.height)
        layout = Layout(canvas, shape, len(leds), rows, channels, serpentine, pixel_map)
        super().__init__(link, canvas, layout, shades)

    if TYPE_CHECKING:  # what Screen's members give when there is no colour

        def __getitem__(self, place: Place) -> int: ...
        def detect(self, *, at_once: SupportsIndex | None = None) -> list[tuple[int, int]]: ...
