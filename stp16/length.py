"""The chain's length, from how long a marker takes to reach SDO. Nothing is latched."""

from . import UnsupportedError, WiringError

if False:
    from typing import Any

    from .driver import STP16

# Each bit goes out as a whole byte, so that SPI can send it. No shift of the marker looks like
# it, and it ends in zero, so that it leaves the registers empty.
_MARKER = 0b11111001101010010000101110110
_MARKER_BITS = 29
_MOST_BYTES = 2002


def count_bytes(probe: "Any") -> int:
    window = 0
    seen = 0
    for sent in range(_MOST_BYTES + _MARKER_BITS):
        high = sent < _MARKER_BITS and _MARKER >> (_MARKER_BITS - 1 - sent) & 1
        probe.write(b"\xff" if high else b"\0")
        level = 1 if probe.read() else 0
        seen |= 1 << level
        window = (window & 0xFFFFFFF) << 1 | level
        if window == _MARKER:
            return sent + 2 - _MARKER_BITS
    raise WiringError(
        "SDO %s: check that sdo= is wired to the last chip's SDO and sdi= to the first chip's SDI "
        "(not swapped), then CLK and VDD"
        % ("is stuck low", "is stuck high", "never repeats what was sent")[seen - 1]
    )


def require_sdo(leds: "STP16") -> None:
    if leds._port.pins["sdo"] is None:
        raise UnsupportedError("this reads the chain: wire the last chip's SDO and pass it as sdo=")


def count_chips(leds: "STP16") -> int:
    leds._reclaim()
    require_sdo(leds)
    probe = leds._port.extra("probe").Probe(leds._port, False)
    try:
        probe.open()
        return (count_bytes(probe) + 1) // 2
    finally:
        probe.close()
