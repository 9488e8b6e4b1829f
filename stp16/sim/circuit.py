"""All that lies behind a chain's shift register: the latch, the outputs and their LEDs."""

from .leds import Faults, reads_good
from .logic import Latch
from .meter import Meter, count_bits

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..parts import Part
    from .clock import Clock
    from .scan import Scan
    from .wire import Wire


class Circuit:
    """What a panel and a board may know of a chain. In its masks, bit n is channel n."""

    def __init__(
        self,
        clock: "Clock",
        part: "Part",
        oe: "Wire",
        report: "Callable[[str], None]",
        *,
        chips: int,
        source_register: "str | None",
        vdd: float,
        led_supply: float,
        forward_voltage: float,
        oe_grounded: bool,
    ) -> None:
        self.clock = clock
        self.report = report
        self.oe_grounded = oe_grounded
        self.led_supply = led_supply
        self._part = part
        self._oe = oe
        self._vdd = vdd
        self._forward_voltage = forward_voltage
        self.stages = 16 * chips + (8 if source_register else 0)
        self.first_sink = 8 if source_register == "near" else 0
        self.sinks_end = self.first_sink + 16 * chips
        self.sinks = (1 << self.sinks_end) - (1 << self.first_sink)
        self.faults = Faults()
        self.hot = 0
        self.sinking = 0  # the outputs that are on
        self.sags_above: int | None = None
        self.scan: Scan | None = None  # a multiplexed panel decides what each column feeds
        self.watchers: list[Callable[[], None]] = []  # told when the outputs may have changed
        self.meter = Meter(clock, self.stages)

    def power_up(self, latched: int) -> None:
        if self._part.dark_at_power_up:
            latched &= ~self.sinks
        self.latch = Latch(self.clock, latched, self.sinks, self._part.power_saving, self.update)
        self.update()

    def powered(self) -> bool:
        return self.led_supply >= self._forward_voltage

    def update(self) -> None:
        self.sinking = 0 if self._oe.level else self.latch.bits & self.latch.awake & ~self.hot
        self.meter.set(self.faults.light(self.sinking, self.sinks if self.powered() else 0))
        for watcher in self.watchers:
            watcher()

    def healthy(self) -> int:
        """The channels that detection would judge good at this moment."""
        if self.sags_above is not None and self._load() > self.sags_above:
            return 0
        dead, shorted = self.faults.open | self.faults.grounded, self.faults.shorted
        if self.scan:
            dead_columns, shorted_columns = self.scan.column_faults()
            dead |= dead_columns
            shorted |= shorted_columns
        good = 0
        if reads_good(self._part, self._vdd, self.led_supply - self._forward_voltage):
            good |= self.sinks & ~shorted
        if reads_good(self._part, self._vdd, self.led_supply):
            good |= shorted
        return good & self.sinking & ~dead

    def _load(self) -> int:
        """How many LEDs draw current."""
        channels = self.faults.conducting(self.sinking)
        return self.scan.load(channels) if self.scan else count_bits(channels)
