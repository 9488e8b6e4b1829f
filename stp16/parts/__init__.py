"""The parts, from their datasheets. A new one is an entry here and in each file of this folder.

Every program that names its part keeps this file in memory, so it has only what the driver needs.
"""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .part import Part as Part
    from .part import find as find
else:

    def __getattr__(name: str) -> object:
        if name not in ("Part", "find"):
            raise AttributeError("module 'stp16.parts' has no attribute %r" % name)
        from .part import Part, find

        return Part if name == "Part" else find


__all__ = ("Part", "find")
_SINKS = {
    # detects, power saving, shortest OE pulse in ns; Part.max_clock_hz() of one chip and of more
    "STP16CPC26":   (False, False, 150, 25_000_000, 25_000_000),
    "STP16CPPS05":  (False, True,  100, 30_000_000, 22_727_272),
    "STP16DP05":    (True,  False, 100, 30_000_000, 20_833_333),
    "STP16DPS05":   (True,  True,  100, 30_000_000, 20_833_333),
    "STAP16DPS05":  (True,  True,  100, 30_000_000, 20_000_000),
    "STAP16DPPS05": (True,  True,  100, 30_000_000, 20_833_333),
}  # fmt: skip


class Sink:
    """What the driver must know of a part."""

    def __init__(self, name: str, chips: int = 1) -> None:
        if not (isinstance(name, str) and name in _SINKS):
            from .order_codes import part_name

            name = part_name(name)
        self.name = name
        self.detects, self.power_saving, self.oe_pulse_ns, alone, cascade = _SINKS[name]
        self.fastest_hz = cascade if chips > 1 else alone
