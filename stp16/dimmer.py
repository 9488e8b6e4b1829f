"""Brightness: the PWM on OE, and showing the frame again after the wires were used otherwise."""

from .checks import fraction
from .errors import UnsupportedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import SupportsFloat

    from .link import Channels
    from .loan import Lender
    from .ports.interface import Port, Pwm


class Dimmer:
    def __init__(self, port: "Port") -> None:
        self.brightness = 1.0
        self.lender: Lender | None = None  # comes with the first borrower of the wires
        self._port = port
        self._pwm: Pwm | None = None
        self._least = 0  # the least duty that the chips can follow; 0 while no PWM runs

    def set(self, value: "SupportsFloat") -> None:
        if not (type(value) is float and 0 < value < 1):  # a fade needs no conversion
            value = fraction("brightness", value)
        port, before = self._port, self.brightness
        if self._least and port.state == "lit" and 0 < value < 1:
            self._dim(value)
            self.brightness = value
            return
        port.check_open()
        lender = self.lender
        if 0 < value < 1 and not (lender and lender.scanned):
            self._get_pwm()
        try:
            self.brightness = value
            if lender and lender.borrower:
                lender.borrower.dim()
            elif value < 1 or port.state != "lit":
                self.settle()
            elif port.oe:
                port.oe(False)
        except BaseException:
            self.brightness = before
            if not (lender and lender.borrower):
                self.settle()
            raise

    def make_ready(self, channels: "Channels") -> None:
        """The driver wants to change these channels: get the wires back and in order, or raise."""
        lender = self.lender
        if lender:
            if lender.steady and lender.steady.takes(channels):
                return
            lender.reclaim()
        if self._port.state == "stale":
            self._restore()

    def hold_back(self) -> None:
        """The frame has changed, but the driver must not send it."""
        lender = self.lender
        if lender and lender.steady:
            lender.steady.pass_on()
        elif self._port.state == "stale" and not (lender and lender.borrower):
            self.darken()  # in case an error came before the zeros did

    def end_loan(self) -> None:
        if self.lender and self.lender.borrower:
            brightness, self.brightness = self.brightness, 0  # so that the frame does not come back
            try:
                self.lender.borrower.stop()
            finally:
                self.brightness = brightness

    def darken(self) -> None:
        """Latch zeros until the next frame."""
        self._port.state = "stale"
        self._port.send(self._port.blank)

    def settle(self) -> None:
        """Show the frame again. Between scans it is empty, so PWM can wait until one is sent."""
        lender = self.lender
        if lender and lender.scanned and not any(self._port.shown):
            self.darken()
            return
        try:
            self._restore()
        except UnsupportedError:
            if not (lender and lender.steady):
                raise
            self.darken()  # there is no PWM, so steady channels wait for their display's engine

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

    def _restore(self) -> None:
        """Show what the user last showed, at the user's brightness, whatever the pins did."""
        port, share = self._port, self.brightness
        self.darken()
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
