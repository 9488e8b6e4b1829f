"""A matrix of LEDs on a chain: one channel for each, or multiplexed by rows."""

from .chain import Chain, circuit_of
from .checks import check_choice, check_count, check_index
from .layout import Layout, check_channels, check_order, checked, in_lines
from .meter import Meter, set_bits
from .scan import Scan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any  # for what stands in for the firmware's pins

    from .board import Board
    from .layout import PixelMap

_FIRST_ROW_GPIO = 8
_MOST_MAPPED_ROWS = 1024  # so that a slip in a map cannot ask for millions of wires


class Panel:
    """Simulated LEDs as pixels, with (0, 0) at the top left.

    chain: the Chain that drives them.
    width, height: the panel's size.
    rows: what switches the rows: "pins", "decoder" or "channels". None gives each LED a channel.
    active_high: False if a low level turns a row on.
    channels: the channel of each LED or, with `rows`, of each column.
    row_channels: with rows="channels", the channel of each row.
    switch_us: how many microseconds a row stays on after it is turned off.
    order: for a colour panel, a letter for each of a pixel's channels, such as "RGB".
    pixel_map: for any other wiring, a function of x and y that gives (row, channel, ...) or None.
    """

    def __init__(
        self,
        chain: Chain,
        width: int,
        height: int,
        rows: "str | None" = None,
        *,
        active_high: bool = True,
        channels: "Iterable[int] | None" = None,
        row_channels: "Iterable[int] | None" = None,
        switch_us: float = 0,
        order: "str | None" = None,
        pixel_map: "PixelMap | None" = None,
    ) -> None:
        if not isinstance(chain, Chain):
            raise TypeError("%r is not a Chain: make one with Chain()" % (chain,))
        self.width = width = check_count("width", width)
        self.height = height = check_count("height", height)
        check_choice("rows", rows, (None, "pins", "decoder", "channels"))
        if row_channels is not None and rows != "channels":
            raise ValueError('row_channels is only for rows="channels": add that or leave it out')
        if channels is not None and pixel_map is not None:
            raise ValueError("channels and pixel_map both place the LEDs: give only one")
        if not switch_us >= 0:
            raise ValueError("switch_us=%r is negative: give 0 or more" % (switch_us,))
        circuit = circuit_of(chain)
        if rows and circuit.scan:
            raise ValueError("this chain has a multiplexed panel already: make another Chain")

        order = None if order is None else check_order(order)
        per_pixel = len(order) if order else 1
        first, end = circuit.first_sink, circuit.sinks_end
        if pixel_map is None:
            count = per_pixel * (width if rows else width * height)
            columns = check_channels("channels", channels, first, count, first, end)
            place = in_lines(columns, width, per_pixel, bool(rows))
        else:
            place = checked(pixel_map, circuit, per_pixel, _MOST_MAPPED_ROWS if rows else 1)
        self._chain = chain
        self._layout = layout = Layout(circuit, width, height, order, place)
        self._meter = Meter(chain.clock, layout.size)
        self._scan = None
        if rows:
            switches = self._row_channels(row_channels, pixel_map) if rows == "channels" else []
            active, switch_ns = 1 if active_high else 0, round(float(switch_us) * 1000)
            self._scan = Scan(circuit, layout, self._meter, rows, switches, active, switch_ns)
            circuit.scan = self._scan
        self.row_wires = self._scan.wires if self._scan else []
        update = self._scan.update if self._scan else lambda: self._meter.set(circuit.meter.mask)
        circuit.watchers.append(update)
        update()

    def row_pins(self, board: "Board | None" = None) -> "list[Any]":
        """Connect row_wires to GPIO 8, 9, ... and return those pins."""
        board = board or self._chain.board
        for at, wire in enumerate(self.row_wires):
            board.connect(_FIRST_ROW_GPIO + at, wire)
        return [board.pin(_FIRST_ROW_GPIO + at) for at in range(len(self.row_wires))]

    def lit(self) -> "list[tuple[int, int]] | list[tuple[int, int, str]]":
        """The LEDs that give light right now, sorted: as (x, y), or in colour as (x, y, "R")."""
        layout = self._layout
        lit = set(set_bits(self._meter.mask, layout.size))
        found = [
            (x, y, color)
            for x in range(self.width)
            for y in range(self.height)
            for bit, color in zip(layout.bits[y][x], layout.order or " ")
            if bit in lit
        ]
        return sorted(found) if layout.order else [(x, y) for x, y, _ in found]

    def reset_meter(self) -> None:
        """Start lit_ns() from zero."""
        self._meter.reset()

    def lit_ns(self) -> "list[list[int]] | list[list[tuple[int, ...]]]":
        """How long each pixel was lit since the panel was made or reset_meter(), as [y][x]."""
        return self._layout.grid(self._meter.totals())

    def shares(self, seconds: float) -> "list[list[float]] | list[list[tuple[float, ...]]]":
        """Reset the meter, sleep, and give each pixel's share of lit time, as [y][x]."""
        return self._layout.grid(self._meter.shares(seconds))

    def break_led(
        self, x: int, y: int, fault: "str | None" = "open", *, color: "str | None" = None
    ) -> None:
        """Give a pixel a fault, or mend it with None. `color` picks one of its LEDs."""
        x, y = check_index("column", x, self.width), check_index("row", y, self.height)
        bits, order = self._layout.bits[y][x], self._layout.order
        if not bits:
            raise ValueError("pixel_map has no LED at (%d, %d): choose another pixel" % (x, y))
        if color is not None:
            if not order:
                raise ValueError("this panel has no colours: give it an order, or leave color out")
            letter = color.upper() if isinstance(color, str) else color
            check_choice("color", letter, tuple(order))
            bits = [bits[order.index(letter)]]
        for bit in bits:
            if self._scan:
                self._scan.faults.set(bit, fault)
                self._scan.update()
            else:
                self._chain.break_led(bit, fault)

    def _row_channels(self, given: "Iterable[int] | None", mapped: object) -> "list[int]":
        """Unless given, they are the source register's, or else those after the columns."""
        circuit, layout = circuit_of(self._chain), self._layout
        columns = set_bits(layout.columns, circuit.stages)
        if circuit.stages > 16 * self._chain.chips:
            default = 0 if circuit.first_sink else circuit.sinks_end
        else:
            default = columns[-1] + 1 if mapped and columns else len(columns)
        channels = check_channels("row_channels", given, default, layout.rows, 0, circuit.stages)
        if len(set(columns + channels)) != len(columns) + len(channels):
            raise ValueError("a channel is used twice: give each LED, column or row its own")
        return channels


# The recorders and the views need these. As members they would be public.


def chain_of(panel: Panel) -> Chain:
    return panel._chain


def layout_of(panel: Panel) -> Layout:
    return panel._layout


def meter_of(panel: Panel) -> Meter:
    return panel._meter
