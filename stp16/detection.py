"""Finding open and shorted LEDs. docs/detection.md explains each step and its source."""

from . import UnsupportedError, WiringError, loan, modes
from .checks import checked, require_driver
from .length import count_bytes, require_sdo
from .ports.timing import waiter
from .slices import frame_of

if False:
    from collections.abc import Callable, Iterable
    from typing import Any

    from .driver import STP16

_IDLE, _ENTERED, _MEASURED, _ABORTED = range(4)
_NEXT_CALL = ("enter()", "measure() or leave()", "leave()", "enter()")

# A chip that missed the entry sequence goes on shifting, and passes this on from its low bits.
_WITNESS = 0b10110


class Detector:
    """Detection in three phases: enter(), measure(), leave()."""

    def __init__(self, leds: "STP16") -> None:
        require_driver(leds)
        part = leds._part
        if not (part and part.detects):
            raise UnsupportedError(
                "the %s has no detection: it takes a part such as the STP16DPS05" % part.name
                if part
                else 'detection depends on the part: name yours, as in part="STP16DPS05"'
            )
        require_sdo(leds)
        if leds._port.oe is None:
            raise UnsupportedError("detection needs OE: wire it to a pin and pass it as oe=")
        self._probe = leds._port.extra("probe").Probe(leds._port, True)
        self._leds = leds
        self._size = len(leds._frame)
        self._phase = _IDLE
        self._first_bit: str | None = None
        # A matrix sets these: its rows, and the one to measure.
        self._rows: Any = None
        self._row = 0

    @property
    def first_bit(self) -> "str | None":
        """Whether the result began "before" or "after" the first read clock. None until known."""
        return self._first_bit

    def enter(self) -> None:
        """Prove the chain's length and switch it to detection mode. The LEDs go dark."""
        self._expect("enter()", _IDLE, _ABORTED)
        self._leds._reclaim()
        self._guarded(self._enter)

    def measure(self, channels: "Iterable[int] | None" = None) -> "list[int]":
        """Light these channels, or all, for a moment, and return the faulty ones, sorted."""
        self._expect("measure()", _ENTERED)
        wanted = _wanted(self._leds, channels)
        return self._guarded(lambda: self._measure(wanted))

    def leave(self) -> None:
        """Switch back to normal mode and restore the frame. Safe after a phase has raised."""
        if self._phase != _ABORTED:
            self._expect("leave()", _ENTERED, _MEASURED)
            self._guarded(self._leave)
        self._phase = _IDLE

    def _expect(self, call: str, *phases: int) -> None:
        require_driver(self._leds)
        if self._phase not in phases:
            raise UnsupportedError("%s is out of order: call %s" % (call, _NEXT_CALL[self._phase]))

    def _guarded(self, phase: "Callable[[], Any]") -> "Any":
        try:
            return phase()
        except BaseException:
            self._abort()
            raise

    def _abort(self) -> None:
        self._phase = _ABORTED
        try:
            if self._leds._owner:  # or else the chips have left already
                self._leds._owner.aborted = True
                modes.recover(self._probe, self._size)
        finally:
            self._close()
        loan.give_back(self._leds)

    def _close(self) -> None:
        if self._rows:
            self._rows._off()
        self._probe.close()

    def _enter(self) -> None:
        loan.borrow(self._leds, _Claim(self._abort))
        self._probe.open()
        length = count_bytes(self._probe)
        self._locate_sinks(length)
        self._prove_clock(length)
        modes.switch(self._probe, self._size, True)
        self._probe.close()
        self._phase = _ENTERED

    def _prove_clock(self, length: int) -> None:
        """The count used only the bus. A single clock must move the chain too."""
        probe = self._probe
        probe.write(b"\x80" + bytes(length - 1))
        probe.tick()
        if probe.read():
            raise WiringError(
                "clk= does not clock the chips: wire that pin to CLK (see docs/wiring.md)"
            )

    def _leave(self) -> None:
        self._probe.open()
        modes.switch(self._probe, self._size, False)
        self._probe.close()
        loan.give_back(self._leds)

    def _locate_sinks(self, length: int) -> None:
        """Find how many bits of a matrix's 8-bit source register lie before or behind the sinks."""
        missing = self._size - length
        rows = self._rows and self._rows._channels
        near = rows and missing == 1 and max(rows) < 8
        far = rows and 0 < missing <= 2 and min(rows) >= 8 * self._size - 16
        if missing and not (near or far):
            raise WiringError(
                "SDO shows %g chip(s) but chips=%d: correct chips=, or wire sdo= to the last chip"
                % (length / 2, self._size // 2)
            )
        self._lead = 8 if near else 0
        self._tail = 8 if missing == 1 and not near else 0
        self._sinks = 8 * length - self._lead - self._tail

    def _measure(self, wanted: "list[int]") -> "list[int]":
        probe = self._probe
        probe.open()
        if self._rows:
            self._rows._select(self._row)
        pattern = frame_of(wanted, self._size)
        levels = self._read(pattern)
        low, high = self._check_pass(pattern, 0), self._check_pass(pattern, 255)
        probe.latch(bytes(self._size))
        self._close()
        end = self._tail + self._sinks
        for chip in range(self._sinks // 16):
            at = end - 16 * chip - 8
            if all(low[at + n] == _WITNESS >> 4 - n & 1 != high[at + n] for n in range(5)):
                raise WiringError(
                    "chip %d never entered detection mode: check its OE and LE wires, and that it "
                    "is a part with detection" % chip
                )
        # Under "before" the result ends a clock sooner, and SDI shows through in its place.
        before = high[end] and not low[end]
        self._first_bit = "before" if before else "after"
        self._phase = _MEASURED
        first = end + self._lead - (1 if before else 0)
        return [c for c in wanted if 0 <= c - self._lead < self._sinks and not levels[first - c]]

    def _check_pass(self, pattern: bytearray, sdi: int) -> bytearray:
        """Measure again with the registers and SDI at known levels: no result can follow them."""
        modes.switch(self._probe, self._size, False)
        modes.switch(self._probe, self._size, True)
        known = bytes((_WITNESS ^ sdi,)) * (self._size - self._lead // 8)
        return self._read(pattern, known + bytes((sdi,)) * (self._lead // 8), sdi)

    def _read(self, pattern: bytearray, preload: bytes = b"", sdi: int = 0) -> bytearray:
        """One measurement. Item k of the result is SDO after k read clocks."""
        probe = self._probe
        oe = probe.port.oe
        wait_us = waiter(probe.port)
        pause_us = 10 + (self._rows._settle_us if self._rows else 0)
        probe.latch(pattern)
        if preload:
            probe.write(preload)
        wait_us(pause_us)  # for sleeping chips
        oe(False)
        probe.tick()
        probe.tick()
        wait_us(pause_us)
        probe.tick()
        oe(True)
        levels = bytearray(self._tail + self._sinks + 1)
        start = 0
        if preload:  # only the bus can set SDI, and it sends eight clocks at a time
            probe.write(bytes((sdi,)))
            start = 8
        levels[start] = 1 if probe.read() else 0
        for k in range(start + 1, len(levels)):
            probe.tick()
            levels[k] = 1 if probe.read() else 0
        return levels


class _Claim:
    """What the driver sees of a detector that has its pins."""

    aborted = False

    def __init__(self, stop: "Callable[[], None]") -> None:
        self.stop = stop

    def make_way(self) -> None:
        if not self.aborted:
            raise UnsupportedError("the chain is in detection mode: call leave() first")
        self.stop()  # the bus failed during the last try

    dim = make_way


def _wanted(leds: "STP16", channels: "Iterable[int] | None") -> "Any":
    return range(len(leds)) if channels is None else sorted(set(checked(channels, len(leds))))


def run(detector: Detector, channels: "Iterable[int] | None") -> "list[int]":
    wanted = _wanted(detector._leds, channels)
    try:
        detector.enter()
        return detector.measure(wanted)
    finally:
        if detector._phase != _IDLE:
            detector.leave()


def detect(leds: "STP16", channels: "Iterable[int] | None") -> "list[int]":
    return run(Detector(leds), channels)
