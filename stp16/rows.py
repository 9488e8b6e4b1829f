"""The ways in which the rows of a multiplexed display are switched."""

from .channels import channel_list
from .checks import integer, is_bool, whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex, TypeVar

    from .ports.interface import Output, Pin, Port, Runtime

    Item = TypeVar("Item")


class Rows:
    """What rows= takes."""

    def __init__(self, settle_us: "SupportsIndex") -> None:
        self._settle_us = whole("settle_us", settle_us, 0, 2000)


class _OnPins(Rows):
    """The pins have a level each at rest, and every row flips some of them.

    These are lists and not masks, since 31 row pins would need long integers.
    """

    def __init__(self, pins: "list[Pin]", rest: "list[bool]", settle_us: "SupportsIndex") -> None:
        super().__init__(settle_us)
        self._pins = pins
        self._rest = rest

    def _flips(self, row: int) -> "list[int]":
        """The places, among the pins, of those that leave their rest for this row."""
        raise NotImplementedError


class RowPins(_OnPins):
    """One pin for each row, top row first."""

    def __init__(
        self, pins: "Iterable[Pin]", active_high: bool = True, *, settle_us: "SupportsIndex" = 5
    ) -> None:
        pins = _listed("pins", pins)
        super().__init__(pins, [not active_high] * len(pins), settle_us)

    def __repr__(self) -> str:
        return "<RowPins %r, active %s>" % (self._pins, "low" if self._rest[0] else "high")

    def _flips(self, row: int) -> "list[int]":
        return [row]


class RowDecoder(_OnPins):
    """A binary decoder such as the 74HC138 or 74HC154. Its lowest address pin comes first."""

    def __init__(self, address_pins: "Iterable[Pin]", *, settle_us: "SupportsIndex" = 5) -> None:
        pins = _listed("address_pins", address_pins)
        super().__init__(pins, [False] * len(pins), settle_us)

    def __repr__(self) -> str:
        return "<RowDecoder %r>" % (self._pins,)

    def _flips(self, row: int) -> "list[int]":
        return [n for n in range(len(self._pins)) if row >> n & 1]


class RowCodes(_OnPins):
    """Bit n of codes[row] is the level of pins[n]. `off` is the code that selects no row."""

    def __init__(
        self,
        pins: "Iterable[Pin]",
        codes: "Iterable[SupportsIndex]",
        *,
        off: "SupportsIndex | None" = None,
        settle_us: "SupportsIndex" = 5,
    ) -> None:
        pins = _listed("pins", pins)
        if isinstance(codes, (dict, set, str)):
            raise TypeError("codes is not a list: give each row's code in turn, as in [1, 2, 4]")
        self._codes = [_code("code", code, pins) for code in _listed("codes", codes)]
        self._off = None if off is None else _code("off", off, pins)
        owners = {self._off: "off="}
        for row, code in enumerate(self._codes):
            if code in owners:
                raise ValueError(
                    "row %d has code %d, and so has %s: give each its own"
                    % (row, code, owners[code])
                )
            owners[code] = "row %d" % row
        rest = self._codes[0] if self._off is None else self._off
        super().__init__(pins, [rest >> n & 1 == 1 for n in range(len(pins))], settle_us)

    def __repr__(self) -> str:
        return "<RowCodes %r, codes %r, off=%r>" % (self._pins, self._codes, self._off)

    def _flips(self, row: int) -> "list[int]":
        return [n for n, level in enumerate(self._rest) if self._codes[row] >> n & 1 != level]


class RowChannels(Rows):
    """One channel of the chain for each row: spare outputs, or those of a source register."""

    def __init__(
        self, channels: "Iterable[SupportsIndex]", *, settle_us: "SupportsIndex" = 5
    ) -> None:
        super().__init__(settle_us)
        self._channels = _listed("channels", channels)

    def __repr__(self) -> str:
        return "<RowChannels %r>" % (self._channels,)


def _listed(name: str, items: "Iterable[Item]") -> "list[Item]":
    try:
        listed = list(items)
    except TypeError:
        raise TypeError("%s=%r is not a list: give one such as [a, b, c]" % (name, items)) from None
    if not listed:
        raise ValueError("%s is empty: give at least one" % name)
    return listed


def _code(name: str, value: "SupportsIndex", pins: "list[Pin]") -> int:
    code = None if is_bool(value) else integer(value)
    if code is None:
        raise TypeError("%s %r is not a whole number: give one such as 0b101" % (name, value))
    if code >> len(pins):
        raise ValueError(
            "%s %d does not fit %d pin(s): use 0 to %d, where bit n is the level of pins[n]"
            % (name, code, len(pins), (1 << len(pins)) - 1)
        )
    return code


def row_count(rows: "Rows | None") -> "int | None":
    """How many rows were given. None for a decoder, which has as many as the display uses."""
    if rows is None:
        return 1
    if isinstance(rows, RowPins):
        return len(rows._pins)
    if isinstance(rows, RowCodes):
        return len(rows._codes)
    if isinstance(rows, RowChannels):
        return len(rows._channels)
    if isinstance(rows, RowDecoder):
        return None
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
        if isinstance(rows, RowDecoder) and count - 1 >> len(rows._pins):
            raise ValueError(
                "%d address pin(s) cannot select %d rows: add pins" % (len(rows._pins), count)
            )
        self.count = count
        self.settle_us = rows._settle_us if rows else 0
        self.channels = (
            channel_list(rows._channels, channels) if isinstance(rows, RowChannels) else []
        )
        self.decoded = isinstance(rows, (RowDecoder, RowCodes))  # oe= may be the decoder's enable
        # Whether no row is on between scans, whatever the driver shows.
        self.stay_off = (
            not rows
            or isinstance(rows, RowPins)
            or (isinstance(rows, RowCodes) and rows._off is not None)
        )
        self.pins: list[Pin] = []
        self.rest: list[bool] = []  # each pin's level between scans
        self._flips: list[list[int]] = [[]] * count
        if isinstance(rows, _OnPins):
            self.pins, self.rest = rows._pins, rows._rest
            self._flips = [rows._flips(row) for row in range(count)]
        self._outputs: list[Output] = []
        self._writes: list[list[tuple[Output, bool]]] = [[]] * count

    def levels(self, row: int) -> "list[bool]":
        """Each pin's level while this row is selected."""
        return [level != (n in self._flips[row]) for n, level in enumerate(self.rest)]

    def claim(self, runtime: "Runtime") -> None:
        """Check the pins and reserve them. None moves."""
        runtime.claim(self.pins)

    def attach(self, port: "Port") -> None:
        """Make the pins outputs, at rest."""
        self._outputs = [port.output(pin, level) for pin, level in zip(self.pins, self.rest)]
        writes = [self._writes_for(row) for row in range(self.count)]
        most = max([len(each) for each in writes])
        # Rows are equally bright only if switching takes equally long.
        self._writes = [each + each[-1:] * (most - len(each)) for each in writes]

    def release(self, runtime: "Runtime") -> None:
        runtime.release(self.pins)

    def select(self, row: int) -> None:
        """Go to a row from the one before it, from itself or from rest. It allocates nothing."""
        for output, level in self._writes[row]:
            output(level)

    def deselect(self) -> None:
        """Go to rest from anywhere."""
        outputs = self._outputs
        for index in range(len(outputs)):
            outputs[index](self.rest[index])

    def _writes_for(self, row: int) -> "list[tuple[Output, bool]]":
        """(output, level) for each pin that may change, those that go to rest first."""
        flips, outputs, rest = self._flips[row], self._outputs, self.rest
        ending = [(outputs[n], rest[n]) for n in self._flips[row - 1] if n not in flips]
        return ending + [(outputs[n], not rest[n]) for n in flips]
