"""The part of a Port that is alike on every platform: the checks, the dark start, and OE."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .interface import Bus, Firmware, Frame, Output, Pin, Pins, Pwm


def not_a_pin(name: str, pin: object) -> TypeError:
    return TypeError(
        "%s=%r is not a pin: pass one such as board.D5 or machine.Pin(5), all of one platform"
        % (name, pin)
    )


class BasePort:
    """interface.Port describes the methods."""

    # A platform adds each member of Port that is not defined here. These are the ones that this
    # class calls. The first three are for it alone.
    callable_pins: bool  # as machine.Pin is
    connect: "Callable[[], None]"  # sets up LE, and the way that frames take
    start_pwm: "Callable[[], None]"  # sets `pwm`: the caller's PWM, or a new one on OE
    le: "Output"
    is_pwm: "Callable[[Pin | None], bool]"
    output: "Callable[[Pin, bool], Output]"
    send: "Callable[[Frame], None]"
    shift: "Callable[[Frame], None]"
    tick: "Callable[[], None]"
    sample: "Callable[[], int]"

    def __init__(
        self,
        firmware: "Firmware",
        pins: "Pins",
        spi: "Bus | None",
        baudrate: int,
        chips: int,
        pulse_ns: int,
    ) -> None:
        self.firmware = firmware
        self.time = firmware("time")
        self.pins = pins
        self.spi = spi
        self.shares_bus = spi is not None
        self.baudrate = baudrate
        self.pulse_ns = pulse_ns
        self.blank = bytes(2 * chips)
        self.oe: Output | None = None
        self.pwm: Pwm | None = None
        for name in pins:
            if pins[name] is not None or name == "le":
                self.check_pin(name, pins[name], pins)
        self.check_way()

    def check_way(self) -> None:
        """Check the way that frames will take."""
        if self.pins["clk"] is None or self.pins["sdi"] is None:
            raise TypeError("no way to send data: pass spi=, or both clk= and sdi=")

    def __repr__(self) -> str:
        wires = sorted(self.pins.items()) + [("spi", self.spi)]
        return ", ".join(["%s=%r" % wire for wire in wires if wire[1] is not None])

    def check_pin(self, name: str, pin: "Pin", others: "Pins") -> None:
        unfit = pin is None or isinstance(pin, (int, float, str, list))
        if (unfit or callable(pin) != self.callable_pins) and not (
            name == "oe" and self.is_pwm(pin)
        ):
            raise not_a_pin(name, pin)
        for other in others:
            if other != name and others[other] == pin:
                raise ValueError("%s is the same pin as %s: give each its own" % (name, other))

    def open(self) -> None:
        self.connect()
        self.send(self.blank)
        oe = self.pins["oe"]
        if oe is not None:
            self.send(self.blank)  # a chain left in detection mode swallows the first clock
            if self.is_pwm(oe):
                self.start_pwm()
            else:
                self.oe = self.output(oe, True)

    def set_oe(self, level: bool) -> None:
        if self.pwm:
            self.pwm.hold(level)
        elif self.oe:
            self.oe(level)

    def resume(self, share: float) -> None:
        if not 0 < share < 1:
            self.set_oe(not share)
            return
        if not self.pwm:
            try:
                self.start_pwm()
            except BaseException:
                if self.oe and not self.pwm:  # the pin may have been freed for it
                    self.oe = self.output(self.pins["oe"], True)
                raise
            self.set_oe(True)  # a new PWM may rest low for a period
        assert self.pwm
        self.pwm.dim(share)

    def suspend(self) -> None:
        pwm = self.pwm
        if not (pwm and pwm.own):
            self.set_oe(True)
            return
        try:
            self._end_pwm(pwm)
        except BaseException:  # Ctrl-C must not leave OE with neither
            self._end_pwm(pwm)
            raise

    def close(self) -> None:
        self.suspend()
        if self.pwm:
            self.pwm.close()

    def latch(self, data: "Frame") -> None:
        self.shift(data)
        self.le(True)
        self.le(False)

    def check_clocks(self) -> None:
        if self.pwm:
            self.pwm.check_steady()

    def read(self, count: int) -> "bytes | bytearray":
        levels = bytearray(count)
        for bit in range(8 * count):
            self.tick()
            levels[bit >> 3] |= self.sample() << (~bit & 7)
        return levels

    def _end_pwm(self, pwm: "Pwm") -> None:
        pwm.close()
        self.oe = self.output(self.pins["oe"], True)
        self.pwm = None
