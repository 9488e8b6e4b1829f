"""The fake machine.PWM."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .mp_mcu import MicroPythonMcu

_NRF_DEVICES = 4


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
        elif mcu.platform == "esp8266":
            self._hz = mcu.shared_hz
            self._duty = generator.duty if generator.running else 0
        # Up to 1.25 the ESP32 takes a pin that has a channel to be connected to it still.
        stale = mcu.platform == "esp32" and generator.running and mcu.release() <= 25
        self._change(freq, duty_u16)
        if not stale:
            generator.take()

    def init(self, freq: "int | None" = None, *, duty_u16: "int | None" = None) -> None:
        self._change(freq, duty_u16)
        if self.mcu.platform in ("esp32", "esp8266", "nrf"):
            self._generator.take()

    def freq(self, hz: "int | None" = None) -> "int | None":
        if hz is None:
            return self.mcu.shared_hz if self.mcu.platform == "esp8266" else self._hz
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
        mcu.stop_pwm(self._generator)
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
        if platform == "esp8266":  # one frequency for all pins
            self._hz = self.mcu.shared_hz = min(hz or self.mcu.shared_hz, 1000)
            for other in self.mcu.generators.values():
                if other.running and other.hz != self._hz:
                    other.start(self._hz, other.duty)
        elif hz is not None:
            self._hz = hz
        if duty is not None:
            self._duty = duty
        if self._hz and self._duty is not None:
            self._generator.start(self._hz, self._duty)


class NrfPWM(PWM):
    """Each takes a device, which deinit() stops but does not free."""

    def __init__(
        self, pin: object, *, freq: "int | None" = None, duty_u16: "int | None" = None
    ) -> None:
        self._device = self.mcu.pwm_devices
        if self._device == _NRF_DEVICES:
            raise ValueError("all PWM devices in use")
        super().__init__(pin, freq, duty_u16=duty_u16)
        self.mcu.pwm_devices += 1

    def __repr__(self) -> str:
        text = "<PWM: Pin=%d freq=%dHz duty_u16=%d invert=0 id=%d channel=0>"
        return text % (self._generator.gpio.number, self._hz, self._duty or 0, self._device)
