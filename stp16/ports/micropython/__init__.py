"""MicroPython's Port over pins that the driver owns. interface.Port describes the methods."""

from ...checks import const
from .. import BasePort

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Bus, Clocks, Frame, MachinePin, Pin, Pwm, Runtime, Ticks

# The nRF's PWMs, by id(pin). It frees none before a reset, so each pin keeps the one that it got.
kept_pwms: "dict[int, Any]" = {}


class PinPort(BasePort):
    callable_pins = True

    def open(self) -> None:
        super().open()
        if id(self.oe) in kept_pwms or self.firmware("sys").platform == "esp8266":
            from .leftover import end_pwm

            end_pwm(self)

    def connect(self) -> None:
        clk, sdi = self.pins["clk"], self.pins["sdi"]
        self.le = self.output(self.pins["le"], False)
        try:  # SoftSPI demands a MISO pin, so SDI stands in and is made an output again
            self.bus: Bus = self.firmware("machine").SoftSPI(
                self.baudrate, sck=clk, mosi=sdi, miso=sdi
            )
        except (ImportError, AttributeError, TypeError, ValueError):  # they are only look-alikes
            from .bitbang import BitBang

            self.bus = BitBang(clk, sdi)
        self.output(clk, False)
        self.output(sdi, False)

    def send(self, frame: "Frame") -> None:
        try:
            self.bus.write(frame)
            self.le(True)
            self.le(False)
        except:
            self.le(False)
            raise

    def output(self, pin: "Any", level: bool) -> "MachinePin":
        if hasattr(pin, "OUT"):
            pin.init(pin.OUT, value=level)
        else:  # a look-alike that is already an output
            pin(level)
        return pin  # type: ignore[no-any-return]

    def is_pwm(self, pin: "Pin | None") -> bool:
        return hasattr(pin, "duty_u16")

    def wait_us(self, us: int) -> None:
        self.time.sleep_us(us)

    def ms_counter(self) -> "Ticks":
        return self.time.ticks_ms  # type: ignore[no-any-return]

    def pwm(self) -> "Pwm":
        from .pwm import Pwm

        return Pwm(self)

    def clocks(self) -> "Clocks":
        from .clocks import Clocks

        return Clocks(self)

    def runtime(self) -> "Runtime":
        from .runtime import Runtime

        return Runtime(self)
