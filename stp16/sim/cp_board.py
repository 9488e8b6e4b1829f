"""A fake CircuitPython board with the worst habits of the real ones, and of Blinka."""

from .board import Board, Namespace
from .checks import check_choice, check_count
from .cp_io import SPI, DigitalInOut, Direction, DriveMode, Pin, Pull, PWMOut

if False:
    from collections.abc import Iterable
    from typing import Any

    from .board import Gpio

_TICKS = 1 << 29
_FIRST_TICK = 0x1FFF0000  # 65 s before the wrap, so that every program meets it


class CircuitPythonBoard(Board):
    """The modules of CircuitPython that the library uses."""

    def __init__(
        self,
        chain: "Any",
        *,
        wiring: "dict[str, int] | None" = None,
        missing: "Iterable[str]" = (),
        pwm_leaks: bool = False,
        split_writes: "int | None" = None,
    ) -> None:
        if split_writes is not None:
            check_count("split_writes", split_writes)
        super().__init__(chain, wiring)
        self._pwm_leaks = pwm_leaks
        self._split_writes = split_writes
        add = self._add_module
        self.digitalio = add(
            "digitalio",
            DigitalInOut=self._bind(DigitalInOut),
            Direction=Direction,
            DriveMode=DriveMode,
            Pull=Pull,
        )
        self.busio = add("busio", SPI=self._bind(SPI, _hardware=True))
        self.bitbangio = add("bitbangio", SPI=self._bind(SPI, _hardware=False))
        self.pwmio = add("pwmio", PWMOut=self._bind(PWMOut))
        self.microcontroller = add(
            "microcontroller", Pin=Pin, delay_us=lambda us: self._clock.advance(us * 1000)
        )
        self.time = add(
            "time",
            sleep=lambda seconds: self._clock.advance(int(seconds * 1000 + 0.5) * 1_000_000),
            monotonic=lambda: self._before_read() / 1e9,
            monotonic_ns=self._before_read,
        )
        add("supervisor", ticks_ms=self._ticks_ms)
        self.sys = add(
            "sys",
            platform="simulator",
            implementation=Namespace(name="circuitpython", version=(10, 0, 0, "")),
        )
        for name in missing:
            check_choice("module", name, tuple(self._modules))
            del self._modules[name]

    def _ticks_ms(self) -> int:
        return (self._before_read() // 1_000_000 + _FIRST_TICK) % _TICKS

    def _new_pin(self, gpio: "Gpio") -> Pin:
        return Pin(self, gpio)
