"""What the two fake boards share: GPIOs on wires, the cost of a write, and fake modules."""

from .checks import check_choice, check_index
from .wire import Wire

if False:
    from collections.abc import Callable
    from typing import Any

WRITE_NS = 200
_GPIOS = 64


class Namespace:
    """A fake module, or a group of constants."""

    def __init__(self, **members: "Any") -> None:
        for name in members:
            setattr(self, name, members[name])


class Gpio:
    """A pad. It has one function at a time: plain GPIO, or the peripheral that owns it."""

    def __init__(self, number: int, wire: Wire) -> None:
        self.number = number
        self.wire = wire
        self.weak = False  # behind a series resistor
        self.owner: Any = None
        self.output = False
        self.value = 0
        self.pull: int | None = None
        self.driven: int | None = None

    def configure(self, output: bool) -> None:
        """Make it plain GPIO."""
        self.output = output
        self.give(None, self.value if output else None)

    def set(self, level: "Any") -> None:
        self.value = 1 if level else 0
        if self.output and self.owner is None:
            self.drive(self.value)

    def get(self) -> int:
        wire = self.wire
        if self.pull is None or wire._strong or wire._weak or wire._pull is not None:
            return wire.level
        return self.pull

    def give(self, owner: "Any", level: "int | None") -> None:
        for party in (self.owner, owner):
            if hasattr(party, "mark_cut"):
                party.mark_cut()
        self.owner = owner
        self.drive(level)

    def drive(self, level: "int | None") -> None:
        self.driven = level
        self.wire.drive(self, level, weak=self.weak)


class Board:
    _new_pin: "Callable[[Gpio], Any]"

    def __init__(self, chain: "Any", wiring: "dict[str, int] | None") -> None:
        self.on_write: Callable[[], None] | None = None
        self._chain = chain
        self._clock = chain.clock
        self._modules: dict[str, Any] = {}
        self._gpios: dict[int, Gpio] = {}
        self._pins: dict[int, Any] = {}
        self._wiring = {"clk": 2, "sdi": 3, "sdo": 4, "le": 5, "oe": 6}
        for name in wiring or ():
            check_choice("wire", name, tuple(self._wiring))
        self._wiring.update(wiring or {})
        if chain._oe_grounded:
            del self._wiring["oe"]
        for name, number in self._wiring.items():
            self.connect(number, getattr(chain, name))

    def connect(self, gpio: int, wire: Wire) -> None:
        """Join a GPIO to a wire. As a second clock, it puts the first behind a resistor."""
        if not isinstance(wire, Wire):
            raise TypeError("%r is not a wire: give one such as chain.clk" % (wire,))
        pad = self._gpio(gpio)
        if pad.wire is wire:
            return
        if pad.wire.name:
            raise ValueError("GPIO %d is on %s already: choose another" % (gpio, pad.wire.name))
        first = self._gpios.get(self._wiring["clk"])
        if first and first.wire is wire:
            first.weak = True
            first.drive(first.driven)
        pad.wire = wire
        pad.drive(pad.driven)

    def import_module(self, name: str) -> "Any":
        """One of this board's fake modules."""
        if name not in self._modules:
            raise ImportError("no module named '%s'" % name)
        return self._modules[name]

    def pin(self, gpio: int) -> "Any":
        """The platform's natural pin."""
        pad = self._gpio(gpio)
        if gpio not in self._pins:
            self._pins[gpio] = self._new_pin(pad)
        return self._pins[gpio]

    def pins(self) -> "dict[str, Any]":
        """clk, sdi, le, oe and sdo, to pass to the driver."""
        pins = {"oe": None}
        for name, number in self._wiring.items():
            pins[name] = self.pin(number)
        return pins

    def _gpio(self, number: int) -> Gpio:
        check_index("GPIO", number, _GPIOS)
        if number not in self._gpios:
            self._gpios[number] = Gpio(number, Wire("", None, self._chain._report))
        return self._gpios[number]

    def _add_module(self, name: str, **members: "Any") -> "Any":
        self._modules[name] = Namespace(**members)
        return self._modules[name]

    def _bind(self, kind: type, **constants: "Any") -> "Any":
        """A subclass that knows this board, so that it is called just as the real class is."""
        constants["_board"] = self
        return type(kind.__name__, (kind,), constants)

    def _before_write(self) -> None:
        clock = self._clock
        if clock._soft:
            clock._run_soft()
        if self.on_write:
            self.on_write()
        clock._run(clock.ns + WRITE_NS)

    def _before_read(self) -> int:
        """Reading takes time too, so that a busy-wait ends. Returns the time."""
        self._clock.advance(WRITE_NS)
        return self._clock.ns
