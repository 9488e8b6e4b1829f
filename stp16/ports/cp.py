"""CircuitPython and Blinka: bare pins, DigitalInOut and its look-alikes."""

from . import Base, load, refuse

if False:
    from typing import Any


class Port(Base):
    name = "cp"
    bus: "Any" = None  # the SPI bus that the driver made

    def __init__(self, pins: "dict[str, Any]", spi: "Any", baudrate: int) -> None:
        super().__init__(pins, spi, baudrate)
        self.made: dict[int, Any] = {}

    def claim(self, pin: "Any", name: str = "pin") -> "Any":
        """The DigitalInOut behind a pin, made on first use."""
        if hasattr(pin, "switch_to_output"):
            return pin
        if id(pin) not in self.made:
            try:
                digitalio = self.module("digitalio")
            except (ImportError, RuntimeError) as error:
                refuse("no gpio", name, pin, error)
            try:
                if self.module("sys").implementation.name == "cpython":
                    load("ports.blinka").check_gpio(name, pin)
                self.made[id(pin)] = digitalio.DigitalInOut(pin)
            except (TypeError, AttributeError):
                refuse("pin", name, pin)
            except (ValueError, OSError) as error:
                refuse("pin busy", name, pin, error)
        return self.made[id(pin)]

    def release(self, pin: "Any") -> None:
        if id(pin) in self.made:
            self.made[id(pin)].deinit()
            del self.made[id(pin)]

    def release_bus(self) -> None:
        if self.bus:
            self.bus.deinit()
            self.bus = None

    def output(self, pin: "Any", level: bool) -> "Any":
        line = self.claim(pin)
        line.switch_to_output(value=level)

        def set_level(level: "Any") -> None:
            line.value = level

        return set_level

    def connect(self) -> None:
        self.extra("spi" if self.spi else "pins").connect(self)
        self.le = self.output(self.pins["le"], False)

    def close(self) -> None:
        try:
            super().close()
        finally:
            self.release_bus()
            while self.made:
                self.made.popitem()[1].deinit()
