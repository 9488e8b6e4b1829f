"""What takes a matrix's picture to the LEDs. direct.py and scanner.py hold the two kinds."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Link
    from .canvas import Canvas
    from .faults import Faults
    from .layout import Layout


class Output:
    def __init__(self, link: "Link", canvas: "Canvas", layout: "Layout") -> None:
        self.link = link
        self.canvas = canvas
        self.layout = layout
        self.closed = False
        self.faults: Faults | None = None  # kept, since a second search is quicker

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
