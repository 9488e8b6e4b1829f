"""The row switches of a multiplexed panel, and the light that they let its LEDs give."""

from .clock import events_of
from .leds import Faults
from .meter import count_bits
from .wire import Wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .circuit import Circuit
    from .layout import Layout
    from .meter import Meter


class Scan:
    def __init__(
        self,
        circuit: "Circuit",
        layout: "Layout",
        meter: "Meter",
        kind: str,  # "pins", "decoder" or "channels"
        row_channels: "list[int]",
        active: int,
        switch_ns: int,
    ) -> None:
        self._circuit = circuit
        self._layout = layout
        self._meter = meter
        self._kind = kind
        self._row_channels = row_channels
        self._row_mask = sum(1 << channel for channel in row_channels)
        self._active = active
        self._switch_ns = switch_ns
        self._selected: list[int] = []  # the rows that are told to be on
        self._lingering: dict[int, int] = {}  # row: when its slow switch will be off
        self._row_inputs = -1
        self._latched_rows = self._conducting = 0
        self.faults = Faults()

        lines = layout.rows if kind == "pins" else 0
        while kind == "decoder" and 1 << lines < max(layout.rows, 2):
            lines += 1
        pull = 1 - active if kind == "pins" else 0
        self.wires = [Wire("row wire %d" % n, pull, circuit.report) for n in range(lines)]
        for wire in self.wires:
            wire.watch(self._on_wire)
        self._read_wires()

    def update(self) -> None:
        circuit, columns = self._circuit, self._layout.columns
        conducting = circuit.sinking & columns
        if self._row_channels:
            self._read_channels(conducting)
        self._conducting = conducting
        if circuit.powered():
            driven, powered = self._spread(circuit.meter.mask & columns)
            self._meter.set(self.faults.light(driven, powered))
        else:
            self._meter.set(0)

    def column_faults(self) -> "tuple[int, int]":
        """The columns that get no current and those that see a short, by the rows that are on."""
        faults, columns = self.faults, self._layout.columns
        fed = shorted = grounded = 0
        for row in self._rows_on():
            shift = row * self._circuit.stages
            fed |= (self._layout.leds & ~faults.open) >> shift
            shorted |= faults.shorted >> shift
            grounded |= faults.grounded >> shift
        return columns & (~fed | grounded), columns & shorted

    def load(self, channels: int) -> int:
        """How many LEDs draw current while these channels conduct."""
        columns = self._layout.columns
        driven, powered = self._spread(channels & columns)
        outside_the_panel = channels & ~columns & ~self._row_mask
        return count_bits(self.faults.conducting(driven) & powered) + count_bits(outside_the_panel)

    def _spread(self, channels: int) -> "tuple[int, int]":
        """In the rows that are on: the LEDs on these columns, and all the LEDs."""
        layout, stages = self._layout, self._circuit.stages
        driven = powered = 0
        for row in self._rows_on():
            driven |= channels << row * stages
            powered |= layout.columns << row * stages
        return driven, powered & layout.leds

    def _rows_on(self) -> "list[int]":
        if not self._switch_ns:
            return self._selected
        now = self._circuit.clock.ns
        return self._selected + [row for row, until in self._lingering.items() if until > now]

    def _on_wire(self, level: int) -> None:
        if self._conducting:
            self._circuit.report("a row wire changed while a column conducted")
        self._read_wires()
        self.update()

    def _read_wires(self) -> None:
        if self._kind == "pins":
            self._select([row for row, wire in enumerate(self.wires) if wire.level == self._active])
        elif self._kind == "decoder":
            address = sum(wire.level << at for at, wire in enumerate(self.wires))
            self._select([address] if address < self._layout.rows else [])

    def _read_channels(self, conducting: int) -> None:
        circuit = self._circuit
        latched = circuit.latch.bits & self._row_mask
        if latched != self._latched_rows and conducting and self._conducting:
            circuit.report("a row channel changed while a column conducted")
        self._latched_rows = latched
        inputs = latched & ~circuit.sinks | circuit.sinking & self._row_mask
        if inputs != self._row_inputs:
            self._row_inputs = inputs
            rows = enumerate(self._row_channels)
            self._select([row for row, channel in rows if inputs >> channel & 1 == self._active])

    def _select(self, rows: "list[int]") -> None:
        clock = self._circuit.clock
        if self._switch_ns:
            for row in self._selected:
                if row not in rows:
                    self._lingering[row] = clock.ns + self._switch_ns
                    events_of(clock).at(self._lingering[row], self.update)
        self._selected = rows
