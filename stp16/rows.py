"""The ways in which the rows of a multiplexed matrix are switched."""

from .checks import whole

if False:
    from collections.abc import Iterable
    from typing import Any


class _Rows:
    """Rows that need no pins. As it is, it stands for the one row of a direct matrix."""

    _pins: "Any" = ()
    _channels: "Any" = ()
    _stay_off = True  # whatever the driver shows meanwhile

    def __init__(self, settle_us: int) -> None:
        whole("settle_us", settle_us, 0, 2000)
        self._settle_us = settle_us
        self._setters: list[Any] = []

    def _check(self, height: int) -> None:
        count = len(self._pins or self._channels)
        if count != height:
            raise ValueError(
                "%d row(s) given, but the display has %d: give one for each" % (count, height)
            )

    def _level(self, index: int, row: int) -> bool:
        """The level of one pin while this row is on. Row -1 is none."""
        return False

    def _attach(self, port: "Any") -> None:
        """Make the pins outputs, with no row on."""
        self._setters = [port.output(pin, self._level(n, -1)) for n, pin in enumerate(self._pins)]

    def _select(self, row: int) -> None:
        """Switch to this row. It allocates nothing, so that a timer can call it."""
        setters = self._setters
        for index in range(len(setters)):
            setters[index](self._level(index, row))

    def _off(self) -> None:
        _Rows._select(self, -1)


def _listed(name: str, items: "Any") -> "list[Any]":
    try:
        items = list(items)
    except TypeError:
        raise TypeError("%s=%r is not a list: give one such as [a, b, c]" % (name, items)) from None
    if not items:
        raise ValueError("%s is empty: give at least one" % name)
    return items


class RowPins(_Rows):
    """One pin for each row, top row first."""

    def __init__(
        self, pins: "Iterable[Any]", active_high: bool = True, *, settle_us: int = 5
    ) -> None:
        super().__init__(settle_us)
        self._pins = _listed("pins", pins)
        self._on = bool(active_high)
        self._row = 0

    def _level(self, index: int, row: int) -> bool:
        return (index == row) == self._on

    def _select(self, row: int) -> None:
        setters = self._setters
        setters[self._row](not self._on)
        self._row = row
        setters[row](self._on)


class RowDecoder(_Rows):
    """A binary decoder such as the 74HC138 or 74HC154. Its lowest address pin comes first."""

    _stay_off = False

    def __init__(self, address_pins: "Iterable[Any]", *, settle_us: int = 5) -> None:
        super().__init__(settle_us)
        self._pins = _listed("address_pins", address_pins)

    def _check(self, height: int) -> None:
        if (height - 1) >> len(self._pins):
            raise ValueError(
                "%d address pin(s) cannot select %d rows: add pins" % (len(self._pins), height)
            )

    def _level(self, index: int, row: int) -> bool:
        return row > 0 and row >> index & 1 == 1


class RowChannels(_Rows):
    """One channel of the chain for each row: spare outputs, or those of a source register."""

    _stay_off = False

    def __init__(self, channels: "Iterable[int]", *, settle_us: int = 5) -> None:
        super().__init__(settle_us)
        self._channels = _listed("channels", channels)
