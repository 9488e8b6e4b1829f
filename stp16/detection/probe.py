"""Measurements that prove themselves: the wires work, and each chip has really answered."""

from struct import unpack_from

from .. import UnsupportedError, WiringError
from ..checks import const
from ..frames import channels_in, frame_of, with_channels
from . import alike, count_bytes, require_sdo

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..loan import Lender
    from ..rows import Selector

# Each byte of the shift registers holds this, or its complement, when a measurement begins. A
# chip that missed the entry sequence only shifts, so it gives the witness back.
_WITNESS = const(0b11010110)
# Sent through the chain before and after the measurements.
_FIRST_MARKER, _LAST_MARKER = 0xB4C3, 0x4B3C
_SPARE_TRIES = const(6)


class Probe:
    """It borrows the driver's wires from enter() to leave(), or to stop() after an error."""

    error: "BaseException | None" = None  # nothing runs in the background

    def __init__(self, lender: "Lender", rows: "Selector | None" = None) -> None:
        part = lender.port.part
        if not part:
            raise UnsupportedError(
                'detection depends on the part: name yours if ST made it, as in part="STP16DPS05"'
            )
        if not part.detects:
            raise UnsupportedError(
                "the %s has no detection: it takes a part such as the STP16DPS05" % part.name
            )
        require_sdo(lender.port)
        if lender.port.pins["oe"] is None:
            raise UnsupportedError("detection needs OE: wire it to a pin and pass it as oe=")
        self.part = part
        self.clocks = lender.port.clocks()
        self.clocks.check()
        self.first_bit: str | None = None
        self._lender = lender
        self._port = lender.port
        self._rows = rows
        self._row_channels: list[int] = []
        self._pause_us = 10 + (rows.settle_us if rows else 0)
        self._length = 0  # the bytes from SDI to SDO, once they are counted
        self._witness = _WITNESS
        self._unused_entry = False
        self._failed = False

    def enter(self) -> None:
        """Prove the wires and switch to detection mode. It keeps the bus."""
        self._failed = False
        self._row_channels = []
        self._lender.borrow(self)
        self.clocks.take(True)
        if not (self._length and self._passes_on(_FIRST_MARKER)):
            self._survey()
        self.clocks.switch(True)
        self._unused_entry = True

    def select(self, row: int) -> None:
        """Measure in this row of a matrix from now on. Rows come in their order."""
        if self._rows:
            self._rows.select(row)
            self._row_channels = self._rows.channels[row : row + 1]

    def tally(self, frame: "bytes | bytearray", times: int) -> "dict[int, int]":
        """Light a frame until each chip has answered so often. Counts each channel's faults."""
        if not self.first_bit:
            self.first_bit = self._find_first_bit(frame)
        chips = self._chips
        lit = unpack_from(self._words, frame, self._sinks_at)  # the farthest chip first
        wanted = [times] * chips
        faults: dict[int, int] = {}
        for _ in range(2 * times + _SPARE_TRIES):  # faults can look like one of the witnesses
            echo = self._capture(frame) * 0x101 & 0xFFF  # four clocks have pushed the rest out
            levels, results = self._read_chips()
            for place in range(chips):
                if wanted[place] and not alike(levels[place] >> 4, echo):
                    wanted[place] -= 1
                    if lit[place] & ~results[place]:
                        self._note(faults, chips - 1 - place, lit[place] & ~results[place])
            self.clocks.latch(self._port.blank)
            if not any(wanted):
                return faults
        raise _never_entered(min([chips - 1 - at for at in range(chips) if wanted[at]]))

    def check_wires(self) -> None:
        """Raise unless SDO and CLK still work. Believe no tally before this has passed."""
        if not self._passes_on(_LAST_MARKER):
            self._survey()
            raise WiringError("SDO failed during the measurement: look for a loose wire")

    def leave(self) -> None:
        """Switch back to normal mode, and give the wires back."""
        if self._rows:
            self._rows.deselect()
        if self._unused_entry:  # its LE pulse has latched something; a measurement ends with zeros
            self.clocks.latch(self._port.blank)
        self.clocks.switch(False)
        self.clocks.release()
        self._lender.give_back()

    def stop(self) -> None:
        """As leave(), from any state. It forgets what it has learned, which may be wrong."""
        self._length = 0
        self.first_bit = None
        self._failed = True
        try:
            if self._lender.borrower is self:  # or else the chips have left already
                self.clocks.recover()
        finally:
            if self._rows:
                self._rows.deselect()
        self._lender.give_back()

    def give_up_wires(self) -> None:
        if not self._failed:
            raise UnsupportedError("the chain is in detection mode: call leave() first")
        self.stop()  # the bus failed during the last try

    def follow_brightness(self) -> None:
        self.give_up_wires()

    def _passes_on(self, marker: int) -> bool:
        """Whether single clocks bring a marker to SDO after just the chain's length."""
        clocks = self.clocks
        clocks.shift(marker.to_bytes(2, "big") + bytes(self._length - 2))
        first = clocks.sample()
        levels = clocks.read(2)
        return alike(first << 15 | levels[0] << 7 | levels[1] >> 1, marker)

    def _survey(self) -> None:
        """Count the chain, and find the sinks beside a matrix's 8-bit source register."""
        size = len(self._port.blank)
        length = count_bytes(self.clocks)
        missing = size - length
        rows = [channel for scan in self._lender.scans for channel in scan.rows.channels]
        near = rows and missing == 1 and max(rows) < 8
        far = rows and 0 < missing <= 2 and min(rows) >= 8 * size - 16
        if length < 2 or (missing and not (near or far)):
            raise WiringError(
                "SDO shows %g chip(s) but chips=%d: correct chips=, or wire sdo= to the last chip"
                % (length / 2, size // 2)
            )
        self._length = length
        self._chips = length // 2
        self._words = ">%dH" % self._chips
        self._lead = 1 if near else 0  # bytes before the sinks
        self._tail = length - 2 * self._chips - self._lead  # and behind them
        self._sinks_at = size - self._lead - 2 * self._chips  # in a frame
        if not self._passes_on(_FIRST_MARKER):  # the count used only the bus
            raise WiringError(
                "clk= does not clock the chips: wire that pin to CLK (see docs/wiring.md)"
            )

    def _capture(self, frame: "bytes | bytearray", first_sdi: int = 0) -> int:
        """Light a frame and have the chips measure it. Returns the witness."""
        clocks, oe, wait_us = self.clocks, self._port.oe, self._port.wait_us
        assert oe
        if not self._unused_entry:  # each entry is good for one measurement
            clocks.switch(False)
            clocks.switch(True)
        self._unused_entry = False
        self._witness ^= 255
        if self._row_channels:
            frame = with_channels(frame, self._row_channels)
        clocks.latch(frame)
        sinks = self._length - self._lead
        clocks.shift(bytes((self._witness,)) * sinks + bytes((first_sdi,)) * self._lead)
        wait_us(self._pause_us)  # for sleeping chips and slow rows
        oe(False)
        clocks.tick()
        clocks.tick()
        wait_us(self._pause_us)
        clocks.tick()
        oe(True)
        return self._witness

    def _read_chips(self) -> "tuple[Sequence[int], Sequence[int]]":
        """For each chip, the farthest first: SDO after its 16 clocks, and its result."""
        clocks = self.clocks
        if self._tail:
            clocks.read(self._tail)
        first = clocks.sample()
        levels = unpack_from(self._words, clocks.read(2 * self._chips))
        if self.first_bit == "after":
            return levels, levels
        return levels, [(a & 1) << 15 | b >> 1 for a, b in zip((first,) + levels, levels)]

    def _note(self, faults: "dict[int, int]", chip: int, outputs: int) -> None:
        for output in range(16):
            if outputs >> output & 1:
                channel = 8 * self._lead + 16 * chip + output
                faults[channel] = faults.get(channel, 0) + 1

    def _find_first_bit(self, frame: "bytes | bytearray") -> str:
        """A result that begins "before" the first clock ends early, and SDI shows through."""
        # One LED keeps chip 0 awake. Not OUT0, whose result a loose contact could make follow SDI.
        others = [channel for channel in channels_in(frame[-4:]) if channel > 8 * self._lead]
        one_led = frame_of(others[:1], len(frame))
        # High first: a measurement of all zeros must not pass for a low that shows through.
        return "before" if self._shows(one_led, 255) and self._shows(one_led, 0) else "after"

    def _shows(self, frame: bytearray, sdi: int) -> bool:
        """Whether the last level read is SDI's, in two of three measurements."""
        clocks = self.clocks
        seen = [0, 0]
        for _ in range(6 + _SPARE_TRIES):
            witness = self._capture(frame, sdi)
            # Only the bus can set SDI. It stops where the end of chip 0's witness would come.
            clocks.shift(bytes((sdi,)) * (self._length - self._lead - 1))
            levels = clocks.sample() << 8 | clocks.read(1)[0]
            clocks.latch(self._port.blank)
            if not alike(levels >> 4, witness & 31):
                seen[levels & 1 == sdi & 1] += 1
                if 2 in seen:
                    return seen[1] == 2
        raise _never_entered(0)


def _never_entered(chip: int) -> WiringError:
    return WiringError(
        "chip %d never entered detection mode: check its OE and LE wires, and that it is a part "
        "with detection" % chip
    )
