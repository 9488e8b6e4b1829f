"""MicroPython's PWM on OE."""

from ..pwm import HZ, BasePwm, check_wired, no_pwm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..interface import Port


def check(port: "Port") -> None:
    check_wired(port)
    try:
        machine = port.firmware("machine")
        real_pin = isinstance(port.pins["oe"], machine.Pin)
    except (ImportError, AttributeError):
        real_pin = False
    if not real_pin:
        raise no_pwm("oe is not a machine.Pin", "pass one, or a machine.PWM")
    if not hasattr(machine, "PWM"):
        raise no_pwm("this firmware has no machine.PWM", "update it (STM32 needs 1.28)")


class Pwm(BasePwm):
    def __init__(self, port: "Port") -> None:
        output = port.pins["oe"]
        if not port.is_pwm(output):
            check(port)
            try:
                output = port.firmware("machine").PWM(output, freq=HZ, duty_u16=65535)
            except (ValueError, OSError, RuntimeError) as error:
                raise no_pwm("this pin has none (%s)" % error, "move OE to a pin that has")
        elif output.freq() <= 0:  # none is set yet
            output.freq(HZ)
        super().__init__(port, output.freq())
        self._output = output
        self._platform = port.firmware("sys").platform

    def set_duty(self, duty: int) -> None:
        self._output.duty_u16(duty)

    def close(self) -> None:
        if not self.own:
            return
        if self._platform == "esp8266":  # its interrupt plays the period out, and may end low
            self.hold(True)
        if self._platform != "rp2":  # there it would stop the sibling pin too
            self._output.deinit()
