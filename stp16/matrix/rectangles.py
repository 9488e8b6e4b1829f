"""Filling a rectangle of a canvas."""

from ..checks import const, integer
from .canvas import point

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .canvas import Canvas


def fill_rect(canvas: "Canvas", x: int, y: int, width: int, height: int, value: object) -> None:
    x, y = point((x, y))
    across, down = integer(width), integer(height)
    if across is None or down is None:
        raise TypeError("%r is not a size: give whole numbers width, height" % ((width, height),))
    ink = canvas.ink(value)
    left, right = max(x, 0), min(x + across, canvas.width)
    top, bottom = max(y, 0), min(y + down, canvas.height)
    if left >= right or top >= bottom:
        return
    if canvas.frame:
        canvas.frame.fill_rect(left, top, right - left, bottom - top, ink)
    elif canvas.depth == 1:
        _fill_bits(canvas.rows[top:bottom], left, right, ink)
    else:
        size = canvas.depth // 8
        pixels = ink.to_bytes(size, "big") * (right - left)
        for row in canvas.rows[top:bottom]:
            row[left * size : right * size] = pixels


def _fill_bits(rows: "list[memoryview]", left: int, right: int, ink: int) -> None:
    for at in range(left // 8, (right + 7) // 8):
        inside = 255 >> max(left - 8 * at, 0) & 255 << max(8 * at + 8 - right, 0)
        for row in rows:
            row[at] = row[at] | inside if ink else row[at] & ~inside
