"""A matrix of LEDs on a chain: one channel for each, or multiplexed by rows."""

from .checks import check_choice, check_count, check_index
from .leds import Faults
from .meter import Meter, set_bits
from .wire import Wire

if False:
    from collections.abc import Iterable
    from typing import Any

_FIRST_ROW_GPIO = 8


class Panel:
    """In its masks, pixel (x, y) is the bit of its channel, plus y chain lengths if multiplexed."""

    def __init__(
        self,
        chain: "Any",
        width: int,
        height: int,
        rows: "str | None" = None,
        *,
        active_high: bool = True,
        channels: "Iterable[int] | None" = None,
        row_channels: "Iterable[int] | None" = None,
        switch_us: float = 0,
    ) -> None:
        check_count("width", width)
        check_count("height", height)
        check_choice("rows", rows, (None, "pins", "decoder", "channels"))
        if row_channels is not None and rows != "channels":
            raise ValueError('row_channels is only for rows="channels": add that or leave it out')
        if not switch_us >= 0:
            raise ValueError("switch_us=%r is negative: give 0 or more" % (switch_us,))
        if rows and chain._panel:
            raise ValueError("this chain has a multiplexed panel already: make another Chain")
        self.width = width
        self.height = height
        self._chain = chain
        self._rows = rows
        self._active = 1 if active_high else 0
        self._switch_ns = round(switch_us * 1000)
        stages, first = chain._stages, chain._first
        sinks_end = first + 16 * chain.chips
        count = width if rows else width * height
        columns = _channels("channels", channels, first, count, first, sinks_end)
        self._row_channels = []
        if rows == "channels":
            start = width if stages == 16 * chain.chips else 0 if first else sinks_end
            self._row_channels = _channels("row_channels", row_channels, start, height, 0, stages)
        if len(set(columns + self._row_channels)) != count + len(self._row_channels):
            raise ValueError("a channel is used twice: give each LED, column or row its own")
        self._bits = [
            [y * stages + columns[x] if rows else columns[y * width + x] for x in range(width)]
            for y in range(height)
        ]
        self._columns = sum(1 << channel for channel in columns)
        self._row_mask = sum(1 << channel for channel in self._row_channels)
        self._size = stages * height if rows else stages
        self._meter = Meter(chain.clock, self._size)
        self._faults = Faults()
        self._selected: list[int] = []  # the rows that are told to be on
        self._lingering: dict[int, int] = {}  # row: when its slow switch will be off
        self._row_inputs = -1
        self._latched_rows = self._conducting = 0

        lines = height if rows == "pins" else 0
        while rows == "decoder" and 1 << lines < max(height, 2):
            lines += 1
        pull = 1 - self._active if rows == "pins" else 0
        self.row_wires = [Wire("row wire %d" % n, pull, chain._report) for n in range(lines)]
        for wire in self.row_wires:
            wire.watch(self._on_row_wire)
        if rows:
            chain._panel = self
        chain._watchers.append(self._update)
        self._read_row_wires()
        self._update()

    def row_pins(self, board: "Any" = None) -> "list[Any]":
        """Connect row_wires to GPIO 8, 9, ... and return those pins."""
        board = board or self._chain.board
        for at, wire in enumerate(self.row_wires):
            board.connect(_FIRST_ROW_GPIO + at, wire)
        return [board.pin(_FIRST_ROW_GPIO + at) for at in range(len(self.row_wires))]

    def lit(self) -> "list[tuple[int, int]]":
        """The pixels that give light right now, as sorted (x, y)."""
        lit = set(set_bits(self._meter.mask, self._size))
        return [
            (x, y) for x in range(self.width) for y in range(self.height) if self._bits[y][x] in lit
        ]

    def reset_meter(self) -> None:
        """Start lit_ns() from zero."""
        self._meter.reset()

    def lit_ns(self) -> "list[list[int]]":
        """How long each pixel was lit since the panel was made or reset_meter(), as [y][x]."""
        return self._grid(self._meter.totals())

    def shares(self, seconds: float) -> "list[list[float]]":
        """Reset the meter, sleep, and give each pixel's share of lit time, as [y][x]."""
        return self._grid(self._meter.shares(seconds))

    def break_led(self, x: int, y: int, fault: "str | None" = "open") -> None:
        """Give a pixel a fault, or mend it with None."""
        check_index("column", x, self.width)
        check_index("row", y, self.height)
        if self._rows:
            self._faults.set(self._bits[y][x], fault)
            self._update()
        else:
            self._chain.break_led(self._bits[y][x], fault)

    def _grid(self, values: "list[Any]") -> "list[list[Any]]":
        return [[values[bit] for bit in row] for row in self._bits]

    def _on_row_wire(self, level: int) -> None:
        if self._conducting:
            self._chain._report("a row wire changed while a column conducted")
        self._read_row_wires()
        self._update()

    def _read_row_wires(self) -> None:
        wires = self.row_wires
        if self._rows == "pins":
            self._select([y for y, wire in enumerate(wires) if wire.level == self._active])
        elif self._rows == "decoder":
            address = sum(wire.level << at for at, wire in enumerate(wires))
            self._select([address] if address < self.height else [])

    def _read_row_channels(self, conducting: int) -> None:
        chain = self._chain
        latched = chain._latch.bits & self._row_mask
        if latched != self._latched_rows and conducting and self._conducting:
            chain._report("a row channel changed while a column conducted")
        self._latched_rows = latched
        inputs = latched & ~chain._sinks | chain._sinking & self._row_mask
        if inputs != self._row_inputs:
            self._row_inputs = inputs
            rows = enumerate(self._row_channels)
            self._select([y for y, channel in rows if inputs >> channel & 1 == self._active])

    def _select(self, rows: "list[int]") -> None:
        clock = self._chain.clock
        if self._switch_ns:
            for y in self._selected:
                if y not in rows:
                    self._lingering[y] = clock.ns + self._switch_ns
                    clock._at(self._lingering[y], self._update)
        self._selected = rows

    def _rows_on(self) -> "list[int]":
        if not self._switch_ns:
            return self._selected
        now = self._chain.clock.ns
        return self._selected + [y for y, until in self._lingering.items() if until > now]

    def _update(self) -> None:
        chain = self._chain
        lit = chain._meter.mask & self._columns
        if self._rows:
            conducting = chain._sinking & self._columns
            if self._row_channels:
                self._read_row_channels(conducting)
            self._conducting = conducting
            driven = powered = 0
            for y in self._rows_on() if chain._powered() else ():
                driven |= lit << y * chain._stages
                powered |= self._columns << y * chain._stages
            lit = self._faults.light(driven, powered)
        self._meter.set(lit)

    def _load(self, conducting: int) -> int:
        """How many LEDs draw current, given the channels that would with an LED of their own."""
        driven = powered = 0
        for y in self._rows_on():
            driven |= (conducting & self._columns) << y * self._chain._stages
            powered |= self._columns << y * self._chain._stages
        others = conducting & ~self._columns & ~self._row_mask
        return bin(self._faults.conducting(driven) & powered).count("1") + bin(others).count("1")

    def _column_faults(self) -> "tuple[int, int]":
        """The columns that get no current and those that see a short, by the rows that are on."""
        faults = self._faults
        fed = shorted = grounded = 0
        for y in self._rows_on():
            shift = y * self._chain._stages
            fed |= self._columns & ~(faults.open >> shift)
            shorted |= self._columns & faults.shorted >> shift
            grounded |= self._columns & faults.grounded >> shift
        return self._columns & ~fed | grounded, shorted


def _channels(
    name: str, given: "Iterable[int] | None", default: int, count: int, start: int, end: int
) -> "list[int]":
    channels = list(range(default, default + count) if given is None else given)
    if len(channels) != count:
        raise ValueError("%s has %d entries: this panel needs %d" % (name, len(channels), count))
    for channel in channels:
        if type(channel) is not int or not start <= channel < end:
            raise ValueError(
                "the panel needs channel %r, outside %d to %d: add chips or change %s"
                % (channel, start, end - 1, name)
            )
    return channels
