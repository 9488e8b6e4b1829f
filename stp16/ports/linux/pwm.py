"""Blinka's PWM on OE, which stops low when the program ends. That would be full brightness."""

import atexit

from ..circuitpython import pwm as circuitpython


class Pwm(circuitpython.Pwm):
    _dimmed = False

    def start(self) -> None:
        super().start()
        atexit.register(self._darken)

    def set_duty(self, duty: int) -> None:
        self._dimmed = 0 < duty < 65535
        super().set_duty(duty)

    def stop(self) -> None:
        atexit.unregister(self._darken)
        self._dimmed = False
        super().stop()

    def _darken(self) -> None:
        if self._dimmed:
            self.port.send(self.port.blank)
