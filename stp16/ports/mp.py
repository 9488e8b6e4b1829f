"""MicroPython: machine.Pin, its look-alikes, and SoftSPI when the caller brings no bus."""

from . import Base, load

if False:
    from typing import Any


class Port(Base):
    name = "mp"
    accepts = staticmethod(callable)

    def output(self, pin: "Any", level: bool) -> "Any":
        if hasattr(pin, "OUT"):
            pin.init(pin.OUT, value=level)
        else:  # a look-alike that is already an output
            pin(level)
        return pin

    def connect(self) -> None:
        le = self.le = self.output(self.pins["le"], False)
        if self.spi:
            self.extra("spi").connect(self)
            return
        clk = self.pins["clk"]
        sdi = self.pins["sdi"]
        try:
            # SoftSPI demands a MISO pin, so SDI stands in and is made an output again.
            spi = self.module("machine").SoftSPI(self.baudrate, sck=clk, mosi=sdi, miso=sdi)
            write = spi.write
        except (ImportError, AttributeError, TypeError, ValueError):
            write = load("ports.bitbang").writer(clk, sdi)
        self.output(clk, False)
        self.output(sdi, False)

        def send(data: "Any") -> None:
            try:
                write(data)
                le(1)
                le(0)
            except BaseException:
                le(0)
                raise

        self.write = write
        self.send = send
