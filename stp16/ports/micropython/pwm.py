"""MicroPython's PWM on OE. interface.Pwm describes the methods."""

from ... import UnsupportedError
from ...checks import const
from . import kept_pwms

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Port


def _refusal(cause: str) -> UnsupportedError:
    return UnsupportedError("dimming needs PWM, but %s, or set brightness to 0 or 1" % cause)


class Pwm:
    hz = 1000  # the most that an ESP8266 can do
    _output: "Any" = None

    def __init__(self, port: "Port") -> None:
        self._port = port
        self.own = not port.is_pwm(port.pins["oe"])
        if self.own:
            try:
                machine = port.firmware("machine")
                real_pin = isinstance(port.pins["oe"], machine.Pin)
            except (ImportError, AttributeError):
                real_pin = False
            if not real_pin:
                raise _refusal("oe is not a machine.Pin: pass one or a machine.PWM")
            if not hasattr(machine, "PWM"):
                raise _refusal("this firmware has none: update it (STM32 needs 1.28)")

    def start(self) -> None:
        port = self._port
        output = pin = port.pins["oe"]
        if id(pin) in kept_pwms:
            output = kept_pwms[id(pin)]
            output.init(freq=self.hz, duty_u16=65535)
        elif self.own:
            machine = port.firmware("machine")
            try:
                # Up to 1.25, the ESP32 would not connect a channel that the pin has had before.
                if port.firmware("sys").platform == "esp32":
                    machine.PWM(pin, freq=self.hz).deinit()
                output = machine.PWM(pin, freq=self.hz, duty_u16=65535)
            except (ValueError, OSError, RuntimeError) as error:
                raise _refusal("this pin has none (%s): move OE to a pin that has" % error)
            if "PWM: Pin" in repr(output):  # an nRF, whose sys.platform varies with the board
                kept_pwms[id(pin)] = output
        elif output.freq() <= 0:  # none is set yet
            output.freq(self.hz)
        self._output = output
        self.hz = output.freq()

    def set_duty(self, duty: int) -> None:
        self._output.duty_u16(duty)

    def stop(self) -> None:
        port = self._port
        if self._output:
            platform = port.firmware("sys").platform
            if platform == "esp8266":  # its interrupt plays the period out, and may end low
                self.set_duty(65535)
                port.wait_us(2_200_000 // self.hz)
            if platform != "rp2":  # there it would stop the sibling pin too
                self._output.deinit()
            self._output = None
        port.oe = port.output(port.pins["oe"], True)
