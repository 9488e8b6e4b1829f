"""A frame as users write it, turned into bytes in wire order."""

from .ports import refuse

if False:
    from typing import Any


def encode(frame: "Any", size: int) -> "bytes | bytearray":
    if isinstance(frame, int):
        if frame >> 8 * size:
            refuse("frame bits", 8 * size)
        return frame.to_bytes(size, "big")
    if isinstance(frame, (bytes, bytearray, dict, set)):  # their items only look like words
        refuse("frame type", size // 2)
    data = bytearray(size)
    at = size
    try:
        for word in frame:
            if not at or word >> 16:
                break
            at -= 2
            data[at] = word >> 8
            data[at + 1] = word & 255
        else:
            if not at:
                return data
    except TypeError:
        at = -1
    refuse("frame type" if at < 0 else "frame words", size // 2)
