"""MicroPython's clocks and engines."""

from ..runtime import TICKS_MASK, BaseRuntime

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .. import interface
    from .pins import PinPort


class Runtime(BaseRuntime):
    port: "PinPort"

    def ticks_ms(self) -> int:
        return int(self.time.ticks_ms() & TICKS_MASK)

    def duration_us(self, action: "Callable[[], object]") -> int:
        start = self.time.ticks_us()
        action()
        return int(self.time.ticks_diff(self.time.ticks_us(), start))

    def waiter(self) -> "interface.Wait":
        wait_us: interface.Wait = self.time.sleep_us
        return wait_us

    def engines(self) -> "list[str]":
        # DMA can write to a StateMachine from 1.23. The nRF's Timer is of another kind.
        pio = self.find("rp2", "DMA") and self.firmware("sys").implementation.version >= (1, 23)
        timer = hasattr(self.find("machine", "Timer"), "init")
        return ["pio"] * bool(pio) + ["timer"] * timer

    def native_packer(self, packing: "interface.Packing") -> "interface.Packer | None":
        try:
            from .viper import Packer
        except (ImportError, SyntaxError, ValueError, AttributeError):  # no native code here
            return None
        return Packer(packing)

    def timer(self) -> "interface.Timer":
        return Timer(self.firmware("machine"), self.firmware("sys").platform)

    def pio(self) -> "interface.Pio":
        from .pio import Pio

        return Pio(self.port)


class Timer:
    def __init__(self, machine: "Any", platform: str) -> None:
        fine = platform in ("rp2", "esp32")
        self.shortest_us = 500 if fine else 1000
        self.resolution_us = 1 if fine else 1000
        self._machine = machine
        self._id = 0 if platform == "esp32" else -1
        self._timer: Any = None

    def start(self, period_us: int, callback: "Callable[[object], None]") -> None:
        self._timer = timer = self._machine.Timer(self._id)
        if period_us % 1000:
            timer.init(mode=timer.PERIODIC, freq=1e6 / period_us, callback=callback)
        else:
            timer.init(mode=timer.PERIODIC, period=period_us // 1000, callback=callback)

    def stop(self) -> None:
        if self._timer:
            self._timer.deinit()
            self._timer = None
