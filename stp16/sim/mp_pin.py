"""The fake machine.Pin."""

from .pwm import Generator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any  # the firmware's own signatures are loose

    from .gpio import Gpio
    from .mp_mcu import MicroPythonMcu


class Pin:
    IN = 0
    OUT = 1
    PULL_UP = 1
    PULL_DOWN = 2
    mcu: "MicroPythonMcu"
    gpio: "Gpio"
    import_module: "Callable[[str], object]"

    def __new__(cls, id: object, *settings: object, **named: object) -> "Any":
        return cls.mcu.pin(cls.mcu.gpio_of(id).number)

    def __init__(self, id: object, *settings: "Any", **named: "Any") -> None:
        if settings or named:
            self.init(*settings, **named)

    def __repr__(self) -> str:
        gpio = self.gpio
        platform = self.mcu.platform
        if platform in ("esp32", "esp8266"):
            return "Pin(%d)" % gpio.number
        mode = "ALT" if gpio.owner else "OUT" if gpio.output else "IN"
        if platform == "nrf":
            return "Pin(%d, mode=%s, pull=PULL_DISABLED)" % (
                gpio.number,
                mode.replace("ALT", "OUT"),
            )
        if platform == "stm32":
            return "Pin(Pin.cpu.A%d, mode=Pin.%s)" % (gpio.number, mode)
        if platform == "samd":
            return "Pin(PA%02d, mode=%s)" % (gpio.number, mode)
        if gpio.owner:
            mode += ", alt=PWM" if isinstance(gpio.owner, Generator) else ", alt=SPI"
        return "Pin(GPIO%d, mode=%s)" % (gpio.number, mode)

    def init(
        self,
        mode: "int | None" = None,
        pull: "int | None" = None,
        *,
        value: object = None,
        alt: "int | None" = None,
    ) -> None:
        alternate = mode is not None and mode == getattr(self, "ALT", None)
        if not (alternate or mode in (None, self.IN, self.OUT)):
            raise ValueError("invalid pin mode")
        if alternate and alt not in (1, 4):
            raise ValueError("invalid pin af: %r" % (alt,))
        mcu = self.mcu
        gpio = self.gpio
        mcu.before_write()
        gpio.pull = {self.PULL_UP: 1, self.PULL_DOWN: 0}.get(pull or 0)
        if alternate:
            self._select(alt == 1)
        elif mode is not None:
            if mode == self.OUT and value is not None:
                gpio.value = 1 if value else 0
            # The ESP8266's PWM is an interrupt that writes the GPIO, and the nRF's overrides it.
            if not (mcu.platform in ("esp8266", "nrf") and getattr(gpio.owner, "running", False)):
                gpio.configure(mode == self.OUT)

    def value(self, level: object = None) -> "int | None":
        if level is None:
            self.mcu.before_read()
            return self.gpio.get()
        self.mcu.before_write()
        self.gpio.set(level)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def _select(self, spi: bool) -> None:
        gpio = self.gpio
        if not spi:
            self.mcu.generator(gpio).take()
            return
        for bus in self.mcu.buses.values():
            if gpio in (bus.shifter.sck, bus.shifter.mosi):
                bus.shifter.take(gpio)
                return
        gpio.give("unused SPI", None)
