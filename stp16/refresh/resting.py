"""Polled passes for a display with steady channels, which stay lit from one pass to the next.

Only at full brightness: between passes nothing is there to dim them, so they would be too bright.
"""

from .polled import Polled


class Resting(Polled):
    resting = False  # between passes

    def begin(self) -> None:
        self.stale = True  # while the driver had the wires, it may have changed them
        super().begin()

    def one_pass(self) -> None:
        self.resting = False
        self.gate.shut()
        super().one_pass()
        self.resting = True
        self.rest()

    def load(self) -> None:
        super().load()
        self.rest()

    def dim(self) -> None:
        super().dim()
        self.rest()

    def halt(self) -> None:
        self.resting = False
        super().halt()

    def rest(self) -> None:
        port = self.port
        if not self.resting:
            return
        if self.brightness != 1:
            self.darken()
            return
        port.send(port.shown)  # it has only the steady channels
        if port.oe:
            port.oe(False)
