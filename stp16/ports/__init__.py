"""The only code that knows a platform: `mp` is MicroPython, `cp` CircuitPython and Blinka.

A port's extras (`mp_pwm`, `cp_clock`, ...) are imported when first needed.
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
    """The start and the end, which are alike on every platform."""

    name: str
    send: "Callable[[Any], None]"  # shifts a frame out and latches it
    write: "Callable[[Any], None]"  # only shifts
    output: "Callable[[Any, bool], Callable[[Any], None]]"  # sets a pin up; returns its setter
    accepts: "Callable[[Any], bool]"
    connect: "Callable[[], None]"

    def __init__(self, pins: "dict[str, Any]", spi: "Any") -> None:
        self.pins = pins
        self.spi = spi
        self.oe: Any = None
        self.pwm: Any = None
        # A pin that belongs to another machine, real or not, brings that machine's modules.
        self.module = getattr(pins["le"], "import_module", __import__)
        if spi is None:
            if pins["clk"] is None or pins["sdi"] is None:
                refuse("no bus")
        elif not hasattr(spi, "init" if self.name == "mp" else "try_lock"):
            refuse("spi", spi)
        for name in pins:
            if pins[name] is not None or name == "le":
                self.check(name, pins[name])
        if id(pins["le"]) in running:
            running[id(pins["le"])].deinit()

    def check(self, name: str, pin: "Any") -> None:
        if not (self.accepts(pin) or (name == "oe" and self.is_pwm(pin))):
            refuse("pin", name, pin)
        for other in self.pins:
            if other != name and self.pins[other] == pin:
                refuse("pin twice", name, other)

    def is_pwm(self, pin: "Any") -> bool:
        return hasattr(pin, "duty_u16" if self.name == "mp" else "duty_cycle")

    def extra(self, name: str) -> "Any":
        return load("ports.%s_%s" % (self.name, name))

    def open(self, zeros: bytearray, baudrate: int) -> None:
        """Latch zeros, and only then drive OE high: on some platforms it goes low first."""
        self.baudrate = baudrate
        self.connect()
        self.send(zeros)
        oe = self.pins["oe"]
        if oe is not None:
            self.send(zeros)  # a chain left in detection mode swallows the first clock
            if self.is_pwm(oe):
                self.pwm = self.extra("pwm").Pwm(self)
                self.oe = self.pwm.hold
            else:
                self.oe = self.output(oe, True)

    def close(self) -> None:
        if self.pwm:
            self.pwm.close()
        elif self.oe:
            self.oe(True)
