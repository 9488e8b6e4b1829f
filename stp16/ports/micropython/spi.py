"""MicroPython's Port over the caller's bus, which other devices may have reconfigured."""

from ...checks import const
from . import PinPort

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Clocks, Frame

_DIVIDED_HZ = {"esp32": 80_000_000, "esp8266": 40_000_000, "samd": 24_000_000}
_RP2040_SPI = const(0x4003C)  # SPI0's page of registers. SPI1's is four pages on
_PRESCALER = const(16)  # the offset of SSPCPSR. SSPCR0, at 0, holds the mode, word size and divider


class SpiPort(PinPort):
    spi: "Any"
    registers: "Any" = None  # machine.mem32, where it tells whether the bus is still as we set it

    def check_way(self) -> None:
        if isinstance(self.spi, type) or not hasattr(self.spi, "init"):
            raise TypeError(
                "spi=%r is not an SPI bus of the same platform as le: pass what "
                "machine.SPI(...) or machine.SoftSPI(...) returns" % (self.spi,)
            )
        # Some ports round a rate up, even past the part's limit. Ask those for one that they have.
        sys = self.firmware("sys")
        fastest = _DIVIDED_HZ.get(sys.platform)
        if fastest:
            self.baudrate = fastest // -(-fastest // self.baudrate)
        elif "NRF" in getattr(sys.implementation, "_machine", ""):  # it has only halvings
            rate = 16_000_000
            while rate > self.baudrate:
                rate //= 2
            self.baudrate = rate

    def connect(self) -> None:
        self.le = self.output(self.pins["le"], False)
        self.takes_bits = True
        try:
            self.configure()
        except TypeError:  # not every port's init() takes a word size
            self.takes_bits = False
            self.configure()
        name = repr(self.spi)
        chip = getattr(self.firmware("sys").implementation, "_machine", "")
        if name.startswith("SPI(") and "RP2040" in chip:  # there init() takes longer than a frame
            registers = self.firmware("machine").mem32
            self.address = (_RP2040_SPI + 4 * int(name[4])) << 12
            # With the prescaler at its least, another device can only leave that slower.
            if registers[self.address + _PRESCALER] == 2:
                self.settings = registers[self.address]
                self.registers = registers

    def configure(self) -> None:
        if self.takes_bits:
            self.spi.init(baudrate=self.baudrate, polarity=0, phase=0, bits=8)
        else:
            self.spi.init(baudrate=self.baudrate, polarity=0, phase=0)

    def send(self, frame: "Frame") -> None:
        if not self.registers or self.registers[self.address] != self.settings:
            self.configure()
        le = self.le
        try:
            self.spi.write(frame)
            le(True)
            le(False)
        except:
            le(False)
            raise

    def clocks(self) -> "Clocks":
        from .spi_clocks import SpiClocks

        return SpiClocks(self)
