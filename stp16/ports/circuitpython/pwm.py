"""CircuitPython's PWM on OE."""

from ..pwm import HZ, BasePwm, check_wired, no_pwm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Port


def check(port: "Port") -> None:
    check_wired(port)
    if hasattr(port.pins["oe"], "switch_to_output"):
        raise no_pwm("oe is a DigitalInOut", "pass the bare pin (board.D6) or a PWMOut")
    try:
        port.firmware("pwmio")
    except (ImportError, NotImplementedError, RuntimeError) as error:
        raise no_pwm(
            "pwmio does not load (%s)" % error,
            "on a Pi install Adafruit-Blinka-Raspberry-Pi-PWM (the pi extra), on a board use a "
            "firmware that has it",
        )


class Pwm(BasePwm):
    def __init__(self, port: "Port") -> None:
        self._output = output = port.pins["oe"]
        try:
            if not port.is_pwm(output):
                check(port)
                port.release(output)
                self._output = _make(port)
            super().__init__(port, round(self._output.frequency))
        except BaseException:  # after Ctrl-C nothing else could free the pin
            if self._output is not output:
                self._output.deinit()
            raise

    def set_duty(self, duty: int) -> None:
        self._output.duty_cycle = duty

    def close(self) -> None:
        if self.own and self._output:
            self._output.deinit()
            self._output = None


def _make(port: "Port") -> "Any":
    try:
        new_pwm = port.firmware("pwmio").PWMOut  # Ctrl-C can drop the result of a method call
        return new_pwm(port.pins["oe"], duty_cycle=65535, frequency=HZ)
    except (ValueError, OSError, RuntimeError, ImportError) as error:
        raise no_pwm("this pin has none (%s)" % error, "move OE to a pin that has")
