"""Reading the chain through SDO. docs/detection.md explains each step and its source.

This file finds its length, from how long a marker takes to arrive. To find open and shorted LEDs,
search.py decides which to light and what to believe, and probe.py makes the measurements.
"""

from .. import UnsupportedError, WiringError
from ..checks import const
from ..driver import link_of
from ..loan import lender_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..driver import STP16
    from ..ports.interface import Clocks, Port
    from .detector import Detector as Detector


else:

    def __getattr__(name: str) -> type:
        if name != "Detector":
            raise AttributeError("module 'stp16.detection' has no attribute %r" % name)
        from .detector import Detector

        return Detector


__all__ = ("Detector",)
# Each bit goes out as a whole byte, so that SPI can send it. No shift of the marker looks like
# it, and it ends in zero, so that it leaves the registers empty.
_MARKER = const(0b11111001101010010000101110110)
_MARKER_BITS = const(29)
_MOST_BYTES = const(2002)


def alike(read: int, expected: int) -> bool:
    """Whether they are equal but for one wrong sample at most."""
    wrong = read ^ expected
    return not wrong & wrong - 1


def count_bytes(clocks: "Clocks") -> int:
    window = 0
    highs = 0
    for sent in range(_MOST_BYTES + _MARKER_BITS):
        high = sent < _MARKER_BITS and _MARKER >> (_MARKER_BITS - 1 - sent) & 1
        clocks.shift(b"\xff" if high else b"\0")
        level = clocks.sample()
        highs += level
        window = (window & 0xFFFFFFF) << 1 | level
        if alike(window, _MARKER):
            return sent + 2 - _MARKER_BITS
    cause = {0: "is stuck low", sent + 1: "is stuck high"}.get(highs, "never repeats what was sent")
    raise WiringError(
        "SDO %s: check that sdo= is wired to the last chip's SDO and sdi= to the first chip's SDI "
        "(not swapped), then CLK and VDD. selftest() narrows it down" % cause
    )


def require_sdo(port: "Port") -> None:
    if port.pins["sdo"] is None:
        raise UnsupportedError("this reads the chain: wire the last chip's SDO and pass it as sdo=")


def count_chips(leds: "STP16") -> int:
    lender = lender_of(link_of(leds))
    lender.recall_wires()
    require_sdo(lender.port)
    clocks = lender.port.clocks()
    try:
        clocks.take(False)
        return (count_bytes(clocks) + 1) // 2
    finally:
        clocks.release()
