"""MicroPython: machine.Pin and its look-alikes. mp_pins and mp_spi choose how frames are sent.

A call takes its frame from the heap, slowly, unless that fits in 11 words, and a closure of more
than five cells and arguments always allocates. Every send() is shaped to stay within that.
"""

from . import Base

if False:
    from typing import Any


class Port(Base):
    name = "mp"

    def output(self, pin: "Any", level: bool) -> "Any":
        if hasattr(pin, "OUT"):
            pin.init(pin.OUT, value=level)
        else:  # a look-alike that is already an output
            pin(level)
        return pin

    def connect(self) -> None:
        self.le = self.output(self.pins["le"], False)
        self.extra("spi" if self.spi else "pins").connect(self)
