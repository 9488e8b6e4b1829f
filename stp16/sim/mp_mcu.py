"""What the classes of a fake `machine` module share."""

from .board import Mcu
from .pwm import Generator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .board import Board
    from .chain import Chain
    from .gpio import Gpio
    from .mp_pin import Pin
    from .mp_spi import SPI
    from .mp_timer import Timer


class MicroPythonMcu(Mcu):
    pin_class: "type[Pin]"  # this board's machine.Pin

    def __init__(
        self, board: "Board", chain: "Chain", wiring: "dict[str, int] | None", platform: str
    ) -> None:
        super().__init__(board, chain, wiring)
        self.platform = platform
        self.buses: dict[int, SPI] = {}
        self.generators: dict[int, Generator] = {}
        self.timers: dict[int, Timer] = {}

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
