"""The fake machine.Timer. Its callbacks are soft: they wait for the program, and never nest."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any  # the firmware's own signatures are loose

    from .clock import Event
    from .mp_mcu import MicroPythonMcu

# But for the ESP32, the ports have only virtual timers, numbered -1.
_IDS = {"esp8266": (-1, 0, 1, 2, 3)}
_MICROSECOND_PORTS = ("rp2", "esp32")


class Timer:
    ONE_SHOT = 0
    PERIODIC = 1
    mcu: "MicroPythonMcu"
    _event: "Event | None" = None
    _callback: "Callable[[Timer], object] | None" = None
    _waiting = _periodic = False
    _id = -1
    _period = _began = 0

    def __new__(cls, id: int = -1, **settings: object) -> "Timer":
        mcu = cls.mcu
        ids: tuple[int, ...] = _IDS.get(mcu.platform, (-1,))
        if mcu.platform == "esp32":
            ids = tuple(range(mcu.timer_count))
            if mcu.timer_count == 2 and mcu.release() < 25:
                ids = (0, 2)
                if id in (1, 3):
                    mcu.report("this chip has no Timer(%d), but before 1.25 does not say so" % id)
        if id not in ids:
            raise ValueError("Timer doesn't exist")
        if mcu.platform != "esp32":
            return object.__new__(cls)
        if id not in mcu.timers:
            mcu.timers[id] = object.__new__(cls)
        return mcu.timers[id]

    def __init__(self, id: int = -1, **settings: "Any") -> None:
        self._id = id
        if settings:
            self.init(**settings)

    def __repr__(self) -> str:
        mode = "PERIODIC" if self._periodic else "ONE_SHOT"
        return "Timer(%d, mode=%s, period=%d)" % (self._id, mode, self._period // 1_000_000)

    def value(self) -> int:
        """Milliseconds into the period, as on the ESP32."""
        if self in self.mcu.armed:
            return (self.mcu.clock.ns - self._began) // 1_000_000
        if self.mcu.release() >= 26:
            raise ValueError("timer not set")
        if not self._period:
            self.mcu.report("before 1.26, value() of a timer that was never started crashes")
        return 0

    def init(
        self,
        *,
        mode: int = 1,
        freq: "float | None" = None,
        period: int = 1000,
        callback: "Callable[[Timer], object] | None" = None,
        hard: bool = False,
    ) -> None:
        if hard:
            raise ValueError("hard timers are not simulated: use hard=False")
        if freq is not None and freq <= 0:
            raise ValueError("freq must be above 0")
        step = 1000 if self.mcu.platform in _MICROSECOND_PORTS else 1_000_000
        ns = period * 1_000_000 if freq is None else round(1e9 / freq)
        self.deinit()
        self._period = max(1, ns // step) * step
        self._periodic = mode == self.PERIODIC
        self._callback = callback
        self.mcu.armed.append(self)
        self._arm()

    def deinit(self) -> None:
        self.mcu.events.cancel(self._event)
        self._event = self._callback = None
        if self in self.mcu.armed:
            self.mcu.armed.remove(self)

    def _arm(self) -> None:
        self._began = self.mcu.clock.ns
        self._event = self.mcu.events.at(self.mcu.clock.ns + self._period, self._expire)

    def _expire(self) -> None:
        if self._periodic:
            self._arm()
        if not self._waiting:
            self._waiting = True
            self.mcu.events.soft.append(self._call)

    def _call(self) -> None:
        self._waiting = False
        if self._callback:
            self._callback(self)
