"""CircuitPython's Port over pins that the driver owns. interface.Port describes the methods."""

from ...checks import const
from .. import BasePort, not_a_pin

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Clocks, Frame, Line, Output, Pin, Pwm, Runtime, Ticks
    from .bitbang import BitBang


def free(bus: "Any") -> None:
    """Unlock it, locked or not. Blinka refuses to unlock a bus that is free."""
    try:
        bus.try_lock()
    finally:
        bus.unlock()


class PinPort(BasePort):
    callable_pins = False
    bus: "Any" = None  # an SPI bus of our own, where the pins allow one
    bit_bang: "BitBang | None" = None  # or else this
    buses: "tuple[str, ...]" = ("busio", "bitbangio")  # they refuse pins that they cannot drive

    def open(self) -> None:
        self.made: dict[int, Any] = {}  # the DigitalInOut for each bare pin, by the pin's id
        pins = self.pins
        for name in ("le", "oe", "sdo"):  # a busy pin is found before any pin moves
            if not (pins[name] is None or self.is_pwm(pins[name])):
                self.line(pins[name], name)
        super().open()

    def connect(self) -> None:
        self.connect_bus()
        self.le = self.output(self.pins["le"], False)
        self.le_line = self.line(self.pins["le"])

    def connect_bus(self) -> None:
        """Take CLK and SDI, in the fastest way that works."""
        self.close_bus()
        for module in self.buses:
            try:
                new_bus = self.firmware(module).SPI  # as in line()
                self.bus = new_bus(self.pins["clk"], self.pins["sdi"])
                try:
                    self.bus.try_lock()
                    self.bus.configure(baudrate=self.baudrate)
                    self.bus.write(b"\0")  # bitbangio raises here from 10.1 to 10.2.1
                finally:
                    free(self.bus)
                return
            except Exception:  # every platform refuses with an error of its own
                self.close_bus()
        self.start_bit_bang()

    def start_bit_bang(self) -> None:
        from .bitbang import BitBang

        self.close_bus()
        self.bit_bang = BitBang(
            self.line(self.pins["clk"], "clk"), self.line(self.pins["sdi"], "sdi")
        )

    def close_bus(self) -> None:
        """Free CLK and SDI."""
        if self.bus:
            self.bus.deinit()
        self.bus = self.bit_bang = None
        self.release(self.pins["clk"])
        self.release(self.pins["sdi"])

    def send(self, frame: "Frame") -> None:
        le = self.le_line
        try:
            self.shift(frame)
            le.value = True
            le.value = False
        except BaseException:
            le.value = False
            raise

    def shift(self, data: "Frame") -> None:
        if self.bit_bang:
            self.bit_bang.write(data)
            return
        bus = self.bus
        try:
            bus.try_lock()
            bus.write(data)
            bus.unlock()
        except BaseException:
            free(bus)  # never left locked: an ESP32 would hang in its deinit()
            raise

    def close(self) -> None:
        try:
            super().close()
        finally:
            self.close_bus()
            while self.made:
                self.made.popitem()[1].deinit()

    def is_pwm(self, pin: "Pin | None") -> bool:
        return hasattr(pin, "duty_cycle")

    def wait_us(self, us: int) -> None:
        self.firmware("microcontroller").delay_us(us)

    def ms_counter(self) -> "Ticks":
        # time.monotonic() coarsens with uptime.
        return self.firmware("supervisor").ticks_ms  # type: ignore[no-any-return]

    def line(self, pin: "Any", name: str = "pin") -> "Line":
        """The DigitalInOut behind a pin, made on first use."""
        if not hasattr(pin, "switch_to_output") and id(pin) not in self.made:
            new_line = self.firmware("digitalio").DigitalInOut
            try:  # Ctrl-C can drop the result of a method call, and the pin would stay claimed
                self.made[id(pin)] = new_line(pin)
            except (TypeError, AttributeError):
                raise not_a_pin(name, pin)
            except (ValueError, OSError) as error:
                raise ValueError(
                    "%s=%r cannot be claimed (%s): deinit() whatever holds it, or use another pin"
                    % (name, pin, error)
                )
        return self.made.get(id(pin), pin)  # type: ignore[no-any-return]

    def release(self, pin: "Pin") -> None:
        line = self.made.get(id(pin))
        if line:
            try:
                del self.made[id(pin)]
                line.deinit()
            except BaseException:  # Ctrl-C, before the pin was freed or just after
                line.deinit()
                raise

    def output(self, pin: "Pin", level: bool) -> "Output":
        line = self.line(pin)
        line.switch_to_output(value=level)

        def set_level(level: bool) -> None:
            line.value = level

        return set_level

    def pwm(self) -> "Pwm":
        from .pwm import Pwm

        return Pwm(self)

    def clocks(self) -> "Clocks":
        from .clocks import Clocks

        return Clocks(self)

    def runtime(self) -> "Runtime":
        from .runtime import Runtime

        return Runtime(self)
