"""What text asks of a canvas, and what a glyph is. Only a type checker reads this file."""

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
