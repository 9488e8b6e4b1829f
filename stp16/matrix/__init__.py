"""LED matrices. A picture goes from a canvas, by a layout, to an output and on to the LEDs."""

from ..checks import const, number, whole
from ..display import Display, check_engine
from ..driver import link_of
from .canvas import MonoCanvas, point
from .layout import Layout, Shape

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import SupportsFloat, SupportsIndex, TypeVar

    from PIL.Image import Image

    from ..driver import STP16
    from ..link import Link
    from ..rows import Rows
    from ..text.scroll import Scroll
    from ..text.ticker import Ticker
    from .canvas import Canvas, Place
    from .color_matrix import ColorMatrix as ColorMatrix
    from .faults import Faults
    from .layout import PixelMap
    from .shades import Shades

    Self = TypeVar("Self", bound="Screen")
else:

    def __getattr__(name: str) -> object:
        if name != "ColorMatrix":
            raise AttributeError("module 'stp16.matrix' has no attribute %r" % name)
        from .color_matrix import ColorMatrix

        return ColorMatrix


class Screen(Display):
    def __init__(
        self, link: "Link", canvas: "Canvas", layout: "Layout", shades: "Shades | None"
    ) -> None:
        super().__init__(link.leds)
        self._canvas = canvas
        self._scroll: Scroll | None = None
        self._output: Output
        if layout.rows or (shades and shades.bits > 1):
            from .scanner import Scanner

            self._output = Scanner(link, canvas, layout, shades)
        elif shades or canvas.width * canvas.height <= 256:
            from .direct import Direct

            self._output = Direct(link, canvas, layout, shades)
        else:
            from .packed import Packed

            self._output = Packed(link, canvas, layout)

    def __repr__(self) -> str:
        kind = getattr(type(self), "__name__", "Matrix")  # small builds have no __name__
        output = self._output
        order = output.layout.order and " " + output.layout.order
        state = "deinitialised" if output.closed or output.link.state == "closed" else repr(output)
        return "<%s %dx%d%s, %s>" % (kind, self.width, self.height, order, state)

    @property
    def width(self) -> int:
        """The picture's width, after rotation."""
        return self._canvas.width

    @property
    def height(self) -> int:
        """The picture's height, after rotation."""
        return self._canvas.height

    @property
    def buffer(self) -> bytearray:
        """The pixels, as framebuf lays them out: MONO_HLSB, GS8 or RGB888."""
        return self._canvas.buffer

    @property
    def engine(self) -> "str | None":
        """The name of what refreshes the matrix in the background, or None."""
        return self._output.engine()

    def __getitem__(self, place: "Place") -> "int | tuple[int, int, int]":
        return self._canvas.get(place)

    def __setitem__(self, place: "Place", value: object) -> None:
        try:  # the quick way, for plain ints
            self._canvas.put(place, value)  # type: ignore[arg-type]
            return
        except (TypeError, ValueError, OverflowError):
            pass
        self._canvas.set(place, value)  # converts what put() could not take, or says what is wrong

    def fill(self, value: object) -> None:
        """Set every pixel."""
        self._canvas.fill(value)

    def fill_rect(self, x: int, y: int, width: int, height: int, value: object) -> None:
        """Set the pixels of a rectangle with its top left at (x, y), clipped at the edges."""
        from .rectangles import fill_rect

        fill_rect(self._canvas, x, y, width, height, value)

    def text(
        self, text: object, x: int = 0, y: int = 0, value: object = 255, *, font: object = None
    ) -> int:
        """Draw text with its top left at (x, y), over what is there. Returns its width."""
        return self._canvas.text(text, x, y, value, font)

    def text_width(self, text: object, *, font: object = None) -> int:
        """What text() would return. It draws nothing."""
        face = self._canvas.font(font)
        return face.width(face.codes(text))

    def image(self, img: "Image") -> None:
        """Replace the picture with a Pillow image of the same size."""
        from .images import draw

        draw(self._canvas, img)

    def show(self) -> None:
        """Show what was drawn, all at once."""
        self._output.show()

    def ticker(
        self,
        text: object,
        *,
        x: int = 0,
        y: int = 0,
        width: "int | None" = None,
        value: object = 255,
        speed: float = 20,
        repeat: bool = False,
        font: object = None,
    ) -> "Ticker":
        """Text that moves through a window at `speed` pixels a second, as you call update()."""
        from ..text.window import ticker_on

        self._output.check_open()
        canvas, clock = self._canvas, self._output.link.port.ms_counter()
        y = whole("y", y, 1 - canvas.font(font).height, canvas.height - 1)
        return ticker_on(canvas, self.show, clock, text, x, y, width, value, speed, repeat, font)

    def scroll(
        self,
        text: object,
        *,
        y: int = 0,
        value: object = 255,
        speed: float = 20,
        font: object = None,
    ) -> None:
        """Replace the picture with moving text. Returns when it has left, or after stop()."""
        from ..text.scroll import Scroll
        from ..text.window import across

        output, canvas = self._output, self._canvas
        output.check_open()
        y = point((0, y))[1]  # any y will do: as with text(), the picture clips it
        window = across(canvas, text, y, value, font)
        self._scroll = Scroll(output.link, speed, "in pixels a second")
        try:
            canvas.fill(0)
            self._scroll.run(window, self.show, output)
        finally:
            self._scroll = None

    def refresh(self) -> None:
        """Light each row and bit plane once, and end dark. Does nothing if that is not needed."""
        self._output.check_open()
        self._output.refresh()

    def start(self, engine: "str | None" = None) -> None:
        """Refresh in the background, by the platform's best engine or by the one named."""
        self._output.check_open()
        check_engine(engine)
        self._output.start(engine)

    def stop(self) -> None:
        """Stop refreshing and scrolling, and go dark."""
        self._end(self._output.stop)

    def detect(
        self, *, at_once: "SupportsIndex | None" = None
    ) -> "list[tuple[int, int]] | list[tuple[int, int, str]]":
        """The faulty LEDs as sorted (x, y), or in colour (x, y, "R"). The refresh pauses."""
        from .faults import detect

        return detect(self._output, at_once)

    def deinit(self) -> None:
        """Stop, and free the row pins. The driver stays usable."""
        self._end(self._output.close)

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def _end(self, action: "Callable[[], None]") -> None:
        scroll = self._scroll
        if scroll:
            scroll.end(action)
        else:
            action()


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


def output_of(matrix: Screen) -> "Output":
    """What lies behind a matrix, for Pixels and the self-test."""
    return matrix._output


class Output:
    def __init__(self, link: "Link", canvas: "Canvas", layout: "Layout") -> None:
        self.link = link
        self.canvas = canvas
        self.layout = layout
        self.closed = False
        self.faults: Faults | None = None  # kept, since a second search is quicker

    def __repr__(self) -> str:
        return "direct"

    if TYPE_CHECKING:  # what each kind adds

        def show(self) -> None:
            """Take the canvas's picture, and show it. Raises after deinit()."""

        def start(self, engine: str | None) -> None:
            """Light the picture, and keep it lit."""

        def stop(self) -> None:
            """Go dark."""

        def resume(self) -> None:
            """Go on as before a pause() that returned True."""

    def check_open(self) -> None:
        if self.closed:
            raise ValueError("this display was deinitialised: make a new one")
        self.link.check_open()

    def close(self) -> None:
        try:
            self.stop()
        finally:
            self.closed = True

    def engine(self) -> "str | None":
        return None

    def needs_refresh(self) -> bool:
        """Whether the picture is dark but for refresh()."""
        return False

    def refresh(self) -> None:
        """One pass, if that is needed."""

    def pause(self) -> bool:
        """Leave the wires to detection. Returns whether to resume()."""
        return False
