"""The only code that knows a platform: `mp` is MicroPython, `cp` CircuitPython and Blinka.

A port's extras (`mp_pwm`, `cp_probe`, ...) are imported when first needed.
"""

if False:
    from collections.abc import Callable
    from typing import Any, NoReturn

# The drivers whose matrix runs in the background, by id(le). A program that was
# interrupted and is run again takes its pins over from them.
running: "dict[int, Any]" = {}


def load(name: str) -> "Any":
    """Import a module of this package."""
    return __import__("stp16." + name, None, None, ("load",))


def refuse(key: str, *values: object) -> "NoReturn":
    raise load("messages").error(key, values)


class Base:
    """What is alike on every platform."""

    name: str
    send: "Callable[[Any], None]"  # shifts a frame out and latches it
    write: "Callable[[Any], None]"  # only shifts
    output: "Callable[[Any, bool], Callable[[Any], None]]"  # sets a pin up; returns its setter
    connect: "Callable[[], None]"  # sets up LE and the bus, and makes send() and write()

    def __init__(self, pins: "dict[str, Any]", spi: "Any", baudrate: int) -> None:
        self.pins = pins
        self.spi = spi
        self.baudrate = baudrate
        self.oe: Any = None
        self.pwm: Any = None
        # A pin that belongs to another machine, real or not, brings that machine's modules.
        self.module = getattr(pins["le"], "import_module", __import__)

    def is_pwm(self, pin: "Any") -> bool:
        return hasattr(pin, "duty_u16" if self.name == "mp" else "duty_cycle")

    def extra(self, name: str) -> "Any":
        return load("ports.%s_%s" % (self.name, name))

    def close(self) -> None:
        if self.pwm:
            self.pwm.close()
        elif self.oe:
            self.oe(True)
