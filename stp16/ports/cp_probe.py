"""CircuitPython and Blinka: single clocks from the driver's own pins, or from a second GPIO."""

from .. import UnsupportedError
from .probe import Base, no_clocks
from .timing import on_linux

_SECOND_GPIO = "wire a second GPIO to CLK and pass it as clk= beside spi= (see docs/platforms.md)"


class Probe(Base):
    locked = False
    took_bus = False

    def check_clocks(self) -> None:
        port = self.port
        if port.spi:
            try:
                port.claim(port.pins["clk"], "clk")
            except (ValueError, UnsupportedError):
                no_clocks("clk= is a pin that the bus or other code holds", _SECOND_GPIO)
        elif port.bus and on_linux(port):
            no_clocks("the kernel's SPI holds clk= and sdi=", _SECOND_GPIO)

    def open(self) -> None:
        port = self.port
        if port.spi:
            while not (self.locked or port.spi.try_lock()):
                port.wait_for_bus()
            self.locked = True
            port.spi.configure(baudrate=port.baudrate, polarity=0, phase=0)
        if self.clocks and (port.bus or self.took_bus):
            self.took_bus = True
            port.release_bus()
            self.shift = port.extra("bitbang").writer(port)
        else:
            self.shift = port.write
        if port.pins["sdo"] is not None:
            self.sdo = port.claim(port.pins["sdo"], "sdo")
            self.sdo.switch_to_input()

    def read(self) -> bool:
        return self.sdo.value

    def return_clk(self) -> None:
        self.port.claim(self.port.pins["clk"]).switch_to_input()

    def close(self) -> None:
        port = self.port
        try:
            self.let_go()
        finally:
            if self.locked:
                self.locked = False
                port.spi.unlock()
        if self.took_bus:
            port.release_bus()  # in case an earlier close() was interrupted
            port.release(port.pins["clk"])
            port.release(port.pins["sdi"])
            port.extra("pins").connect(port)
            self.took_bus = False
