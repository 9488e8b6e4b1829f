"""An SPI controller that moves its pins edge by edge."""

from .clock import events_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .clock import Clock
    from .gpio import Gpio

_GPIO_STEP_NS = 20  # from one pin write to the next, in C


class Shifter:
    """A peripheral that must own its pins or, if `soft`, code that writes plain GPIO."""

    def __init__(self, clock: "Clock", sck: "Gpio", mosi: "Gpio | None", soft: bool) -> None:
        self._clock = clock
        self._run = events_of(clock).run
        self._owner = None if soft else self
        self.sck = sck
        self.mosi = mosi
        self.baudrate = 1_000_000
        self.polarity = self.phase = 0
        self.lsb_first = False
        self._data = 0

    def configure(self, baudrate: int, polarity: int, phase: int, bits: int) -> None:
        if baudrate <= 0 or polarity not in (0, 1) or phase not in (0, 1) or bits != 8:
            raise ValueError("bad SPI settings: use a baudrate, polarity and phase 0 or 1, 8 bits")
        self.baudrate = int(baudrate)
        self.phase = phase
        if polarity != self.polarity:
            self.polarity = polarity
            self._put(self.sck, polarity)

    def take(self, gpio: "Gpio | None") -> None:
        if gpio:
            gpio.give(self, self.polarity if gpio is self.sck else self._data)

    def write(self, data: bytes) -> None:
        order = range(8) if self.lsb_first else range(7, -1, -1)
        bits = [byte >> bit & 1 for byte in data for bit in order]
        # Modes 1 and 2 change the data on the rising edge, where the chips sample it.
        # They lose that race here, and read each bit's neighbour.
        if bits and self.polarity != self.phase:
            bits = bits[1:] + bits[-1:] if self.polarity else [self._data] + bits[:-1]
        put, run, sck, mosi = self._put, self._run, self.sck, self.mosi
        start = self._clock.ns
        elapsed = 0  # in ns times the baudrate, so that rounding does not add up
        last = None
        for bit in bits:
            put(sck, 0)
            if mosi and bit != last:
                put(mosi, bit)
                self._data = last = bit
            elapsed += 500_000_000
            run(start + elapsed // self.baudrate)
            put(sck, 1)
            elapsed += 500_000_000
            run(start + elapsed // self.baudrate)
        put(sck, self.polarity)

    def exchange(self, data: bytes, miso: "Gpio", late: bool) -> bytes:
        """MicroPython's bit-banged transfer, which samples MISO after each bit's leading edge.

        With `late` it waits half a period first. Otherwise it gets the level from before the edge.
        """
        clock = self._clock
        half = 500_000_000 // self.baudrate
        lead = _GPIO_STEP_NS if self.phase else half  # from MOSI to the leading edge
        received = bytearray(len(data))
        for at, byte in enumerate(data):
            for bit in range(7, -1, -1):
                self._data = byte >> bit & 1
                if self.mosi:
                    self._put(self.mosi, self._data)
                self._run(clock.ns + lead)
                early = miso.get()
                self._put(self.sck, 1 - self.polarity)
                self._run(clock.ns + half)
                received[at] |= (miso.get() if late else early) << bit
                self._put(self.sck, self.polarity)
                if self.phase:
                    self._run(clock.ns + half)
        return bytes(received)

    def _put(self, gpio: "Gpio", level: int) -> None:
        if self._owner is None:
            gpio.set(level)
        elif gpio.owner is self:
            gpio.drive(level)
