"""Packing bit planes in MicroPython's native code. Importing it fails where that is off."""

import sys

if sys.implementation.name != "micropython":  # Blinka's `micropython` module only pretends
    raise ImportError("viper")

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

    ptr8: Any
    ptr16: Any
    ptr32: Any


class Packer:
    def __init__(self, weights: "array[int]", bits: int) -> None:
        self.weights = weights
        self.bits = bits

    @micropython.viper
    def pack(self: object, picture: object, sources: object, target: object, shape: object):  # type: ignore[no-untyped-def]  # noqa: ANN201
        this: Any = self
        sizes: Any = shape
        pixels = ptr8(picture)
        source = ptr32(sources)
        out = ptr8(target)
        weights = ptr16(this.weights)
        bits = int(this.bits)
        size = int(sizes[1])
        first = int(sizes[2])
        stride = int(sizes[3])
        taken = 0
        for _row in range(int(sizes[0])):
            for byte in range(size):
                # Each sum gathers four planes, a byte for each.
                sum0 = sum1 = sum2 = sum3 = 0
                for _bit in range(8):
                    pixel = source[taken]
                    taken += 1
                    if bits == 1:
                        sum0 = sum0 << 1 | pixels[pixel >> 3] >> (7 - (pixel & 7)) & 1
                    else:
                        weight = weights[pixels[pixel]]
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
