"""How much light each value of each colour gives, with a white balance."""

from array import array

from ..checks import const, fraction
from .shades import Shades

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsFloat, SupportsIndex


class ColorShades(Shades):
    def __init__(
        self,
        bits: "SupportsIndex",
        gamma: "SupportsFloat",
        balance: "Iterable[SupportsFloat]",
        pixels: int,
    ) -> None:
        super().__init__(bits, gamma)
        shares = _shares(balance)
        top = (1 << self.bits) - 1
        for share in shares:
            if self.bits == 1 and 0 < share < 1:
                raise ValueError(
                    "one bit shows a colour fully or not at all: pass bits=2 or more with balance="
                )
            if share and not round(top * share):
                raise ValueError(
                    "a balance of %g is dark in %d bits: raise it, or bits=" % (share, self.bits)
                )
        if self.bits == 1:
            self.weights = array("H", [0] * 128 + [1] * 128)
        # The first table stays at full light, which row channels need too.
        dimmed = sorted(set(shares) - {1.0})
        for share in dimmed:
            self.weights.extend(self.table(share))
        if dimmed:
            offsets = [256 * ([1.0] + dimmed).index(share) for share in shares]
            self.offsets = array("H", offsets * pixels + [0, 0])  # for the dark and the lit byte


def _shares(balance: "Iterable[SupportsFloat]") -> "list[float]":
    hint = "give the shares of red, green and blue, such as (1, 0.8, 0.6)"
    try:
        red, green, blue = balance
    except TypeError:
        raise TypeError("balance=%r: %s" % (balance, hint)) from None
    except ValueError:  # it may be endless, or too long to print
        raise ValueError("balance does not have three entries: " + hint) from None
    return [fraction("balance[%d]" % at, share) for at, share in enumerate((red, green, blue))]
