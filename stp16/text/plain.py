"""Stamping and sliding in plain Python, for a canvas that the firmware's framebuf cannot serve."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .interface import Canvas


def stamp(canvas: "Canvas", rows: bytearray, x: int, y: int, ink: int) -> None:
    """Set the pixels of a tile, as far as they are on the canvas."""
    if y < 0:
        rows = rows[-y:]
        y = 0
    if y + len(rows) > canvas.height:
        rows = rows[: max(0, canvas.height - y)]
    inside = 255 >> -x if x < 0 else 255
    if x + 8 > canvas.width:
        inside &= 255 << x + 8 - canvas.width
    buffer, stride, depth = canvas.buffer, canvas.stride, canvas.depth
    at = y * stride + (x * depth >> 3)
    if depth > 1:
        _stamp_bytes(buffer, rows, inside, at, stride, ink.to_bytes(depth >> 3, "big"))
        return
    shift = 8 - (x & 7)
    for row in rows:
        pair = (row & inside) << shift  # a row can lie across two bytes
        if ink:
            if pair > 255:
                buffer[at] |= pair >> 8
            if pair & 255:
                buffer[at + 1] |= pair & 255
        else:
            if pair > 255:
                buffer[at] &= ~(pair >> 8)
            if pair & 255:
                buffer[at + 1] &= ~pair
        at += stride


def _stamp_bytes(
    buffer: bytearray, rows: bytearray, inside: int, start: int, stride: int, ink: bytes
) -> None:
    size = len(ink)
    grey = ink[0]
    for row in rows:
        row &= inside
        at = start
        while row:
            if row & 128:
                if size == 1:
                    buffer[at] = grey
                else:
                    buffer[at], buffer[at + 1], buffer[at + 2] = ink
            row = row << 1 & 255
            at += size
        start += stride


def slide(canvas: "Canvas", pixels: int) -> None:
    """Move the picture to the left by less than its width. Dark columns follow it."""
    buffer, stride = canvas.buffer, canvas.stride
    bits = pixels * canvas.depth
    count = bits >> 3
    bits &= 7
    for start in range(0, len(buffer), stride):
        end = start + stride
        if count:
            buffer[start:end] = buffer[start + count : end] + bytes(count)
        if bits:
            carry = 0
            for at in range(end - 1, start - 1, -1):
                carry = buffer[at] << bits | carry >> 8
                buffer[at] = carry & 255
