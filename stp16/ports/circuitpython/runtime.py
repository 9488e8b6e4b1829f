"""CircuitPython's clocks and engines."""

from ...checks import const
from ..runtime import TICKS_MASK, BaseRuntime

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .. import interface
    from . import PinPort


class PinOwner(BaseRuntime):
    """For a platform on which a pin has one owner."""

    port: "PinPort"

    def claim(self, rows: "list[interface.Pin]") -> None:
        super().claim(rows)
        fresh = [pin for pin in rows if id(pin) not in self.port.made]
        try:
            for index, pin in enumerate(rows):
                self.port.line(pin, "row pin %d" % index)
        except BaseException:
            self.release(fresh)
            raise

    def release(self, rows: "list[interface.Pin]") -> None:
        for pin in rows:
            self.port.release(pin)


class Runtime(PinOwner):
    def duration_us(self, action: "Callable[[], object]") -> int:
        try:
            start = self.time.monotonic_ns()
        except NotImplementedError:  # a board without long integers
            ticks_ms = self.port.ms_counter()
            start = ticks_ms()
            action()
            return 1000 * ((ticks_ms() - start) & TICKS_MASK)
        action()
        return int((self.time.monotonic_ns() - start) // 1000)

    def calls_to_time(self) -> int:
        try:
            self.time.monotonic_ns()  # which steps by 31 us
        except NotImplementedError:
            return 100
        return 12

    def waiter(self) -> "interface.Wait":
        wait_us: interface.Wait = self.firmware("microcontroller").delay_us
        return wait_us

    def engines(self) -> "list[str]":
        return ["pio"] if self.find("rp2pio", "StateMachine") else []

    def pio(self) -> "interface.Pio":
        from .pio import Pio

        return Pio(self.port)
