"""The fake machine.Timer. Its callbacks are soft: they wait in the queue, and never nest."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any  # the firmware's own signatures are loose

    from .clock import Event
    from .mp_mcu import MicroPythonMcu

_MS = 1_000_000


class Timer:
    """A virtual timer, of which a program can have any number."""

    ONE_SHOT = 0
    PERIODIC = 1
    mcu: "MicroPythonMcu"
    _event: "Event | None" = None
    _callback: "Callable[[Timer], object] | None" = None
    _periodic = False
    _period = _began = 0

    def __init__(self, id: int = -1, **settings: "Any") -> None:
        self._check_id(id)
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = 1,
        freq: "float | None" = None,
        period: int = 1000,
        tick_hz: int = 1000,
        callback: "Callable[[Timer], object] | None" = None,
        hard: bool = False,
    ) -> None:
        if hard:
            raise ValueError("hard timers are not simulated: use hard=False")
        if freq is not None and freq <= 0:
            raise ValueError("freq must be above 0")
        step = _MS if self.mcu.platform in ("stm32", "samd") else 1000
        ns = period * 1000 * _MS // tick_hz if freq is None else round(1e9 / freq)
        self._disarm()
        self._period = max(1, ns // step) * step
        self._periodic = mode == self.PERIODIC
        self._callback = callback
        self.mcu.armed.append(self)
        now = self.mcu.clock.ns
        self._arm(now - now % _MS if step == _MS else now)  # those count the system's ticks

    def deinit(self) -> None:
        """A call that is in the queue already still comes."""
        self._disarm()

    def _check_id(self, id: int) -> None:
        if id != -1 and self.mcu.platform != "esp8266":  # which ignores the number
            raise ValueError("Timer doesn't exist")

    def _duration(self) -> int:
        return self._period

    def _arm(self, began: int) -> None:
        self._began = began
        self._event = self.mcu.events.at(began + self._duration(), self._expire)

    def _disarm(self) -> None:
        self.mcu.events.cancel(self._event)
        self._event = None
        if self in self.mcu.armed:
            self.mcu.armed.remove(self)

    def _expire(self) -> None:
        if self._periodic:
            self._arm(self.mcu.clock.ns)
        if self._callback:
            self.mcu.interrupt(self._callback, self)


class Esp32Timer(Timer):
    """Each of the chip's few timers is one object. Virtual ones exist only from 1.29."""

    _number = -1  # as it prints
    _place = (-1, -1)  # its group, and its index there

    def __new__(cls, id: int = -1, **settings: object) -> "Esp32Timer":
        mcu = cls.mcu
        release, chip = mcu.release(), mcu.chip()
        if release >= 29 and id < 0:
            return object.__new__(cls)
        per_group = 1 if chip.startswith("ESP32C") else 2
        if release >= 25 and not 0 <= id < 2 * per_group:
            raise ValueError("Timer doesn't exist")
        if per_group == 1 and release >= (24 if chip == "ESP32C3" else 25):
            number, place = id & 1, (id & 1, 0)
        else:
            number, place = id & 3, (id >> 1 & 1, id & 1)
        if place[1] >= per_group:
            mcu.report("this chip has no Timer(%d), but before 1.25 does not say so" % id)
        if place not in mcu.timers:
            timer = mcu.timers[place] = object.__new__(cls)
            timer._number, timer._place = number, place
        return mcu.timers[place]

    def __repr__(self) -> str:
        backwards = self.mcu.release() >= 29
        mode = "PERIODIC" if self._periodic != backwards else "ONE_SHOT"
        return "Timer(%d, mode=%s, period=%d)" % (self._number, mode, self._period // _MS)

    def init(self, **settings: "Any") -> None:
        if 26 <= self.mcu.release() <= 28:
            self._count_init()
        super().init(**settings)

    def deinit(self) -> None:
        super().deinit()
        if self.mcu.release() >= 29:
            self._period, self._periodic = 0, False

    def value(self) -> int:
        """Milliseconds into the period."""
        release = self.mcu.release()
        if self in self.mcu.armed:
            return (self.mcu.clock.ns - self._began) // _MS
        if 26 <= release <= 28:
            raise ValueError("timer not set")
        if release < 26 and not self._period:
            self.mcu.report("before 1.26, value() of a timer that was never started crashes")
        return 0

    def _check_id(self, id: int) -> None:
        """__new__() has."""

    def _duration(self) -> int:
        too_fast = self.mcu.chip() == "ESP32C6" and self.mcu.release() < 26
        return self._period // 2 if too_fast else self._period

    def _count_init(self) -> None:
        """The firmware counts a group's users in a byte, and resets the group when that wraps.

        It takes the timer's index for its group.
        """
        mcu, group = self.mcu, self._place[1]
        mcu.timer_inits[group] += 1
        if mcu.timer_inits[group] % 256 == 0:
            mcu.report("from 1.26 to 1.28, every 256th Timer.init() resets a group of timers")
            for timer in mcu.timers.values():
                if timer._place[0] == group:
                    mcu.events.cancel(timer._event)
