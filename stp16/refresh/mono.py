"""Packing a picture with a bit for each LED, in plain Python.

Most wirings keep eight neighbouring pixels together, so that a byte of a frame is a byte of the
picture, looked up in a table. Only the other bytes are gathered bit by bit.
"""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..ports.interface import Frame, Packing

_MOST_TABLES = const(8)  # of 256 bytes each


class Packer:
    def __init__(self, packing: "Packing") -> None:
        # For each row, the bytes that are looked up and those that are gathered.
        self.rows: list[tuple[list[tuple[int, int, bytes]], list[list[int]]]] = []
        tables: dict[bytes, bytes] = {}
        for row in range(packing.rows):
            looked_up, gathered = [], []
            for at in range(packing.size):
                first = 8 * (row * packing.size + at)
                cells = packing.sources[first : first + 8]
                source = min(cells) >> 3
                # Channels without an LED take their bit from the dark byte.
                bits = bytes([128 >> (c & 7) if c >> 3 == source else 0 for c in cells])
                together = all([c >> 3 == source or c == packing.dark for c in cells])
                if together and (bits in tables or len(tables) < _MOST_TABLES):
                    if bits not in tables:
                        tables[bits] = _table(bits)
                    looked_up.append((at, source, tables[bits]))
                else:
                    # Each shift lifts a pixel to its bit of the frame's byte, times 256.
                    shifts = [8 - bit + (cell & 7) for bit, cell in enumerate(cells)]
                    gathered.append([at] + [cell >> 3 for cell in cells] + shifts)
            self.rows.append((looked_up, gathered))

    def pack(self, picture: "Frame", target: bytearray, start: int, stride: int) -> None:
        p = picture
        for looked_up, gathered in self.rows:
            for at, source, table in looked_up:
                target[start + at] = table[p[source]]
            for at, a, b, c, d, e, f, g, h, sa, sb, sc, sd, se, sf, sg, sh in gathered:
                target[start + at] = (
                    p[a] << sa & 0x8000 | p[b] << sb & 0x4000 | p[c] << sc & 0x2000
                    | p[d] << sd & 0x1000 | p[e] << se & 0x800 | p[f] << sf & 0x400
                    | p[g] << sg & 0x200 | p[h] << sh & 0x100
                ) >> 8  # fmt: skip
            start += stride


def _table(bits: bytes) -> bytes:
    """The frame's byte for each of the picture's. `bits` has a mask for each channel."""
    table = [0]
    for mask in (1, 2, 4, 8, 16, 32, 64, 128):
        channels = sum([128 >> at for at in range(8) if bits[at] == mask])
        table += [byte | channels for byte in table]
    return bytes(table)
