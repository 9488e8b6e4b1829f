"""The only code that knows a platform. interface.py says what the rest may ask of one."""

import sys

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..parts import Sink
    from .interface import Bus, Firmware, Frame, Output, Pin, Pins, Port


def make_port(
    pins: "Pins", spi: "Bus | None", baudrate: int, chips: int, part: "Sink | None"
) -> "Port":
    """The port that suits these pins, checked but not yet open."""
    le = pins["le"]
    # A pin that belongs to another machine, real or not, brings that machine's modules.
    firmware = getattr(le, "import_module", __import__)
    python = firmware("sys").implementation.name
    # Only machine.Pin and its look-alikes are callable, so those get its port even on CPython.
    if python == "micropython" or (callable(le) and sys.implementation.name != "circuitpython"):
        if spi is None:
            from .micropython import PinPort as Chosen
        else:
            from .micropython.spi import SpiPort as Chosen
    elif python == "circuitpython":
        if spi is None:
            from .circuitpython import PinPort as Chosen  # type: ignore[assignment]
        else:
            from .circuitpython.spi import SpiPort as Chosen  # type: ignore[assignment]
    elif spi is None:
        from .linux.pins import PinPort as Chosen  # type: ignore[assignment]
    else:
        from .linux.spi import SpiPort as Chosen  # type: ignore[assignment]
    return Chosen(firmware, pins, spi, baudrate, chips, part)


def not_a_pin(name: str, pin: object) -> TypeError:
    return TypeError(
        "%s=%r is not a pin: pass one such as board.D5 or machine.Pin(5), all of one platform"
        % (name, pin)
    )


class BasePort:
    """What is alike in every platform's Port: the checks, and the dark start."""

    if TYPE_CHECKING:  # what this class needs of a platform
        callable_pins: bool  # as machine.Pin is
        connect: Callable[[], None]  # sets up LE, and the way that frames take
        is_pwm: Callable[[Pin | None], bool]
        output: Callable[[Pin, bool], Output]
        send: Callable[[Frame], None]
        le: Output

    def __init__(
        self,
        firmware: "Firmware",
        pins: "Pins",
        spi: "Bus | None",
        baudrate: int,
        chips: int,
        part: "Sink | None",
    ) -> None:
        self.firmware = firmware
        self.time = firmware("time")  # once: MicroPython looks for it among the files each time
        self.pins = pins
        self.spi = spi
        self.baudrate = baudrate
        self.part = part
        self.blank = bytes(2 * chips)
        self.oe: Output | None = None
        for name in pins:
            if pins[name] is not None or name == "le":
                self.check_pin(name, pins[name], pins)
        self.check_way()

    def check_way(self) -> None:
        """Check the way that frames will take."""
        if self.pins["clk"] is None or self.pins["sdi"] is None:
            raise TypeError("no way to send data: pass spi=, or both clk= and sdi=")

    def check_pin(self, name: str, pin: "Pin", others: "Pins") -> None:
        unfit = pin is None or isinstance(pin, (int, float, str, list))
        if (unfit or callable(pin) != self.callable_pins) and not (
            name == "oe" and self.is_pwm(pin)
        ):
            raise not_a_pin(name, pin)
        for other in others:
            if other != name and others[other] == pin:
                raise ValueError("%s is the same pin as %s: give each its own" % (name, other))

    def open(self) -> None:
        self.connect()
        self.send(self.blank)
        oe = self.pins["oe"]
        if oe is not None:
            self.send(self.blank)  # a chain left in detection mode swallows the first clock
            if not self.is_pwm(oe):
                self.oe = self.output(oe, True)

    def close(self) -> None:
        if self.oe:
            self.oe(True)
