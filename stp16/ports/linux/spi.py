"""Blinka's Port over the caller's bus."""

from ..circuitpython import spi as circuitpython
from . import sharing
from .pins import PinPort


class SpiPort(circuitpython.SpiPort, PinPort):
    """CircuitPython's way with the bus, and Blinka's with the other pins."""

    def can_share(self) -> bool:
        return sharing.is_exactly(self.spi, "busio", "SPI") and super().can_share()
