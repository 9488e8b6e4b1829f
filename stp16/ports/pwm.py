"""The part of a Pwm that is alike on every platform. OE is active low: duty is the dark share."""

from ..errors import UnsupportedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .interface import Port

HZ = 1000  # the most that an ESP8266 can do, and easy for a Pi's software PWM


def no_pwm(cause: str, remedy: str) -> UnsupportedError:
    return UnsupportedError(
        "dimming needs PWM on OE, but %s: %s, or set brightness to 0 or 1" % (cause, remedy)
    )


def check_wired(port: "Port") -> None:
    if port.pins["oe"] is None:
        raise no_pwm("oe=None", "wire OE to a pin and pass it as oe=")


class BasePwm:
    """interface.Pwm describes the methods."""

    set_duty: "Callable[[int], None]"  # each platform adds this; 65535 is always high

    def __init__(self, port: "Port", hz: int) -> None:
        self.own = not port.is_pwm(port.pins["oe"])
        self._port = port
        self._hz = hz
        self._least = min(int(port.pulse_ns * 65535e-9 * hz) + 2, 32767)

    def hold(self, level: bool) -> None:
        self.set_duty(65535 if level else 0)
        self._port.wait_us(2_200_000 // self._hz)  # a new duty takes up to two periods

    def dim(self, share: float) -> None:
        lit = int(65535 * share)
        if lit < self._least:
            lit = self._least
        elif lit > 65535 - self._least:
            lit = 65535 - self._least
        self.set_duty(65535 - lit)

    def check_steady(self) -> None:
        """An ESP's PWM leaks at full duty, under either firmware."""
        if not self.own and "esp" in self._port.firmware("sys").platform.lower():
            raise UnsupportedError(
                "this PWM cannot hold OE steady for detection: pass the pin itself as oe="
            )
