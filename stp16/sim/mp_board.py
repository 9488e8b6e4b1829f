"""A fake MicroPython board, with the habits of one of five ports."""

from .board import Board, Namespace
from .checks import check_choice
from .mp_pin import PWM, Pin
from .mp_spi import SPI, SoftSPI
from .mp_timer import Timer

if False:
    from typing import Any

    from .board import Gpio

_SYS_PLATFORM = {"stm32": "pyboard"}
_TICKS = 1 << 30


class MicroPythonBoard(Board):
    """`machine`, `time` and `sys`."""

    def __init__(
        self, chain: "Any", platform: str = "rp2", *, wiring: "dict[str, int] | None" = None
    ) -> None:
        check_choice("platform", platform, ("rp2", "esp32", "stm32", "esp8266", "samd"))
        super().__init__(chain, wiring)
        self._platform = platform
        self._buses: dict[int, Any] = {}
        self._generators: dict[int, Any] = {}
        self._timers: dict[int, Any] = {}
        alternates = {"ALT": 3, "ALT_SPI": 1, "ALT_PWM": 4} if platform == "rp2" else {}
        self.machine = self._add_module(
            "machine",
            Pin=self._bind(Pin, **alternates),
            PWM=self._bind(PWM),
            SPI=self._bind(SPI),
            SoftSPI=self._bind(SoftSPI),
            Timer=self._bind(Timer),
        )
        advance = self._clock.advance
        self.time = self._add_module(
            "time",
            sleep=lambda seconds: advance(max(0, int(seconds * 1000)) * 1_000_000),
            sleep_ms=lambda ms: advance(max(0, _whole(ms)) * 1_000_000),
            sleep_us=lambda us: advance(max(0, _whole(us)) * 1000),
            ticks_ms=lambda: self._before_read() // 1_000_000 % _TICKS,
            ticks_us=lambda: self._before_read() // 1000 % _TICKS,
            ticks_add=lambda ticks, delta: (ticks + _whole(delta)) % _TICKS,
            ticks_diff=lambda end, start: (end - start + _TICKS // 2) % _TICKS - _TICKS // 2,
        )
        # 1.25 is the last release in which the ESP32's full duty leaks.
        version = (1, 25 if platform == "esp32" else 28, 0, "")
        self.sys = self._add_module(
            "sys",
            platform=_SYS_PLATFORM.get(platform, platform),
            implementation=Namespace(name="micropython", version=version, _machine="simulator"),
        )

    def _new_pin(self, gpio: "Gpio") -> Pin:
        pin = object.__new__(self.machine.Pin)
        pin._gpio = gpio
        pin.import_module = self.import_module
        return pin

    def _gpio_of(self, pin: "Any") -> "Gpio":
        if isinstance(pin, self.machine.Pin):
            return pin._gpio
        if type(pin) is not int:
            raise TypeError("expecting a pin")
        try:
            return self._gpio(pin)
        except IndexError:
            raise ValueError("invalid pin")


def _whole(number: int) -> int:
    if not isinstance(number, int):
        raise TypeError("can't convert %s to int" % type(number).__name__)
    return number
