"""The ways in which the rows of a multiplexed display are switched."""

from .channels import channel_list
from .checks import integer, whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex, TypeVar

    from .ports.interface import Output, Pin, Port

    Item = TypeVar("Item")


class Rows:
    """What rows= takes."""

    def __init__(self, settle_us: "SupportsIndex") -> None:
        self._settle_us = whole("settle_us", settle_us, 0, 2000)


class RowCodes(Rows):
    """Bit n of codes[row] is the level of pins[n]. `off` is the code that selects no row."""

    def __init__(
        self,
        pins: "Iterable[Pin]",
        codes: "Iterable[SupportsIndex]",
        *,
        off: "SupportsIndex | None" = None,
        settle_us: "SupportsIndex" = 5,
    ) -> None:
        super().__init__(settle_us)
        self._pins = _listed("pins", pins)
        self._codes = [self._code("code", code) for code in _listed("codes", codes)]
        self._off = None if off is None else self._code("off", off)
        for row, code in enumerate(self._codes):
            if code == self._off or code in self._codes[:row]:
                raise ValueError(
                    "code %d of row %d is also %s: give each row its own"
                    % (code, row, "off=" if code == self._off else "an earlier row's")
                )

    def __repr__(self) -> str:
        return "<Rows on %r>" % (self._pins,)

    def _code(self, name: str, value: "SupportsIndex") -> int:
        code = integer(value)
        if code is None:
            raise TypeError("%s %r is not a whole number: give a bit for each pin" % (name, value))
        if code >> len(self._pins):
            raise ValueError(
                "%s %d does not fit %d pin(s): bit n is the level of pins[n]"
                % (name, code, len(self._pins))
            )
        return code


class RowPins(RowCodes):
    """One pin for each row, top row first."""

    def __init__(
        self, pins: "Iterable[Pin]", active_high: bool = True, *, settle_us: "SupportsIndex" = 5
    ) -> None:
        pins = _listed("pins", pins)
        off = 0 if active_high else (1 << len(pins)) - 1
        codes = [off ^ 1 << row for row in range(len(pins))]
        super().__init__(pins, codes, off=off, settle_us=settle_us)


class RowDecoder(RowCodes):
    """A binary decoder such as the 74HC138 or 74HC154. Its lowest address pin comes first."""

    def __init__(self, address_pins: "Iterable[Pin]", *, settle_us: "SupportsIndex" = 5) -> None:
        # A Selector adds the other codes, since a display need not use them all.
        super().__init__(_listed("address_pins", address_pins), [0], settle_us=settle_us)


class RowChannels(Rows):
    """One channel of the chain for each row: spare outputs, or those of a source register."""

    def __init__(
        self, channels: "Iterable[SupportsIndex]", *, settle_us: "SupportsIndex" = 5
    ) -> None:
        super().__init__(settle_us)
        self._channels = _listed("channels", channels)

    def __repr__(self) -> str:
        return "<Rows on channels %r>" % (self._channels,)


def _listed(name: str, items: "Iterable[Item]") -> "list[Item]":
    try:
        listed = list(items)
    except TypeError:
        raise TypeError("%s=%r is not a list: give one such as [a, b, c]" % (name, items)) from None
    if not listed:
        raise ValueError("%s is empty: give at least one" % name)
    return listed


def row_count(rows: "Rows | None") -> "int | None":
    """How many rows were given. None for a decoder, which has as many as the display uses."""
    if isinstance(rows, RowChannels):
        return len(rows._channels)
    if isinstance(rows, RowCodes):
        return None if isinstance(rows, RowDecoder) else len(rows._codes)
    if rows is not None:
        raise TypeError(
            "rows= takes a RowPins, RowDecoder, RowCodes or RowChannels: wrap yours in one"
        )
    return 1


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
        self.channels = (
            channel_list(rows._channels, channels) if isinstance(rows, RowChannels) else []
        )
        self.pins: list[Pin] = []
        self.codes = [0] * count  # bit n is the level of pins[n]
        self.rest = 0  # the code between scans
        self.stay_off = not rows  # whether no row is on then, whatever the driver shows
        if isinstance(rows, RowCodes):
            self.pins = rows._pins
            self.codes = rows._codes if given else list(range(count))
            self.stay_off = rows._off is not None
            self.rest = self.codes[0] if rows._off is None else rows._off
            if self.codes[-1] >> len(self.pins):
                raise ValueError(
                    "%d address pin(s) cannot select %d rows: add pins" % (len(self.pins), count)
                )
        self._outputs: list[Output] = []
        self._writes = [self._writes_for(row) for row in range(count)]
        most = max(len(writes) for writes in self._writes)
        for writes in self._writes:  # rows are equally bright only if switching takes equally long
            writes += writes[-1:] * (most - len(writes))

    def claim(self, port: "Port") -> None:
        """Check the pins and reserve them. None moves."""
        named = {}
        used = dict(port.pins)
        for index, pin in enumerate(self.pins):
            name = "row pin %d" % index
            port.check_pin(name, pin, used)
            named[name] = used[name] = pin
        port.claim(named)

    def attach(self, port: "Port") -> None:
        """Make the pins outputs, at rest."""
        self._outputs = [
            port.output(pin, self.rest >> n & 1 == 1) for n, pin in enumerate(self.pins)
        ]

    def release(self, port: "Port") -> None:
        for pin in self.pins:
            port.release(pin)

    def select(self, row: int) -> None:
        """Go to a row from the one before it, from itself or from rest. It allocates nothing."""
        outputs = self._outputs
        for index, level in self._writes[row]:
            outputs[index](level)

    def deselect(self) -> None:
        """Go to rest from anywhere."""
        outputs = self._outputs
        for index in range(len(outputs)):
            outputs[index](self.rest >> index & 1 == 1)

    def _writes_for(self, row: int) -> "list[tuple[int, bool]]":
        """(pin's index, level) for each pin that may change, those that go to rest first."""
        code = self.codes[row]
        active = code ^ self.rest
        ending = (self.codes[row - 1] ^ self.rest) & ~active
        return [
            (n, code >> n & 1 == 1)
            for changing in (ending, active)
            for n in range(len(self.pins))
            if changing >> n & 1
        ]
