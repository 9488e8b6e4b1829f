"""Blinka's PWM on OE, which stops low when the program ends. That would be full brightness."""

import atexit
import os
from typing import Any

from ..circuitpython import pwm as circuitpython


class Pwm(circuitpython.Pwm):
    _dimmed_in = 0  # the process that has dimmed the chain: a forked child must leave it lit

    def start(self) -> None:
        pin = self.port.pins["oe"]
        if self.own and (package := self._package_with_channel()):
            self.port.release(pin)
            self._output = _InSoftware(package.SoftwarePWM(pin, self.hz, 65535))
        else:
            super().start()
        atexit.register(self._darken)

    def set_duty(self, duty: int) -> None:
        self._dimmed_in = os.getpid() if 0 < duty < 65535 else 0
        super().set_duty(duty)

    def stop(self) -> None:
        atexit.unregister(self._darken)
        self._dimmed_in = 0
        super().stop()

    def _package_with_channel(self) -> Any:
        """The Pi's PWM package, if it would give OE a hardware channel.

        That channel would not reach the pin, which has been a GPIO and stays one until a reboot.
        """
        if not self.port.firmware("pwmio").PWMOut.__module__.endswith("raspberry_pi_pwmout"):
            return None
        package = self.port.firmware("adafruit_blinka_raspberry_pi_pwm")
        try:
            return package.discover(self.port.pins["oe"]) and package
        except RuntimeError:  # such as a channel that a killed program has left exported
            return package

    def _darken(self) -> None:
        if self._dimmed_in == os.getpid():
            self.port.send(self.port.blank)


class _InSoftware:
    """The package's software PWM, as a PWMOut."""

    def __init__(self, pwm: Any) -> None:
        self.deinit = pwm.close
        self._pwm = pwm

    duty_cycle = property(fset=lambda self, duty: self._pwm.configure(Pwm.hz, duty))
