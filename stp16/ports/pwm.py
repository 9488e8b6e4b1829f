"""PWM on OE: what is alike on every platform. OE is active low, so duty is the dark share."""

from .. import UnsupportedError
from .timing import waiter

if False:
    from collections.abc import Callable
    from typing import Any, NoReturn

HZ = 1000  # the most that an ESP8266 can do, and easy for a Pi's software PWM


def cannot_dim(cause: str, remedy: str) -> "NoReturn":
    raise UnsupportedError(
        "brightness between 0 and 1 needs PWM on OE, but %s: %s" % (cause, remedy)
    )


class Base:
    hz: int
    duty: "Callable[[int], None]"
    attach: "Callable[[Any], None]"  # adopts the caller's PWM, or makes one on the pin
    detach: "Callable[[], None]"  # frees a PWM that attach() made

    def __init__(self, port: "Any") -> None:
        self.port = port
        self.own = not port.is_pwm(port.pins["oe"])
        self.attach(port.pins["oe"])

    def hold(self, level: bool) -> None:
        """Keep OE at one level. Returns once it is there, which takes up to two periods."""
        self.duty(65535 if level else 0)
        waiter(self.port)(2_200_000 // self.hz)

    def dim(self, share: float, shortest_ns: int, dark: bytes) -> None:
        """Keep OE low for this share of the time, in pulses that the chip can follow."""
        shortest = min(int(shortest_ns * 65535e-9 * self.hz) + 2, 32767)
        self.duty(max(shortest, min(65535 - shortest, round(65535 * (1 - share)))))

    def close(self) -> None:
        """Leave OE high, as a plain output if the PWM is ours. Latch zeros first."""
        if not self.own:
            self.hold(True)
            return
        try:
            self.become_output()
        except BaseException:  # Ctrl-C must not leave OE with neither
            self.become_output()
            raise

    def become_output(self) -> None:
        self.detach()
        self.port.oe = self.port.output(self.port.pins["oe"], True)
        self.port.pwm = None
