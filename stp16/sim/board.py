"""What the two fake boards share: GPIOs on wires, the cost of a write, and fake modules."""

from .chain import Chain, circuit_of
from .checks import check_choice, check_index
from .clock import events_of
from .gpio import Gpio
from .wire import Wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any  # for what stands in for the firmware's modules and pins

WRITE_NS = 200
_GPIOS = 64


class Board:
    """What a test sees of a board."""

    def __init__(self, mcu: "Mcu") -> None:
        self.on_write: Callable[[], None] | None = None
        self._mcu = mcu

    def connect(self, gpio: int, wire: Wire) -> None:
        """Join a GPIO to a wire. As a second clock, it puts the first behind a resistor."""
        if not isinstance(wire, Wire):
            raise TypeError("%r is not a wire: give one such as chain.clk" % (wire,))
        self._mcu.connect(gpio, wire)

    def import_module(self, name: str) -> "Any":
        """One of this board's fake modules."""
        if name not in self._mcu.modules:
            raise ImportError("no module named '%s'" % name)
        return self._mcu.modules[name]

    def pin(self, gpio: int) -> "Any":
        """The platform's natural pin."""
        return self._mcu.pin(gpio)

    def pins(self) -> "dict[str, Any]":
        """clk, sdi, le, oe and sdo, to pass to the driver."""
        pins = {"oe": None}
        for name, number in self._mcu.wiring.items():
            pins[name] = self.pin(number)
        return pins


class Namespace:
    """A fake module, or a group of constants."""

    def __init__(self, **members: object) -> None:
        for name in members:
            setattr(self, name, members[name])


class Mcu:
    """What the fake modules' classes see of a board. Each platform has a subclass."""

    def __init__(self, board: Board, chain: Chain, wiring: "dict[str, int] | None") -> None:
        if not isinstance(chain, Chain):
            raise TypeError("%r is not a Chain: make one with Chain()" % (chain,))
        self.board = board
        self.chain = chain
        self.clock = chain.clock
        self.events = events_of(chain.clock)
        self.report = circuit_of(chain).report
        self.modules: dict[str, Namespace] = {}
        self._gpios: dict[int, Gpio] = {}
        self._pins: dict[int, object] = {}
        self.wiring = {"clk": 2, "sdi": 3, "sdo": 4, "le": 5, "oe": 6}
        for name, number in (wiring or {}).items():
            check_choice("wire", name, tuple(self.wiring))
            self.wiring[name] = check_index("GPIO", number, _GPIOS)
        if circuit_of(chain).oe_grounded:
            del self.wiring["oe"]
        for name, number in self.wiring.items():
            self.connect(number, getattr(chain, name))

    def new_pin(self, gpio: Gpio) -> object:
        raise NotImplementedError

    def pin(self, number: int) -> object:
        gpio = self.gpio(number)
        if gpio.number not in self._pins:
            self._pins[gpio.number] = self.new_pin(gpio)
        return self._pins[gpio.number]

    def gpio(self, number: int) -> Gpio:
        number = check_index("GPIO", number, _GPIOS)
        if number not in self._gpios:
            self._gpios[number] = Gpio(number, Wire("", None, self.report))
        return self._gpios[number]

    def connect(self, number: int, wire: Wire) -> None:
        pad = self.gpio(number)
        if pad.wire is wire:
            return
        if pad.wire.name:
            raise ValueError("GPIO %d is on %s already: choose another" % (number, pad.wire.name))
        first = self._gpios.get(self.wiring["clk"])
        if first and first.wire is wire:
            first.weak = True
            first.drive(first.driven)
        pad.wire = wire
        pad.drive(pad.driven)

    def add_module(self, name: str, **members: object) -> "Any":
        self.modules[name] = Namespace(**members)
        return self.modules[name]

    def bind(self, kind: type, **constants: object) -> "Any":
        """A subclass whose `mcu` is this one, so that it is called just as the real class is."""
        constants["mcu"] = self
        return type(kind.__name__, (kind,), constants)

    def before_write(self) -> None:
        events = self.events
        if events.soft:
            events.run_soft()
        if self.board.on_write:
            self.board.on_write()
        events.run(self.clock.ns + WRITE_NS)

    def before_read(self) -> int:
        """Reading takes time too, so that a busy-wait ends. Returns the time."""
        self.clock.advance_to(self.clock.ns + WRITE_NS)
        return self.clock.ns
