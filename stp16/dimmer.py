"""Brightness, by a PWM on OE."""

from .checks import const, fraction
from .errors import UnsupportedError

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsFloat

    from .loan import Lender
    from .ports.interface import Port, Pwm


class Dimmer:
    def __init__(self, port: "Port") -> None:
        self.brightness = 1.0
        self._port = port
        self._pwm: Pwm | None = None
        self._least = 0  # the least duty that the chips can follow; 0 while no PWM runs

    def set(self, value: "SupportsFloat", lender: "Lender | None") -> None:
        value = fraction("brightness", value)
        if 0 < value < 1 and self._least and self._port.state == "lit":
            self._dim(value)
            self.brightness = value
        else:
            self._switch(value, lender)

    def _switch(self, value: float, lender: "Lender | None") -> None:
        """Every change but that of a running PWM's duty."""
        port, before = self._port, self.brightness
        port.check_open()
        if 0 < value < 1 and not (lender and lender.scanned):
            self._get_pwm()
        borrower = lender and lender.borrower
        settle = lender.settle if lender else self.restore
        try:
            self.brightness = value
            if borrower:
                borrower.dim()
            elif value < 1 or port.state != "lit":
                settle()
            elif port.oe:
                port.oe(False)
        except BaseException:
            self.brightness = before
            if not (lender and lender.borrower):
                settle()
            raise

    def start_pwm(self) -> None:
        """Latch zeros first: some platforms pull OE low when a PWM starts or stops."""
        pwm = self._get_pwm()
        pwm.start()
        self._port.oe = self._hold
        pulse_ns = self._port.part.oe_pulse_ns if self._port.part else 150
        self._least = min(int(pulse_ns * 65535e-9 * pwm.hz) + 2, 32767)
        self._hold(True)  # a new PWM may rest low for a period

    def suspend(self) -> None:
        """Leave OE high, by the pin itself unless the PWM is the caller's. Latch zeros first."""
        if self._pwm and self._pwm.own:
            self._least = 0
            try:
                self._pwm.stop()
            except BaseException:  # Ctrl-C must not leave OE with neither
                self._pwm.stop()
                raise
        if self._port.oe:
            self._port.oe(True)

    def restore(self) -> None:
        """Show what the user last showed, at the user's brightness, whatever the pins did."""
        port, share = self._port, self.brightness
        port.darken()
        if not self._least:
            self.suspend()  # an error may have cut the last one short
            if 0 < share < 1:
                self.start_pwm()
        if 0 < share < 1:
            self._dim(share)
        elif port.oe:
            port.oe(not share)
        if share:  # at 0 the zeros stay: not even a PWM that leaks can light them
            port.send(port.shown)
        port.state = "lit" if share else "blanked"

    def _get_pwm(self) -> "Pwm":
        if self._port.pins["oe"] is None:
            raise UnsupportedError(
                "dimming needs OE: wire it to a pin and pass it as oe=, or set brightness to 0 or 1"
            )
        self._pwm = self._pwm or self._port.pwm()
        return self._pwm

    def _hold(self, level: bool) -> None:
        assert self._pwm
        self._pwm.set_duty(65535 if level else 0)
        self._port.wait_us(2_200_000 // self._pwm.hz)  # a new duty takes up to two periods

    def _dim(self, share: float) -> None:
        assert self._pwm
        lit, least = int(65535 * share), self._least
        if lit < least:
            lit = least
        elif lit > 65535 - least:
            lit = 65535 - least
        self._pwm.set_duty(65535 - lit)  # OE is active low
