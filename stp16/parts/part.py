"""All of a part's limits and timings."""

from . import Sink

# The STP16DP05 and STP16DPS05 give no limit for the junction, so their operating limit stands in.
# The STP16DPS05's 5 mA is from its Table 6; its list of features says 20.
_PARTS = {
    # dark at power-up; least and most mA; in ns: LE and CLK pulse, setup, hold, LE setup, CLK to
    # SDO at (3.3 V, 5 V); input high; healthy and short V; junction C
    "STP16CPC26":   (False, 5,  90, 20, 20,  5, 10,  5, (30, 20), 0.8, None, None, 150),
    "STP16CPPS05":  (True,  3,  40, 20, 10,  8,  5,  8, (36, 25), 0.7, None, None, 150),
    "STP16DP05":    (False, 5, 100,  6,  8, 10,  5, 10, (38, 25), 0.7, 2.2,  2.4,  125),
    "STP16DPS05":   (False, 5, 100,  6,  8, 10,  5, 10, (38, 25), 0.7, 2.2,  2.4,  125),
    "STAP16DPS05":  (False, 5, 100,  6,  8, 10,  5, 10, (40, 25), 0.7, 2.2,  2.4,  150),
    "STAP16DPPS05": (True,  3,  40, 20, 10,  8,  5,  8, (40, 25), 0.7, 2.3,  2.6,  150),
}  # fmt: skip


class Part:
    """One part's limits and timings. Get it from find(), which takes the part's name."""

    def __init__(self, name: str) -> None:
        sink = Sink(name)
        self.name, self.detects = sink.name, sink.detects
        self.power_saving, self.oe_pulse_ns = sink.power_saving, sink.oe_pulse_ns
        (
            self.dark_at_power_up, self.min_ma, self.max_ma, self.le_pulse_ns, self.clk_pulse_ns,
            self.setup_ns, self.hold_ns, self.le_setup_ns, self.sdo_delay_ns,
            self.input_high, self.healthy_volts, self.short_volts, self.max_junction_c,
        ) = _PARTS[self.name]  # fmt: skip

    def __repr__(self) -> str:
        return "<Part %s>" % self.name

    def current_ma(self, ohms: float) -> float:
        """The current of each output with this R-EXT, by the datasheet's table."""
        from .ratings import RATINGS

        ratings = RATINGS[self.name]
        return ratings.current_ma(self._within("ohms", ohms, ratings.ohms_span))

    def resistor_ohms(self, ma: float) -> float:
        """The R-EXT that sets this current, by the datasheet's table."""
        from .ratings import RATINGS

        ratings = RATINGS[self.name]
        return ratings.resistor_ohms(self._within("mA", ma, ratings.ma_span))

    def dropout_volts(self, ma: float, vdd: float = 3.3) -> float:
        """The typical voltage that an output needs to hold this current."""
        from .ratings import RATINGS

        ratings = RATINGS[self.name]
        return ratings.dropout_volts(self._within("mA", ma, ratings.dropout_span), self._at_5v(vdd))

    def max_clock_hz(self, chips: int = 1, vdd: float = 3.3) -> int:
        """The fastest clock. In a cascade each bit must reach the next chip within a period."""
        delay = self.sdo_delay_ns[self._at_5v(vdd)]
        period = 2 * self.clk_pulse_ns
        if self._within("chips", chips, (1, 1000)) > 1:
            period = max(period, delay + self.setup_ns)
        return min(30_000_000, 1_000_000_000 // period)

    def _at_5v(self, vdd: float) -> bool:
        """Whether the datasheet's figures at 5 V apply, and not those at 3.3 V."""
        return self._within("V", vdd, (3, 5.5)) >= 4.5

    def _within(self, unit: str, value: float, span: "tuple[float, float]") -> float:
        # __float__ admits NumPy's numbers. A board's own numbers lack it.
        if not (isinstance(value, (int, float)) or hasattr(value, "__float__")):
            raise TypeError("%r is not a number: give %s as an int or a float" % (value, unit))
        low, high = span
        if not low <= value <= high:
            raise ValueError(
                "%s %s is outside the %s's data: use %g to %g %s"
                % (value, unit, self.name, low, high, unit)
            )
        return float(value)


def find(name: str) -> Part:
    """The part with this name or order code, in any letter case."""
    return Part(name)
