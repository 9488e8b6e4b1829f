"""The classes of the fake CircuitPython board's modules."""

from .board import WRITE_NS, Mcu
from .pwm import Generator
from .spi import Shifter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    from .gpio import Gpio

    Owner = TypeVar("Owner", bound="_Owner")


class CircuitPythonMcu(Mcu):
    pwm_leaks = False
    split_writes: "int | None" = None

    def new_pin(self, gpio: "Gpio") -> "Pin":
        return Pin(self, gpio)


class Direction:
    INPUT = "input"
    OUTPUT = "output"


class DriveMode:
    PUSH_PULL = "push-pull"


class Pull:
    UP = "up"
    DOWN = "down"


class Pin:
    """A bare pin, like board.GP5."""

    def __init__(self, mcu: Mcu, gpio: "Gpio") -> None:
        self.import_module = mcu.board.import_module
        self._mcu = mcu
        self._gpio = gpio
        self._in_use = False

    def __repr__(self) -> str:
        return "board.GP%d" % self._gpio.number


class _Owner:
    """Holds its pins from construction to deinit()."""

    mcu: CircuitPythonMcu

    def _check_free(self, *pins: object) -> None:
        for pin in pins:
            if not isinstance(pin, Pin) or pin._mcu is not self.mcu:
                raise TypeError("pin must be of type Pin, not %s" % type(pin).__name__)
            if pin._in_use or pins.count(pin) > 1:
                raise ValueError("GP%d in use" % pin._gpio.number)

    def _claim(self, *pins: Pin) -> None:
        self._held = pins
        for pin in pins:
            pin._in_use = True
            pin._gpio.configure(False)

    def _check_alive(self) -> None:
        if not self._held:
            raise ValueError("Object has been deinitialized and can no longer be used")

    def _before_write(self) -> None:
        self._check_alive()
        self.mcu.before_write()

    def _rest(self, gpio: "Gpio") -> None:
        gpio.pull = None
        gpio.configure(False)

    def deinit(self) -> None:
        if self._held:
            self._before_write()
            for pin in self._held:
                pin._in_use = False
                self._rest(pin._gpio)
            self._held = ()

    def __enter__(self: "Owner") -> "Owner":
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        self.deinit()


class DigitalInOut(_Owner):
    def __init__(self, pin: Pin) -> None:
        self._check_free(pin)
        self.mcu.before_read()
        self._claim(pin)
        self._gpio = pin._gpio
        self.import_module = pin.import_module

    def switch_to_output(self, value: bool = False, drive_mode: str = DriveMode.PUSH_PULL) -> None:
        self._before_write()
        self._gpio.value = 0  # the direction is set before the level
        self._gpio.configure(True)
        if value:
            self.value = True

    def switch_to_input(self, pull: "str | None" = None) -> None:
        self._before_write()
        self._gpio.pull = None if pull is None else int(pull == Pull.UP)
        self._gpio.configure(False)

    @property
    def direction(self) -> str:
        self._check_alive()
        return Direction.OUTPUT if self._gpio.output else Direction.INPUT

    @direction.setter
    def direction(self, direction: str) -> None:
        if direction == Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def pull(self) -> "str | None":
        return None if self._gpio.pull is None else (Pull.DOWN, Pull.UP)[self._gpio.pull]

    @pull.setter
    def pull(self, pull: "str | None") -> None:
        if self._gpio.output:
            raise AttributeError("Pull not used when direction is output")
        self.switch_to_input(pull)

    @property
    def value(self) -> bool:
        self._check_alive()
        self.mcu.before_read()
        return self._gpio.get() == 1

    @value.setter
    def value(self, level: object) -> None:
        self._before_write()
        if not self._gpio.output:
            raise AttributeError("Cannot set value when direction is input")
        self._gpio.set(level)


class SPI(_Owner):
    hardware: bool

    def __init__(self, clock: Pin, MOSI: "Pin | None" = None, MISO: "Pin | None" = None) -> None:
        pins = [clock] + [pin for pin in (MOSI, MISO) if pin is not None]
        self._check_free(*pins)
        for pin, place in ((clock, 2), (MOSI, 3), (MISO, 0)):  # in fours, as on the RP2040
            if self.hardware and pin is not None and pin._gpio.number % 4 != place:
                raise ValueError("Invalid pins")
        self.mcu.before_write()
        self._claim(*pins)
        self._locked = False
        shifter = Shifter(self.mcu.clock, clock._gpio, MOSI._gpio if MOSI else None, False)
        shifter.baudrate = 250_000
        shifter.take(shifter.sck)
        shifter.take(shifter.mosi)
        self._shifter = shifter

    @property
    def frequency(self) -> int:
        return self._shifter.baudrate

    def try_lock(self) -> bool:
        self._check_alive()
        was_free = not self._locked
        self._locked = True
        return was_free

    def deinit(self) -> None:
        if self._locked:
            raise RuntimeError("deinit() of a locked bus never returns on an ESP32: unlock() it")
        super().deinit()

    def unlock(self) -> None:
        self._check_alive()
        self._locked = False

    def configure(
        self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        self._check_lock()
        self.mcu.before_read()
        self._shifter.configure(baudrate, polarity, phase, bits)

    def write(self, buffer: bytes, *, start: int = 0, end: "int | None" = None) -> None:
        self._check_lock()
        data = bytes(buffer)[start:end]
        size = self.mcu.split_writes or len(data) or 1
        for at in range(0, len(data), size):
            self._before_write()
            self._shifter.write(data[at : at + size])

    def _check_lock(self) -> None:
        self._check_alive()
        if not self._locked:
            raise RuntimeError("Function requires lock")


class PWMOut(_Owner):
    def __init__(
        self,
        pin: Pin,
        *,
        duty_cycle: int = 0,
        frequency: int = 500,
        variable_frequency: bool = False,
    ) -> None:
        self._check_free(pin)
        self._check(frequency, duty_cycle)
        mcu = self.mcu
        mcu.before_write()
        self._claim(pin)
        self._variable = variable_frequency
        self._generator = Generator(mcu.clock, pin._gpio, 1, mcu.pwm_leaks)
        self._generator.take()  # low for a moment, whatever the duty
        mcu.events.run(mcu.clock.ns + WRITE_NS)
        self._generator.start(frequency, duty_cycle)

    @property
    def duty_cycle(self) -> int:
        self._check_alive()
        return self._generator.duty

    @duty_cycle.setter
    def duty_cycle(self, duty: int) -> None:
        self._change(self._generator.hz, duty)

    @property
    def frequency(self) -> int:
        self._check_alive()
        return self._generator.hz

    @frequency.setter
    def frequency(self, hz: int) -> None:
        if not self._variable:
            raise AttributeError("frequency is fixed unless variable_frequency is True")
        self._change(hz, self._generator.duty)

    def _check(self, hz: int, duty: int) -> None:
        if not (isinstance(hz, int) and isinstance(duty, int)):
            raise TypeError("frequency and duty_cycle must be of type int")
        if hz < 1 or not 0 <= duty <= 65535:
            raise ValueError("frequency must be at least 1, and duty_cycle 0-65535")

    def _change(self, hz: int, duty: int) -> None:
        self._check(hz, duty)
        self._before_write()
        self._generator.start(hz, duty)

    def _rest(self, gpio: "Gpio") -> None:
        self._generator.stop(0)  # and low it stays, until the pin has a new owner
