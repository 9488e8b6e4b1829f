"""Packing a picture with a byte for each LED, in plain Python.

It is unrolled, because a jump is slow on CircuitPython.
"""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..ports.interface import Frame, Packing


class Packer:
    def __init__(self, packing: "Packing") -> None:
        self.packing = packing
        # Each table spreads three bits of a weight over three bytes, so that one shift and OR
        # serves three planes. A fourth byte would need long integers.
        self.tables = []
        for low in range(0, packing.bits, 3):
            table = [0] * len(packing.weights)  # a list that grows needs up to twice the room
            for at, w in enumerate(packing.weights):
                table[at] = (w >> low & 1) | (w >> low & 2) << 7 | (w >> low & 4) << 14
            self.tables.append(table)

    def pack(self, picture: "Frame", target: bytearray, start: int, stride: int) -> None:
        packing = self.packing
        bits, size = packing.bits, packing.size
        whole = self.tables[: bits // 3]
        rest = bits % 3
        last = self.tables[-1]
        source = iter(packing.sources)
        groups = zip(source, source, source, source, source, source, source, source)
        p, o = picture, packing.offsets
        for row in range(packing.rows):
            first = start + row * bits * stride
            for at in range(first, first + size):
                a, b, c, d, e, f, g, h = next(groups)
                # fmt: off
                if o:
                    a, b, c = p[a] + o[a], p[b] + o[b], p[c] + o[c]
                    d, e, f = p[d] + o[d], p[e] + o[e], p[f] + o[f]
                    g, h = p[g] + o[g], p[h] + o[h]
                else:
                    a, b, c = p[a], p[b], p[c]
                    d, e, f = p[d], p[e], p[f]
                    g, h = p[g], p[h]
                for t in whole:
                    three = (t[a] << 7 | t[b] << 6 | t[c] << 5 | t[d] << 4
                             | t[e] << 3 | t[f] << 2 | t[g] << 1 | t[h])
                    target[at] = three & 255
                    target[at + stride] = three >> 8 & 255
                    target[at + 2 * stride] = three >> 16
                    at += 3 * stride
                if rest:
                    t = last
                    three = (t[a] << 7 | t[b] << 6 | t[c] << 5 | t[d] << 4
                             | t[e] << 3 | t[f] << 2 | t[g] << 1 | t[h])
                    target[at + (rest - 1) * stride] = three >> 8
                    target[at] = three & 255
                # fmt: on
