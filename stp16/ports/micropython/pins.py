"""MicroPython's Port over pins that the driver owns. interface.Port describes the methods."""

from ..base import BasePort

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Bus, Frame, MachinePin, Pin, Pins, Runtime


class PinPort(BasePort):
    callable_pins = True
    bus: "Bus"
    clk: "MachinePin"
    reader: "Any" = None  # a SoftSPI that listens to SDO

    def connect(self) -> None:
        clk, sdi = self.pins["clk"], self.pins["sdi"]
        self.le = self.output(self.pins["le"], False)
        # SoftSPI demands a MISO pin, so SDI stands in and is made an output again.
        bus = self.soft_spi(self.baudrate, 0, sdi)
        if not bus:
            from .bitbang import BitBang

            bus = BitBang(clk, sdi)
        self.bus = bus
        self.clk = self.output(clk, False)
        self.output(sdi, False)

    def soft_spi(self, baudrate: int, phase: int, miso: "Pin") -> "Any":
        """None if the pins are only look-alikes."""
        try:
            return self.firmware("machine").SoftSPI(
                baudrate, phase=phase, sck=self.pins["clk"], mosi=self.pins["sdi"], miso=miso
            )
        except (ImportError, AttributeError, TypeError, ValueError):
            return None

    def send(self, frame: "Frame") -> None:
        try:
            self.bus.write(frame)
            self.le(True)
            self.le(False)
        except:
            self.le(False)
            raise

    def describe(self) -> str:
        return "plain pins"

    def is_pwm(self, pin: "Pin | None") -> bool:
        return hasattr(pin, "duty_u16")

    def check_pwm(self) -> None:
        from .pwm import check

        check(self)

    def start_pwm(self) -> None:
        from .pwm import Pwm

        self.pwm = Pwm(self)

    def lower_clk(self) -> None:
        self.clk(False)

    def take_bus(self, clocks: bool) -> None:
        sdo = self.pins["sdo"]
        if hasattr(sdo, "IN"):
            sdo.init(sdo.IN)

    def release_bus(self) -> None:
        """The bus is ours alone."""

    def shift(self, data: "Frame") -> None:
        self.bus.write(data)

    def tick(self) -> None:
        self.clk(True)
        self.clk(False)

    def sample(self) -> int:
        return 1 if self.pins["sdo"]() else 0

    def read(self, count: int) -> "bytes | bytearray":
        if not self.reader:
            # Only in phase 1, and this slowly, does every SoftSPI let SDO settle after the edge.
            self.reader = self.soft_spi(min(self.baudrate, 250_000), 1, self.pins["sdo"])
        return self.reader.read(count) if self.reader else super().read(count)

    def wait_us(self, us: int) -> None:
        self.time.sleep_us(us)

    def claim(self, pins: "Pins") -> None:
        """MicroPython's pins have no owner."""

    def release(self, pin: "Pin") -> None:
        """Nor is there anything to free."""

    def output(self, pin: "Any", level: bool) -> "MachinePin":
        if hasattr(pin, "OUT"):
            pin.init(pin.OUT, value=level)
        else:  # a look-alike that is already an output
            pin(level)
        output: MachinePin = pin
        return output

    def runtime(self) -> "Runtime":
        from .runtime import Runtime

        return Runtime(self)
