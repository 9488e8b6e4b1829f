"""Polled passes in a helper process, which a busy program cannot hold up."""

from . import Scan
from .polled import Polled


class ProcessEngine(Polled):
    name = "process"
    begun = False

    def __init__(self, scan: Scan) -> None:
        self.helper = scan.runtime.helper()
        super().__init__(scan)
        self.switches = [
            [(id(self.rows.pins[n]), level) for n, level in self.rows.switch(row)]
            for row in range(self.rows.count)
        ]

    def begin(self) -> None:
        super().begin()
        self.helper.oversee(self.darken)
        self.begun = True
        self.post()

    def load(self) -> None:
        super().load()
        self.swap_in_picture()
        self.post()

    def dim(self) -> None:
        super().dim()
        self.post()

    def halt(self) -> None:
        self.begun = False
        self.helper.stop()
        self.darken()

    def post(self) -> None:
        """The helper times a whole pulse, where a gate's wait leaves out the time of its writes."""
        if not self.begun:
            return
        writes_us = self.pulse_us - 1
        steps = [
            ([] if row is None else self.switches[row], bytes(frame), dark, lit and lit + writes_us)
            for row, frame, dark, lit in self.steps
        ]
        self.helper.scan(steps, self.rows.settle_us)
