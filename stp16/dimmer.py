"""Brightness, by a PWM on OE."""

from . import UnsupportedError
from .checks import const, fraction

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsFloat

    from .link import Link
    from .ports.interface import Pwm


class Dimmer:
    def __init__(self, link: "Link") -> None:
        self.brightness = 1.0
        self._link = link
        self._port = link.port
        self._pwm: Pwm | None = None
        self._least = 0  # the least duty that the chips can follow; 0 while no PWM runs

    def set(self, value: "SupportsFloat") -> None:
        value = fraction("brightness", value)
        if 0 < value < 1 and self._least and self._link.state == "live":
            self._dim(value)
            self.brightness = value
        else:
            self._switch(value)

    def _switch(self, value: float) -> None:
        """Every change but that of a running PWM's duty."""
        link, lender, before = self._link, self._link.lender, self.brightness
        link.check_open()
        if 0 < value < 1 and not (lender and lender.scans):  # an engine can dim without PWM
            self.get_pwm()
        restore = lender.restore_frame if lender else link.restore
        try:
            self.brightness = value
            if lender and lender.borrower:
                lender.borrower.follow_brightness()
            elif value < 1 or link.state != "live":
                restore()
            elif self._port.oe:
                self._port.oe(False)
        except BaseException:
            self.brightness = before
            if not ((lender and lender.borrower) or link.state == "closed"):
                restore()
            raise

    def start_pwm(self) -> None:
        """Latch zeros first: some platforms pull OE low when a PWM starts or stops."""
        pwm = self.get_pwm()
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

    def resume(self) -> None:
        """Give OE the user's brightness, whatever the pin did. Latch zeros first."""
        share = self.brightness
        if not self._least:
            self.suspend()  # an error may have cut the last one short
            if 0 < share < 1:
                self.start_pwm()
        if 0 < share < 1:
            self._dim(share)
        elif self._port.oe:
            self._port.oe(not share)

    def get_pwm(self) -> "Pwm":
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
