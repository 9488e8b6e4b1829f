"""Packing a picture of a bit for each LED in native code. Importing fails where that is off."""

import sys

if sys.implementation.name != "micropython":  # Blinka's `micropython` module only pretends
    raise ImportError("viper")

import micropython

from ...checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Packing

    ptr8: Any
    ptr32: Any


class Packer:
    def __init__(self, packing: "Packing") -> None:
        self.packing = packing

    @micropython.viper
    def pack(self: object, picture: object, target: object, first: int, stride: int):  # type: ignore[no-untyped-def]  # noqa: ANN201
        packing = self.packing  # type: ignore[attr-defined]
        pixels = ptr8(picture)
        out = ptr8(target)
        sources = ptr32(packing.sources)
        size = int(packing.size)
        taken = 0
        for _ in range(int(packing.rows)):
            for at in range(first, first + size):
                byte = 0
                for _bit in range(8):
                    cell = sources[taken]
                    taken += 1
                    byte = byte << 1 | pixels[cell >> 3] >> (7 - (cell & 7)) & 1
                out[at] = byte
            first += stride
