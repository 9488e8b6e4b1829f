"""A PWM channel that makes real edges in virtual time."""

from .clock import events_of
from .wire import note_pwm_cut

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .clock import Clock, Event
    from .gpio import Gpio

_FULL = 65535
_LEAK_NS = 160  # long enough for every part to light


class Generator:
    """Each period starts high. A new duty lands at the `lag`th period end from now."""

    def __init__(self, clock: "Clock", gpio: "Gpio", lag: int, leaks: bool) -> None:
        self._clock = clock
        self._events = events_of(clock)
        self._lag = lag
        self._leaks = leaks
        self.gpio = gpio
        self.running = False
        self.level = 0
        self.hz = 0
        self.duty = 0  # as last asked for
        self._duty = 0  # as on the pin
        self._pending: list[tuple[int, int]] = []  # (when it lands, duty)
        self._period = self._began = 0
        self._event: Event | None = None  # None while the level is steady

    def take(self) -> None:
        self.gpio.give(self, self.level)

    def mark_cut(self) -> None:
        note_pwm_cut(self.gpio.wire, self._clock.ns)

    def start(self, hz: int, duty: int) -> None:
        """Start, or change what is running."""
        if not self.running:
            self.stop()
            self.running = True
            self._duty = duty
        self.hz = hz
        self.duty = duty
        if not self._period:
            self._begin()
            return
        now = self._clock.ns
        end = now + self._period - (now - self._began) % self._period
        self._pending.append((end + (self._lag - 1) * self._period, duty))
        if not self._event:
            self._event = self._events.at(end, self._begin)

    def stop(self, level: "int | None" = None) -> None:
        """Rest at `level`, or wherever the pin is."""
        self._events.cancel(self._event)
        self._event = None
        self._pending = []
        self._period = 0
        self.running = False
        if self.gpio.owner is self:
            self.mark_cut()
        if level is not None:
            self._put(level)

    def _begin(self) -> None:
        now = self._began = self._clock.ns
        while self._pending and self._pending[0][0] <= now:
            self._duty = self._pending.pop(0)[1]
        period = self._period = max(1, 1_000_000_000 // self.hz)
        high = (period * self._duty + _FULL // 2) // _FULL
        if self._leaks and self._duty == _FULL:
            high = max(0, period - _LEAK_NS)
        self._event = None
        if 0 < high < period:
            self._event = self._events.at(now + high, self._fall)
        elif self._pending:
            self._event = self._events.at(now + period, self._begin)
        self._put(1 if high else 0)

    def _fall(self) -> None:
        self._event = self._events.at(self._began + self._period, self._begin)
        self._put(0)

    def _put(self, level: int) -> None:
        self.level = level
        if self.gpio.owner is self:
            self.gpio.drive(level)
