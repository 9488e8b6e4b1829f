"""The LEDs' analogue side: which give light, and which a chip judges healthy."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..parts import Part

_FAULTS = ("open", "short", "short to ground", "short to supply")
_ASSUMED_MA = 20  # for the dropout voltage; within every part's range
_ROUNDING_VOLTS = 1e-6


class Faults:
    """Broken LEDs, as masks."""

    def __init__(self) -> None:
        self.open = self.shorted = self.grounded = 0

    def set(self, position: int, fault: "str | None") -> None:
        if fault is not None and fault not in _FAULTS:
            raise ValueError("unknown fault %r: use None or one of %r" % (fault, _FAULTS))
        bit = 1 << position
        self.open = self.open & ~bit | (bit if fault == "open" else 0)
        self.shorted = self.shorted & ~bit | (bit if fault in ("short", "short to supply") else 0)
        self.grounded = self.grounded & ~bit | (bit if fault == "short to ground" else 0)

    def light(self, driven: int, powered: int) -> int:
        """A short to ground bypasses the chip, so that LED needs only its supply."""
        if self.open or self.shorted or self.grounded:
            return (driven & ~(self.open | self.shorted) | self.grounded) & powered
        return driven & powered

    def conducting(self, driven: int) -> int:
        """A shorted LED is dark, but draws current like a lit one."""
        return driven & ~self.open | self.grounded


def reads_good(part: "Part", vdd: float, output_volts: float) -> bool:
    """Between the datasheet's "no error" and "short" voltages, assume the worse."""
    if part.healthy_volts is None:
        return False
    low = part.dropout_volts(_ASSUMED_MA, vdd)
    return low - _ROUNDING_VOLTS <= output_volts <= part.healthy_volts + _ROUNDING_VOLTS
