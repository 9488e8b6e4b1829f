"""The part's timing table and the rules of the detection sequences."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..parts import Part
    from .clock import Clock

_LONG_AGO = -1_000_000
_SHORTEST_PERIOD_NS = 33  # 30 MHz, in whole nanoseconds
SENSE_NS = 1000


class Rules:
    """Told of every edge before the chips act on it."""

    def __init__(
        self,
        clock: "Clock",
        part: "Part",
        cascade: bool,
        vdd: float,
        report: "Callable[[str], None]",
    ) -> None:
        self._clock = clock
        self._part = part
        self._report = report
        self._period = _SHORTEST_PERIOD_NS
        if cascade:  # each bit must reach the next chip, and settle there, within a period
            self._period = max(self._period, part.sdo_delay_ns[vdd >= 4.5] + part.setup_ns)
        self._rose = self._fell = self._sdi = self._le = self.oe_ns = _LONG_AGO
        self._moved_while_high = 0  # a bit for each of the last five clocks
        self._low_clocks = 0
        self._bad_capture = ""

    def clk_rose(self) -> None:
        now = self._clock.ns
        part = self._part
        if now - self._fell < part.clk_pulse_ns:
            self._short("CLK low pulse", self._fell, part.clk_pulse_ns)
        if now - self._rose < self._period:
            self._short("CLK period", self._rose, self._period)
        if now - self._sdi < part.setup_ns:
            self._short("SDI setup", self._sdi, part.setup_ns)
        if now - self._le < part.le_setup_ns:
            self._short("LE setup", self._le, part.le_setup_ns)
        self._rose = now
        self._moved_while_high = self._moved_while_high << 1 & 31

    def clk_fell(self) -> None:
        self._fell = self._clock.ns
        if self._fell - self._rose < self._part.clk_pulse_ns:
            self._short("CLK high pulse", self._rose, self._part.clk_pulse_ns)

    def sdi(self, level: int) -> None:
        self._sdi = self._clock.ns
        if self._sdi - self._rose < self._part.hold_ns:
            self._short("SDI hold", self._rose, self._part.hold_ns)

    def le(self, level: int, clk: int) -> None:
        if level:
            self._short("LE setup", self._rose, self._part.le_setup_ns)
        else:
            self._short("LE pulse", self._le, self._part.le_pulse_ns)
        self._le = self._clock.ns
        self._moved_while_high |= clk

    def oe(self, level: int, clk: int, matters: bool) -> None:
        if level and matters:
            self._short("OE pulse", self.oe_ns, self._part.oe_pulse_ns)
        self.oe_ns = self._clock.ns
        self._moved_while_high |= clk

    def sequence(self, name: str, was_detecting: bool) -> None:
        if name == "leave" and not was_detecting:
            return  # the recovery after a reset, or PWM on OE by chance
        if name == "enter" and was_detecting:
            self._report("two entry sequences in a row: leave detection first")
        if self._moved_while_high:
            self._report("OE or LE changed while CLK was high in the %s sequence" % name)
        self._low_clocks = 0

    def armed_clock(self, oe: int, waking: bool) -> None:
        """The capture is the last of three or more clocks with OE low, so judge it afterwards."""
        if oe:
            if self._low_clocks >= 3 and self._bad_capture:
                self._report(self._bad_capture)
            self._low_clocks = 0
            return
        self._low_clocks += 1
        low_ns = self._clock.ns - self.oe_ns
        if low_ns < SENSE_NS:
            self._bad_capture = "capture %d ns after OE fell: it needs %d ns" % (low_ns, SENSE_NS)
        else:
            self._bad_capture = "capture while a chip was still waking" if waking else ""

    def _short(self, what: str, since: int, least: int) -> None:
        ns = self._clock.ns - since
        if ns < least:
            self._report("%s of %d ns: the %s needs %d ns" % (what, ns, self._part.name, least))
