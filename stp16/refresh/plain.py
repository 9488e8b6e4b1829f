"""Packing bit planes in plain Python. Unrolled, because a jump is slow on CircuitPython."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array


class Packer:
    def __init__(self, weights: "array[int]", bits: int) -> None:
        self.bits = bits
        # Each table spreads three bits of a weight over three bytes, so that one shift and OR
        # serves three planes. A fourth byte would need long integers.
        self.tables = [
            [(w >> low & 1) | (w >> low & 2) << 7 | (w >> low & 4) << 14 for w in weights]
            for low in range(0, bits, 3)
        ]

    def pack(
        self,
        picture: "bytes | bytearray",
        sources: "array[int]",
        target: bytearray,
        shape: "tuple[int, int, int, int]",
    ) -> None:
        rows, size, start, stride = shape
        bits = self.bits
        whole = self.tables[: bits // 3]
        rest = bits % 3
        last = self.tables[-1]
        source = iter(sources)
        groups = zip(source, source, source, source, source, source, source, source)
        p = picture
        for first in range(start, start + rows * bits * stride, bits * stride):
            for at in range(first, first + size):
                a, b, c, d, e, f, g, h = next(groups)
                # fmt: off
                if bits == 1:
                    target[at] = (
                        p[a >> 3] << (a & 7) & 128 | p[b >> 3] << (b & 7) >> 1 & 64
                        | p[c >> 3] << (c & 7) >> 2 & 32 | p[d >> 3] << (d & 7) >> 3 & 16
                        | p[e >> 3] << (e & 7) >> 4 & 8 | p[f >> 3] << (f & 7) >> 5 & 4
                        | p[g >> 3] << (g & 7) >> 6 & 2 | p[h >> 3] << (h & 7) >> 7 & 1
                    )
                    continue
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
