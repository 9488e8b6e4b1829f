"""What the classes of a fake `machine` module share."""

from .board import Mcu
from .pwm import Generator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .board import Board
    from .chain import Chain
    from .gpio import Gpio
    from .mp_pin import Pin
    from .mp_spi import SPI
    from .mp_timer import Timer

_QUEUE_DEPTH = 8


class MicroPythonMcu(Mcu):
    pin_class: "type[Pin]"  # this board's machine.Pin

    def __init__(
        self, board: "Board", chain: "Chain", wiring: "dict[str, int] | None", platform: str
    ) -> None:
        super().__init__(board, chain, wiring)
        self.platform = "esp32" if platform == "esp32c3" else platform
        self.timer_count = 2 if platform == "esp32c3" else 4  # of an ESP32
        self.buses: dict[int, SPI] = {}
        self.generators: dict[int, Generator] = {}
        self.timers: dict[int, Timer] = {}  # the ESP32's, by number
        self.armed: list[Timer] = []
        self.pwm_devices = 0  # how many the nRF has given out
        self.shared_hz = 500  # of all the ESP8266's PWMs

    def release(self) -> int:
        """25 for MicroPython 1.25. It follows the board's `sys`, which a test may change."""
        return int(self.board.import_module("sys").implementation.version[1])

    def schedule(self, function: "Callable[[object], object]", argument: object) -> None:
        def call() -> None:
            function(argument)

        if len(self.events.soft) >= _QUEUE_DEPTH:
            raise RuntimeError("schedule queue full")
        self.events.soft.append(call)

    def soft_reset(self) -> None:
        """Timers stop, and every pin keeps its level but for what becomes of the PWMs."""
        for timer in list(self.armed):
            timer.deinit()
        self.timers.clear()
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
