"""How the rows of a multiplexed display are switched. Each kind loads when it is first named."""

from ..checks import const, whole

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex, TypeVar

    from ..ports.interface import Output, Pin, Port, Runtime
    from .channels import RowChannels as RowChannels
    from .codes import RowCodes as RowCodes
    from .decoder import RowDecoder as RowDecoder
    from .pins import RowPins as RowPins

    Item = TypeVar("Item")
else:

    def __getattr__(name: str) -> type:
        if name == "RowPins":
            from .pins import RowPins as kind
        elif name == "RowDecoder":
            from .decoder import RowDecoder as kind
        elif name == "RowCodes":
            from .codes import RowCodes as kind
        elif name == "RowChannels":
            from .channels import RowChannels as kind
        else:
            raise AttributeError("module 'stp16.rows' has no attribute %r" % name)
        return kind


__all__ = ("RowChannels", "RowCodes", "RowDecoder", "RowPins")
_MOST_ROWS = const(1024)  # far more than a scan can light


class Rows:
    """What rows= takes."""

    def __init__(self, count: "int | None", settle_us: "SupportsIndex") -> None:
        self._count = count
        self._settle_us = whole("settle_us", settle_us, 0, 2000)

    def _describe(self, selector: "Selector", channels: int) -> None:
        """Fill in a new selector, for a chain of so many channels."""
        raise NotImplementedError


def listed(name: str, items: "Iterable[Item]") -> "list[Item]":
    """The user's pins, codes or channels."""
    try:
        found = [item for _, item in zip(range(_MOST_ROWS + 1), items)]
    except TypeError:
        raise TypeError("%s=%r is not a list: give one such as [a, b, c]" % (name, items)) from None
    if not found:
        raise ValueError("%s is empty: give at least one" % name)
    if len(found) > _MOST_ROWS:
        raise ValueError("%s is too long: give at most %d" % (name, _MOST_ROWS))
    return found


def row_count(rows: "Rows | None") -> "int | None":
    """How many rows were given. None for a decoder, which has as many as the display uses."""
    if rows is None:
        return 1
    if isinstance(rows, Rows):
        return rows._count
    raise TypeError("rows= takes a RowPins, RowDecoder, RowCodes or RowChannels: wrap yours in one")


class Selector:
    """A display's rows, as the engines and detection use them. Switch them only in the dark."""

    def __init__(self, rows: "Rows | None", count: int, channels: int) -> None:
        """`count` rows on a chain of so many `channels`. None is a direct display's one row."""
        given = row_count(rows)
        if given not in (None, count):
            raise ValueError(
                "%s row(s) given, but the display has %d: give one for each" % (given, count)
            )
        self.count = count
        self.settle_us = rows._settle_us if rows else 0
        self.decoded = False  # if so, oe= may be the decoder's enable
        self.stay_off = True  # no row is on between scans, whatever the driver shows
        self.channels: list[int] = []
        self.pins: list[Pin] = []
        # These are lists and not masks, since 31 row pins would need long integers.
        self.rest: list[bool] = []  # each pin's level between scans
        self.flips: list[list[int]] = [[]] * count  # for each row, the pins that leave their rest
        self.outputs: list[Output] = []
        self._writes: list[list[tuple[Output, bool]]] = [[]] * count
        if rows:
            rows._describe(self, channels)

    def levels(self, row: int) -> "list[bool]":
        """Each pin's level while this row is selected."""
        return [level != (n in self.flips[row]) for n, level in enumerate(self.rest)]

    def switch(self, row: int) -> "list[tuple[int, bool]]":
        """Which pins take which levels to reach this row. The row before goes to rest first."""
        rest, flips = self.rest, self.flips[row]
        resting = [(n, rest[n]) for n in self.flips[row - 1] if n not in flips]
        return resting + [(n, not rest[n]) for n in flips]

    def claim(self, runtime: "Runtime") -> None:
        """Check the pins and reserve them. None moves."""
        runtime.claim(self.pins)

    def attach(self, port: "Port") -> None:
        """Make the pins outputs, at rest."""
        self.outputs = [port.output(pin, level) for pin, level in zip(self.pins, self.rest)]
        most = 0
        for row in range(self.count):
            writes = [(self.outputs[n], level) for n, level in self.switch(row)]
            self._writes[row] = writes
            most = max(most, len(writes))
        # Rows are equally bright only if switching takes equally long.
        for writes in self._writes:
            writes += writes[-1:] * (most - len(writes))

    def release(self, runtime: "Runtime") -> None:
        runtime.release(self.pins)

    def select(self, row: int) -> None:
        """Go to a row from the one before it, from itself or from rest. It allocates nothing."""
        for output, level in self._writes[row]:
            output(level)

    def deselect(self) -> None:
        """Go to rest from anywhere."""
        outputs = self.outputs
        for index in range(len(outputs)):
            outputs[index](self.rest[index])
