"""Packing a picture of a byte for each LED in native code. Importing fails where that is off."""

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
    ptr16: Any
    ptr32: Any


class Packer:
    def __init__(self, packing: "Packing") -> None:
        self.packing = packing
        self.balanced = bool(packing.offsets)

    @micropython.viper
    def pack(self: object, picture: object, target: object, first: int, stride: int):  # type: ignore[no-untyped-def]  # noqa: ANN201
        this: Any = self
        packing = this.packing
        pixels = ptr8(picture)
        out = ptr8(target)
        source = ptr32(packing.sources)
        weights = ptr16(packing.weights)
        offsets = ptr16(packing.offsets)
        balanced = int(this.balanced)
        bits = int(packing.bits)
        size = int(packing.size)
        taken = 0
        for _row in range(int(packing.rows)):
            for byte in range(size):
                # Each sum gathers four planes, a byte for each.
                sum0 = sum1 = sum2 = sum3 = 0
                for _bit in range(8):
                    cell = source[taken]
                    taken += 1
                    value = pixels[cell]
                    if balanced:
                        value += offsets[cell]
                    weight = weights[value]
                    sum0 = sum0 << 1 | (weight & 15) * 0x204081 & 0x1010101
                    sum1 = sum1 << 1 | (weight >> 4 & 15) * 0x204081 & 0x1010101
                    sum2 = sum2 << 1 | (weight >> 8 & 15) * 0x204081 & 0x1010101
                    sum3 = sum3 << 1 | (weight >> 12) * 0x204081 & 0x1010101
                at = first + byte
                for plane in range(bits):
                    out[at] = sum0
                    at += stride
                    sum0 >>= 8
                    if plane & 3 == 3:
                        sum0 = sum1
                        sum1 = sum2
                        sum2 = sum3
            first += bits * stride
