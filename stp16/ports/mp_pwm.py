"""MicroPython: PWM on OE."""

from .pwm import HZ, Base, cannot_dim

if False:
    from typing import Any


def check(port: "Any") -> None:
    """Raise unless OE looks able to do PWM. Moves no pin."""
    try:
        machine = port.module("machine")
        real_pin = isinstance(port.pins["oe"], machine.Pin)
    except (ImportError, AttributeError):
        real_pin = False
    if not real_pin:
        cannot_dim("oe is not a machine.Pin", "pass one, or a machine.PWM")
    if not hasattr(machine, "PWM"):
        cannot_dim("this firmware has no machine.PWM", "update it (STM32 needs 1.28)")


class Pwm(Base):
    def attach(self, pin: "Any") -> None:
        if self.own:
            try:
                pin = self.port.module("machine").PWM(pin, freq=HZ, duty_u16=65535)
            except (ValueError, OSError, RuntimeError) as error:
                cannot_dim("this pin has none (%s)" % error, "move OE to a pin that has")
        elif pin.freq() <= 0:  # none is set yet
            pin.freq(HZ)
        self.output = pin
        self.duty = pin.duty_u16
        self.hz = pin.freq()

    def detach(self) -> None:
        platform = self.port.module("sys").platform
        if platform == "esp8266":  # its interrupt plays the period out, and could leave OE low
            self.hold(True)
        if platform != "rp2":  # there it would stop the sibling pin too
            self.output.deinit()
