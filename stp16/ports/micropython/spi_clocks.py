"""MicroPython's Clocks beside the caller's bus, which must lend its clock pin."""

from ... import UnsupportedError
from ...checks import const
from ..clocks import BaseClocks
from .clocks import Clocks

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Bus, Frame
    from .spi import SpiPort


class SpiClocks(Clocks):
    port: "SpiPort"
    clk_source = ""  # for ticks: the platform whose SPI lends the pin, "second" or "soft"
    has_clk = False
    bit_bang: "Bus | None" = None  # stands in for the ESP32's bus, which cannot lend just one pin

    def check(self) -> None:
        port = self.port
        if port.pins["clk"] is None:
            raise UnsupportedError(
                "detection pulses CLK by itself, which spi= cannot do: also pass clk= "
                "(see docs/platforms.md)"
            )
        super().check()
        if repr(port.spi).startswith("SoftSPI"):
            self.clk_source = "soft"
            return
        platform = port.firmware("sys").platform.replace("pyboard", "stm32")
        if platform not in ("rp2", "esp32", "stm32", "esp8266"):
            raise UnsupportedError(
                "detection pulses CLK by itself, but hardware SPI cannot lend its clock pin on %s: "
                "pass clk= and sdi= without spi=" % platform
            )
        sck = self.bus_pin("sck")
        self.clk_source = platform if sck is None or sck == port.pins["clk"] else "second"

    def bus_pin(self, name: str) -> "Any":
        """A pin of the bus, where its repr tells the number."""
        for field in repr(self.port.spi).split(", "):
            number = field[len(name) + 1 :].rstrip(")")
            if field.startswith(name + "=") and number.isdigit():
                return self.port.firmware("machine").Pin(int(number))
        return None

    def take(self, ticks: bool) -> None:
        port = self.port
        if ticks and self.clk_source == "esp32":
            from .bitbang import BitBang

            clk, sdi = port.pins["clk"], self.bus_pin("mosi")
            self.bit_bang = BitBang(clk, sdi)
            port.spi.deinit()
            port.output(clk, False)
            port.output(sdi, False)
        else:
            port.configure()
        super().take(ticks)

    def release(self) -> None:
        self.lower()
        if self.bit_bang:
            self.port.spi.deinit()  # init() does nothing to a bus that it takes to be running
            self.port.configure()
            self.bit_bang = None

    def lower(self) -> None:
        """Also give the pin back to the bus."""
        if self.has_clk:
            clk = self.port.pins["clk"]
            self.port.output(clk, False)
            if self.clk_source == "rp2":
                clk.init(clk.ALT, alt=clk.ALT_SPI)
            elif self.clk_source == "second":
                clk.init(clk.IN)
            elif self.clk_source in ("stm32", "esp8266"):
                self.port.configure()
            self.has_clk = False

    def shift(self, data: "Frame") -> None:
        if self.bit_bang:
            self.bit_bang.write(data)
        else:
            self.lower()
            self.port.spi.write(data)

    def tick(self) -> None:
        if not self.has_clk:
            self.has_clk = True
            self.clk = self.port.output(self.port.pins["clk"], False)
        self.clk(True)
        self.clk(False)

    def read(self, count: int) -> "bytes | bytearray":
        return BaseClocks.read(self, count)  # by ticks: SDI is the bus's, so SoftSPI cannot have it
