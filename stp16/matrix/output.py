"""What takes a matrix's picture to the LEDs. direct.py and scanner.py hold the two kinds."""

from struct import pack_into

from ..refresh.planes import Planes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..link import Link
    from .canvas import Canvas
    from .faults import Faults
    from .layout import Layout
    from .shades import Shades


class Output:
    def __init__(self, link: "Link", canvas: "Canvas", layout: "Layout", shades: "Shades") -> None:
        self.link = link
        self.canvas = canvas
        self.layout = layout
        self.bits = shades.bits
        self.closed = False
        # The picture as last shown, then a dark and a lit byte for channels that have no pixel.
        self._shown = bytearray(len(canvas.buffer) + 2)
        self._shown[-1] = 255
        self.planes = Planes(
            self._shown, layout.sources, layout.dark, link.size,
            shades.bits, shades.weights, shades.offsets, link.port.runtime(),
        )  # fmt: skip
        self._whole_picture = "%ds" % len(canvas.buffer)
        self._faults: Faults | None = None

    def check_open(self) -> None:
        if self.closed:
            raise ValueError("this display was deinitialised: make a new one")
        self.link.check_open()

    def take_picture(self) -> None:
        """Make the canvas's picture the one that the planes pack."""
        pack_into(self._whole_picture, self._shown, 0, self.canvas.buffer)

    def show(self) -> None:
        """Take the canvas's picture, and show it."""
        raise NotImplementedError

    def start(self, engine: "str | None") -> None:
        """Light the picture, and keep it lit."""
        raise NotImplementedError

    def stop(self) -> None:
        """Go dark."""
        raise NotImplementedError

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

    def resume(self) -> None:
        """Go on as before pause()."""

    def faults(self) -> "Faults":
        if not self._faults:
            from .faults import Faults

            self._faults = Faults(self)
        return self._faults
