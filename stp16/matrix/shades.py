"""How much light each value of a canvas gives."""

from array import array

from ..checks import const, number, whole

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsFloat, SupportsIndex


class Shades:
    """interface.Packing describes `weights` and `offsets`."""

    def __init__(self, bits: "SupportsIndex", gamma: "SupportsFloat") -> None:
        self.bits = whole("bits", bits, 1, 16)
        self.gamma = number("gamma", gamma, 0.1, 10, "where 1 is linear")
        self.weights = self.table(1) if self.bits > 1 else array("H")
        self.offsets = array("H")

    def table(self, share: float) -> "array[int]":
        """The weight of each value, for an LED that is to give this share of its light."""
        top = ((1 << self.bits) - 1) * share
        least = 1 if top >= 100 else 0  # level 1 is visible where that errs by at most 1%
        gamma = self.gamma
        table = array("H", [max(least, round(top * (v / 255) ** gamma)) for v in range(256)])
        table[0] = 0
        return table
