"""Blinka's PWM on OE, which stops low when the program ends. That would be full brightness."""

import atexit

from ..circuitpython import pwm as circuitpython
from ..interface import Port


class Pwm(circuitpython.Pwm):
    def __init__(self, port: Port) -> None:
        super().__init__(port)
        self._chain = port
        self._dimmed = False
        atexit.register(self._darken)

    def hold(self, level: bool) -> None:
        self._dimmed = False
        super().hold(level)

    def dim(self, share: float) -> None:
        self._dimmed = True
        super().dim(share)

    def close(self) -> None:
        atexit.unregister(self._darken)
        super().close()

    def _darken(self) -> None:
        if self._dimmed:
            self._chain.send(self._chain.blank)
