"""The way from the shapes of some digits to the bits of a frame."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable


class Wiring:
    """Worked out once, as tables that place a byte of a shape at a time, however it is wired."""

    def __init__(self, wires: "Iterable[tuple[int, int, int]]") -> None:
        """Each wire is (which shape, which of its bits, the channel that shows it)."""
        steps: dict[tuple[int, int, int], bytearray] = {}
        for digit, bit, channel in wires:
            masks = steps.setdefault((digit, bit & ~7, ~(channel >> 3)), bytearray(8))
            masks[bit & 7] |= 1 << (channel & 7)
        # Two tables of 16 take less RAM than one of 256, and digits wired alike share them.
        halves = {bytes(masks[at : at + 4]) for masks in steps.values() for at in (0, 4)}
        tables = {masks: _table(masks) for masks in halves}
        self._steps = [
            (digit, shift, at, ~sum(masks), tables[bytes(masks[:4])], tables[bytes(masks[4:])])
            for (digit, shift, at), masks in steps.items()
        ]

    def draw(self, shapes: "list[int]", frame: bytearray) -> None:
        """Set every wired channel, and no other."""
        for digit, shift, at, others, low, high in self._steps:
            bits = shapes[digit] >> shift
            frame[at] = frame[at] & others | low[bits & 15] | high[bits >> 4 & 15]


def _table(masks: bytes) -> bytes:
    """Entry n has the masks that the bits of n select."""
    table = [0]
    for mask in masks:
        table += [entry | mask for entry in table]
    return bytes(table)
