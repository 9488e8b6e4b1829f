"""Blinka's Port over the caller's bus."""

from collections.abc import Callable

from ..circuitpython import spi as circuitpython
from ..interface import Clocks, Frame, Result
from .pins import PinPort


class SpiPort(PinPort, circuitpython.SpiPort):
    """CircuitPython's way with the bus, and Blinka's with the other pins."""

    def clocks(self) -> Clocks:
        return circuitpython.SpiPort.clocks(self)

    def cut_in(self, frame: Frame) -> None:
        """If the bus is locked, the frame that was interrupted may have it, and cannot go on."""
        if self.spi.try_lock():
            self.spi.unlock()
            circuitpython.SpiPort.send(self, frame)

    def with_zeros_shifted(self, action: Callable[[], Result]) -> Result:
        try:
            self.lock()
            self.spi.configure(baudrate=self.baudrate)
            self.spi.write(self.blank)
            return action()
        finally:
            self.unlock()
