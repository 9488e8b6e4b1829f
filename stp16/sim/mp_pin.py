"""The fake machine.Pin and machine.PWM."""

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
            # The ESP8266's PWM is an interrupt that writes the GPIO, whatever the program does.
            if not (mcu.platform == "esp8266" and getattr(gpio.owner, "running", False)):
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


class PWM:
    mcu: "MicroPythonMcu"

    def __init__(
        self, pin: object, freq: "int | None" = None, *, duty_u16: "int | None" = None
    ) -> None:
        mcu = self.mcu
        self._generator = generator = mcu.generator(mcu.gpio_of(pin))
        self._hz = generator.hz
        self._duty: int | None = None
        if mcu.platform == "esp32":  # it starts at once, at half duty unless told
            self._hz = self._hz or 5000
            self._duty = 32768
        self._change(freq, duty_u16)
        generator.take()

    def init(self, freq: "int | None" = None, *, duty_u16: "int | None" = None) -> None:
        self._change(freq, duty_u16)
        if self.mcu.platform in ("esp32", "esp8266"):
            self._generator.take()

    def freq(self, hz: "int | None" = None) -> "int | None":
        if hz is None:
            return self._hz
        self._check_active()
        self._change(hz, None)
        return None

    def duty_u16(self, duty: "int | None" = None) -> "int | None":
        self._check_active()
        if duty is None:
            return self._duty or 0
        self._change(None, duty)
        return None

    def deinit(self) -> None:
        mcu = self.mcu
        mcu.before_write()
        self._generator.stop(None if mcu.platform in ("rp2", "esp8266") else 0)
        sibling = mcu.generators.get(self._generator.gpio.number ^ 1)
        if sibling and mcu.platform == "rp2":  # two pins share a slice
            sibling.stop()

    def _check_active(self) -> None:
        if self.mcu.platform == "esp32" and not self._generator.running:
            raise RuntimeError("PWM is inactive")

    def _change(self, hz: "int | None", duty: "int | None") -> None:
        platform = self.mcu.platform
        for number in (hz, duty):
            if not (number is None or isinstance(number, int)):
                raise TypeError("can't convert %s to int" % type(number).__name__)
        if hz is not None and hz < (8 if platform == "rp2" else 1):
            raise ValueError("freq too small")
        if duty is not None and not 0 <= duty <= 65535:
            raise ValueError("duty_u16 must be from 0 to 65535")
        self.mcu.before_write()
        if hz is not None:
            self._hz = min(hz, 1000) if platform == "esp8266" else hz
        if duty is not None:
            self._duty = duty
        if self._hz and self._duty is not None:
            self._generator.start(self._hz, self._duty)
