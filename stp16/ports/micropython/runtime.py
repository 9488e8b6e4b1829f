"""MicroPython's clocks and engines."""

from ...checks import const
from ..runtime import BaseRuntime

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .. import interface
    from . import PinPort


class Runtime(BaseRuntime):
    port: "PinPort"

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
            if packing.weights:
                from .viper import Packer
            else:
                from .viper_mono import Packer  # type: ignore[assignment]
        # There is no native code here or, as on the ESP8266, no room for it.
        except (ImportError, SyntaxError, ValueError, AttributeError, MemoryError):
            return None
        return Packer(packing)

    def timer(self) -> "interface.Timer":
        system = self.firmware("sys")
        if system.platform == "esp32" and system.implementation.version < (1, 29):
            from .esp32_timer import Esp32Timer

            return Esp32Timer(self.firmware)
        from .timer import Timer

        return Timer(self.firmware)

    def pulser(self) -> "interface.Pulser | None":
        if self.firmware("sys").platform != "esp32" or not self.find("esp32", "RMT"):
            return None
        from .esp32_timer import RmtPulser

        return RmtPulser(self.port)

    def pio(self) -> "interface.Pio":
        from .pio import Pio

        return Pio(self.port)
