"""What text asks of a display, and what a glyph is. Only a type checker reads this file."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Protocol

    from framebuf import FrameBuffer

    from .font import Font

    # A piece of a glyph, at most 8 pixels wide: its left, its top, its width, a byte for each
    # row with the leftmost pixel highest, and the same rows for framebuf, if there is one.
    Tile = tuple[int, int, int, bytearray, FrameBuffer | None]
    # How far it moves the pen, how far to the right its pixels reach, and those pixels.
    Glyph = tuple[int, int, Sequence[Tile]]

    class Canvas(Protocol):
        """Rows of `stride` bytes, with 1, 8 or 24 bits for each pixel."""

        width: int
        height: int
        depth: int
        stride: int
        buffer: bytearray
        frame: FrameBuffer | None

        def __init__(self, width: int, height: int) -> None: ...
        def fill(self, value: object) -> None: ...
        def ink(self, value: object) -> int: ...
        def font(self, source: object) -> Font: ...

    class Window(Protocol):
        """One text of a ticker, on the part of a display that it moves through."""

        text: str
        lap: int  # the steps after which it has left

        @property
        def codes(self) -> Sequence[int]:
            """What it shows, which is empty if that is nothing."""

        def draw(self, place: int) -> bool:
            """Draw the text so many steps in. Returns whether it has moved."""

    class Output(Protocol):
        """What lights a display that may need refresh()."""

        def needs_refresh(self) -> bool: ...
        def refresh(self) -> None: ...
