"""One pad of a microcontroller."""

from .pwm import Generator
from .wire import Wire, floats


class Gpio:
    """It has one function at a time: plain GPIO, or the peripheral that owns it."""

    def __init__(self, number: int, wire: Wire) -> None:
        self.number = number
        self.wire = wire
        self.weak = False  # behind a series resistor
        self.owner: object = None
        self.output = False
        self.value = 0
        self.pull: int | None = None
        self.driven: int | None = None

    def configure(self, output: bool) -> None:
        """Make it plain GPIO."""
        self.output = output
        self.give(None, self.value if output else None)

    def set(self, level: object) -> None:
        self.value = 1 if level else 0
        if self.output and self.owner is None:
            self.drive(self.value)

    def get(self) -> int:
        if self.pull is not None and floats(self.wire):
            return self.pull
        return self.wire.level

    def give(self, owner: object, level: "int | None") -> None:
        for party in (self.owner, owner):
            if isinstance(party, Generator):
                party.mark_cut()
        self.owner = owner
        self.drive(level)

    def drive(self, level: "int | None") -> None:
        self.driven = level
        self.wire.drive(self, level, weak=self.weak)
