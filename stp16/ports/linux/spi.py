"""Blinka's Port over the caller's bus."""

from ..circuitpython import spi as circuitpython
from ..interface import Clocks
from .pins import PinPort


class SpiPort(PinPort, circuitpython.SpiPort):
    """CircuitPython's way with the bus, and Blinka's with the other pins."""

    def clocks(self) -> Clocks:
        return circuitpython.SpiPort.clocks(self)
