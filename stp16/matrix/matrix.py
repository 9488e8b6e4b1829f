"""An LED matrix: direct or multiplexed, on-off or greyscale."""

from ..checks import whole
from ..driver import Link
from .canvas import GreyCanvas, MonoCanvas
from .layout import Layout
from .screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsFloat, SupportsIndex

    from ..driver import STP16
    from ..rows import Rows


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
    ) -> None:
        link = Link(leds)
        bits = whole("bits", bits, 1, 16)
        layout = Layout(
            len(leds), width, height, rows, channels, rotation, flip_x, flip_y, serpentine
        )
        canvas = (GreyCanvas if bits > 1 else MonoCanvas)(layout.width, layout.height)
        super().__init__(link, canvas, layout, bits, gamma)
