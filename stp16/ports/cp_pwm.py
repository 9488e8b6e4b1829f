"""CircuitPython and Blinka: PWM on OE."""

from .pwm import HZ, Base, cannot_dim
from .timing import on_linux

if False:
    from typing import Any


def check(port: "Any") -> None:
    """Raise unless OE looks able to do PWM. Moves no pin."""
    if hasattr(port.pins["oe"], "switch_to_output"):
        cannot_dim("oe is a DigitalInOut", "pass the bare pin (board.D6) or a PWMOut")
    try:
        port.module("pwmio")
    except (ImportError, NotImplementedError, RuntimeError):
        cannot_dim(
            "pwmio does not load",
            "on a Pi install Adafruit-Blinka-Raspberry-Pi-PWM (the pi extra), on a board use a "
            "firmware that has it",
        )


class Pwm(Base):
    dark: "bytes | None" = None  # the frame to leave behind, while dimmed

    def attach(self, pin: "Any") -> None:
        if self.own:
            self.port.release(pin)
            try:
                pin = self.port.module("pwmio").PWMOut(pin, duty_cycle=65535, frequency=HZ)
            except (ValueError, OSError, RuntimeError, ImportError) as error:
                cannot_dim("this pin has none (%s)" % error, "move OE to a pin that has")
        self.output = pin
        self.hz = round(pin.frequency)
        if on_linux(self.port):
            self.port.module("atexit").register(self.darken)

    def duty(self, value: int) -> None:
        self.output.duty_cycle = value

    def hold(self, level: bool) -> None:
        self.dark = None
        super().hold(level)

    def dim(self, share: float, shortest_ns: int, dark: bytes) -> None:
        self.dark = dark
        super().dim(share, shortest_ns, dark)

    def darken(self) -> None:
        """At exit Blinka stops its PWM with OE low, which would be full brightness."""
        if self.dark:
            self.port.send(self.dark)

    def detach(self) -> None:
        if self.output:
            self.output.deinit()
            self.output = None

    def close(self) -> None:
        if on_linux(self.port):
            self.port.module("atexit").unregister(self.darken)
        super().close()
