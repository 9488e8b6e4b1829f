"""Blinka's Port over the caller's bus."""

from ..circuitpython import spi as circuitpython
from .pins import PinPort


class SpiPort(circuitpython.SpiPort, PinPort):
    """CircuitPython's way with the bus, and Blinka's with the other pins."""
