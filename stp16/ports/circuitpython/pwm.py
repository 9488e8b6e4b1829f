"""CircuitPython's PWM on OE. interface.Pwm describes the methods."""

from ... import UnsupportedError
from ...checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from . import PinPort


def _refusal(cause: str) -> UnsupportedError:
    return UnsupportedError("dimming needs PWM, but %s, or set brightness to 0 or 1" % cause)


class Pwm:
    hz = 1000  # easy for a Pi's software PWM too
    _output: "Any" = None

    def __init__(self, port: "PinPort") -> None:
        self.port = port
        self.own = not port.is_pwm(port.pins["oe"])
        if not self.own:
            return
        if hasattr(port.pins["oe"], "switch_to_output"):
            raise _refusal("oe is a DigitalInOut: pass the bare pin (board.D6) or a PWMOut")
        try:
            port.firmware("pwmio")
        except (ImportError, NotImplementedError, RuntimeError) as error:
            raise _refusal(
                "pwmio does not load (%s): on a Pi install Adafruit-Blinka-Raspberry-Pi-PWM (the "
                "pi extra), on a board use a firmware that has it" % error
            )

    def start(self) -> None:
        pin = self.port.pins["oe"]
        if self.own:
            self.port.release(pin)
            try:  # Ctrl-C can drop the result of a method call
                new_pwm = self.port.firmware("pwmio").PWMOut
                self._output = new_pwm(pin, duty_cycle=65535, frequency=self.hz)
            except (ValueError, OSError, RuntimeError, ImportError) as error:
                raise _refusal("this pin has none (%s): move OE to a pin that has" % error)
        else:
            self._output = pin
        self.hz = round(self._output.frequency)

    def set_duty(self, duty: int) -> None:
        self._output.duty_cycle = duty

    def stop(self) -> None:
        if self._output:
            self._output.deinit()
            self._output = None
        self.port.oe = self.port.output(self.port.pins["oe"], True)
