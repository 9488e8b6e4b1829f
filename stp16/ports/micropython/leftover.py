"""The nRF and the ESP8266: a PWM that an earlier program left on OE keeps the pin from the GPIO."""

from ...checks import const
from . import kept_pwms

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from . import PinPort


def end_pwm(port: "PinPort") -> None:
    """Latch zeros first. The ESP8266's outlasts a soft reset, and only PWM(pin) finds it again."""
    if port.oe:
        try:
            pwm = kept_pwms.get(id(port.oe)) or port.firmware("machine").PWM(port.oe)
        except (ImportError, AttributeError, TypeError, ValueError):  # this pin can have had none
            return
        pwm.deinit()
        port.wait_us(2_200_000 // pwm.freq())  # the ESP8266's interrupt plays the period out
        port.output(port.oe, True)
