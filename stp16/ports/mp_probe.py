"""MicroPython: taking CLK from the caller's SPI for single clocks, and giving it back."""

from . import load
from .probe import Base, no_clocks

if False:
    from typing import Any


def bus_pin(port: "Any", name: str) -> "Any":
    """The number of a pin of the caller's bus, where its repr tells."""
    for field in repr(port.spi).split(", "):
        number = field[len(name) + 1 :].rstrip(")")
        if field.startswith(name + "=") and number.isdigit():
            return int(number)
    return None


class Probe(Base):
    way = ""  # the platform whose hardware SPI must lend CLK, or "second" for a GPIO beside it

    def check_clocks(self) -> None:
        port = self.port
        if not port.spi or repr(port.spi).startswith("SoftSPI"):
            self.shares_clk = False
            return
        self.way = port.module("sys").platform.replace("pyboard", "stm32")
        if self.way not in ("rp2", "esp32", "stm32", "esp8266"):
            no_clocks(
                "hardware SPI cannot lend its clock pin on %s" % self.way,
                "pass clk= and sdi= without spi=",
            )
        sck = bus_pin(port, "sck")
        if sck is not None and port.module("machine").Pin(sck) != port.pins["clk"]:
            self.way = "second"
        self.shares_clk = self.way != "esp32"

    def open(self) -> None:
        port = self.port
        if self.way == "esp32":  # its bus cannot lend one pin, so the data goes by GPIO too
            sdi = port.module("machine").Pin(bus_pin(port, "mosi"))
            port.spi.deinit()
            clk = port.output(port.pins["clk"], False)
            self.shift = load("ports.bitbang").writer(clk, port.output(sdi, False))
        else:
            if port.spi:
                port.configure()
            self.shift = port.write
        self.read = sdo = port.pins["sdo"]
        if hasattr(sdo, "IN"):
            sdo.init(sdo.IN)

    def return_clk(self) -> None:
        clk = self.port.pins["clk"]
        if self.way == "rp2":
            clk.init(clk.ALT, alt=clk.ALT_SPI)
        elif self.way == "second":
            clk.init(clk.IN)
        else:
            self.port.configure()

    def close(self) -> None:
        self.let_go()
        if self.way == "esp32":
            self.port.spi.deinit()  # init() does nothing to a bus that it takes to be running
            self.port.configure()
