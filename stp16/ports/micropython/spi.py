"""MicroPython's Port over the caller's bus, which other devices may have reconfigured."""

from ..base import BasePort
from ..spi import check_bus, no_clocks
from .pins import PinPort

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Bus, Frame

_RP2040_SPI = 0x4003C  # SPI0's page of registers. SPI1's is four pages on
_PRESCALER = 16  # the offset of SSPCPSR. SSPCR0, at 0, holds the mode, word size and divider


class SpiPort(PinPort):
    spi: "Any"
    registers: "Any" = None  # machine.mem32, where it tells whether the bus is still as we set it
    lender = ""  # how CLK is had for ticks: the platform whose SPI lends it, "second" or "soft"
    has_clk = False
    bit_bang: "Bus | None" = None  # stands in for the ESP32's bus, which cannot lend just one pin

    def check_way(self) -> None:
        check_bus(self.spi, "init")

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

    def describe(self) -> str:
        return "the caller's %s at %d Hz" % (type(self.spi).__name__, self.baudrate)

    def check_clocks(self) -> None:
        if self.pins["clk"] is None:
            raise no_clocks("spi= cannot make them", "also pass clk=")
        super().check_clocks()
        if repr(self.spi).startswith("SoftSPI"):
            self.lender = "soft"
            return
        platform = self.firmware("sys").platform.replace("pyboard", "stm32")
        if platform not in ("rp2", "esp32", "stm32", "esp8266"):
            raise no_clocks(
                "hardware SPI cannot lend its clock pin on %s" % platform,
                "pass clk= and sdi= without spi=",
            )
        sck = self.bus_pin("sck")
        self.lender = platform if sck is None or sck == self.pins["clk"] else "second"

    def bus_pin(self, name: str) -> "Any":
        """A pin of the bus, where its repr tells the number."""
        for field in repr(self.spi).split(", "):
            number = field[len(name) + 1 :].rstrip(")")
            if field.startswith(name + "=") and number.isdigit():
                return self.firmware("machine").Pin(int(number))
        return None

    def take_bus(self, clocks: bool) -> None:
        if clocks and self.lender == "esp32":
            from .bitbang import BitBang

            clk, sdi = self.pins["clk"], self.bus_pin("mosi")
            self.bit_bang = BitBang(clk, sdi)
            self.spi.deinit()
            self.output(clk, False)
            self.output(sdi, False)
        else:
            self.configure()
        super().take_bus(clocks)

    def release_bus(self) -> None:
        self.lower_clk()
        if self.bit_bang:
            self.spi.deinit()  # init() does nothing to a bus that it takes to be running
            self.configure()
            self.bit_bang = None

    def shift(self, data: "Frame") -> None:
        if self.bit_bang:
            self.bit_bang.write(data)
        else:
            self.lower_clk()
            self.spi.write(data)

    def tick(self) -> None:
        if not self.has_clk:
            self.has_clk = True
            self.clk = self.output(self.pins["clk"], False)
        self.clk(True)
        self.clk(False)

    def lower_clk(self) -> None:
        """Also give the pin back to the bus."""
        if self.has_clk:
            clk = self.pins["clk"]
            self.output(clk, False)
            if self.lender == "rp2":
                clk.init(clk.ALT, alt=clk.ALT_SPI)
            elif self.lender == "second":
                clk.init(clk.IN)
            elif self.lender in ("stm32", "esp8266"):
                self.configure()
            self.has_clk = False

    def read(self, count: int) -> "bytes | bytearray":
        return BasePort.read(self, count)  # by ticks: SDI is the bus's, so SoftSPI cannot have it
