"""How long each bit of a changing mask was set."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .clock import Clock


def set_bits(mask: int, size: int) -> "list[int]":
    """The positions of the ones in a mask of `size` bits, in rising order."""
    found = []
    for at, byte in enumerate(mask.to_bytes((size + 7) // 8, "little")):
        if byte:
            found += [8 * at + bit for bit in range(8) if byte >> bit & 1]
    return found


def count_bits(mask: int) -> int:
    return bin(mask).count("1")


class Meter:
    def __init__(self, clock: "Clock", size: int) -> None:
        self._clock = clock
        self._size = size
        self.mask = 0
        self.followers: list[Meter] = []  # they see the same masks, and are reset on their own
        self.reset()

    def reset(self) -> None:
        self._start = self._since = self._clock.ns
        self._by_mask: dict[int, int] = {}  # a scan repeats a few masks, so most time lands here
        self._planes: list[int] = []  # plane p holds bit p of every position's total

    def set(self, mask: int) -> None:
        now = self._clock.ns
        if self.mask and now > self._since:
            self._by_mask[self.mask] = self._by_mask.get(self.mask, 0) + now - self._since
            if len(self._by_mask) > 256:
                self._fold()
        self._since = now
        self.mask = mask
        for follower in self.followers:
            follower.set(mask)

    def totals(self) -> "list[int]":
        self.set(self.mask)
        self._fold()
        totals = [0] * self._size
        for power, plane in enumerate(self._planes):
            weight = 1 << power
            for position in set_bits(plane, self._size):
                totals[position] += weight
        return totals

    def shares(self, seconds: float) -> "list[float]":
        if not seconds >= 1e-9:
            raise ValueError("%r s is no time to measure over: give more than 0" % (seconds,))
        self.reset()
        self._clock.advance(float(seconds) * 1e9)
        elapsed = self._clock.ns - self._start  # a timer callback may have run past the end
        return [ns / elapsed for ns in self.totals()]

    def _fold(self) -> None:
        """Add each mask's time to all its positions at once, as a ripple-carry adder would."""
        planes = self._planes
        for mask, ns in self._by_mask.items():
            carry = power = 0
            while ns or carry:
                if power == len(planes):
                    planes.append(0)
                plane = planes[power]
                term = mask if ns & 1 else 0
                planes[power] = plane ^ term ^ carry
                carry = plane & term | carry & (plane ^ term)
                ns >>= 1
                power += 1
        self._by_mask = {}
