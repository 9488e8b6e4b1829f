"""What the classes of a fake `machine` module share."""

from .board import Mcu
from .mp_rmt import Unit
from .pwm import Generator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from .board import Board
    from .chain import Chain
    from .gpio import Gpio
    from .mp_pin import Pin
    from .mp_spi import SPI
    from .mp_timer import Esp32Timer, Timer

    Argument = TypeVar("Argument")

_SHORT_QUEUES = ("esp8266", "samd", "nrf")  # of four places, where the others have eight


class MicroPythonMcu(Mcu):
    pin_class: "type[Pin]"  # this board's machine.Pin

    def __init__(
        self, board: "Board", chain: "Chain", wiring: "dict[str, int] | None", platform: str
    ) -> None:
        super().__init__(board, chain, wiring)
        self.platform = "esp32" if platform == "esp32c3" else platform
        self.queue_depth = 4 if platform in _SHORT_QUEUES else 8
        self.buses: dict[int, SPI] = {}
        self.generators: dict[int, Generator] = {}
        self.timers: dict[tuple[int, int], Esp32Timer] = {}  # by group and index
        self.timer_inits = [0, 0]  # for each of those groups
        self.armed: list[Timer] = []
        self.pwm_devices = 0  # how many the nRF has given out
        self.shared_hz = 500  # of all the ESP8266's PWMs
        self.was_soft_reset = False
        self._rmt: Unit | None = None

    def release(self) -> int:
        """25 for MicroPython 1.25. It follows the board's `sys`, which a test may change."""
        return int(self.board.import_module("sys").implementation.version[1])

    def chip(self) -> str:
        """Such as "ESP32C6". It follows the board's `sys` too."""
        machine: str = getattr(self.board.import_module("sys").implementation, "_machine", "")
        return machine.split(" with ")[-1].replace("-", "")[:7]

    def rmt(self) -> Unit:
        self._rmt = self._rmt or Unit(self)
        return self._rmt

    def interrupt(self, function: "Callable[[Argument], object]", argument: "Argument") -> bool:
        """Queue a soft callback. If the queue is full it is lost, and nobody is told."""

        def call() -> None:
            function(argument)

        if len(self.events.soft) >= self.queue_depth:
            return False
        self.events.soft.append(call)
        return True

    def schedule(self, function: "Callable[[object], object]", argument: object) -> None:
        if not self.interrupt(function, argument):
            raise RuntimeError("schedule queue full")

    def soft_reset(self) -> None:
        """Timers stop, and every pin keeps its level but for what becomes of the PWMs."""
        for timer in list(self.armed):
            timer.deinit()
        self.timers.clear()
        for user in list(self._rmt.users) if self._rmt else ():
            user.deinit()
        self.was_soft_reset = True
        self.events.soft.clear()
        self.pwm_devices = 0
        for generator in self.generators.values():
            if generator.running and self.platform != "esp8266":
                self.stop_pwm(generator)

    def stop_pwm(self, generator: Generator) -> None:
        generator.stop(None if self.platform in ("rp2", "esp8266") else 0)
        if self.platform == "nrf" and generator.gpio.owner is generator:
            generator.gpio.value = 0
            generator.gpio.configure(True)

    def new_pin(self, gpio: "Gpio") -> "Pin":
        pin = object.__new__(self.pin_class)
        pin.gpio = gpio
        pin.import_module = self.board.import_module
        return pin

    def gpio_of(self, pin: object) -> "Gpio":
        if isinstance(pin, self.pin_class):
            return pin.gpio
        if type(pin) is not int:
            raise TypeError("expecting a pin")
        try:
            return self.gpio(pin)
        except IndexError:
            raise ValueError("invalid pin")

    def generator(self, gpio: "Gpio") -> Generator:
        if gpio.number not in self.generators:
            leaks = self.platform == "esp32"
            self.generators[gpio.number] = Generator(self.clock, gpio, 2, leaks)
        return self.generators[gpio.number]
