"""Linux boards: the pins that must not be taken as GPIO behind the user's back."""

import os
from typing import Any

from . import refuse


def check_gpio(name: str, pin: Any) -> None:
    """Refuse a bare pin of the kernel's SPI: nothing would give it back before a reboot."""
    if not type(pin).__module__.startswith("adafruit_blinka"):
        return
    import microcontroller

    pins = microcontroller.pin
    on_pi = hasattr(pins, "CE0")
    held = [pins.CE0, pins.CE1] if on_pi else []
    for bus, *lines in getattr(pins, "spiPorts", ()):
        if (on_pi and bus == 0) or os.path.exists(f"/dev/spidev{bus}.0"):
            held += lines
    if any(line is not None and line.id == pin.id for line in held):
        or_bus = ", or enable SPI and pass spi=board.SPI()" if name in ("clk", "sdi") else ""
        refuse("spi pin", name, pin, or_bus)
