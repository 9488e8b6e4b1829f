"""The driver. Whatever a plain frame does not need is imported on first use, to save RAM."""

from struct import pack_into

from .ports import load, refuse

if False:  # for the type checker; unlike a TYPE_CHECKING flag it costs a board nothing
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Any


class STP16:
    """A chain of chips, indexed like a list of bools. Channel 16k + n is OUTn of chip k."""

    def __init__(
        self,
        *,
        le: "Any",
        oe: "Any" = None,
        spi: "Any" = None,
        clk: "Any" = None,
        sdi: "Any" = None,
        sdo: "Any" = None,
        chips: int = 1,
        part: str | None = None,
        baudrate: int = 8_000_000,
        auto_write: bool = True,
    ) -> None:
        if type(chips) is not int or not 0 < chips <= 1000:
            refuse("chips", chips)
        self._part: Any = None if part is None else load("parts").find(part)
        limit = 20_000_000 if chips > 1 else 25_000_000  # those of the slowest parts
        if self._part:
            limit = self._part.max_clock_hz(chips)
        if type(baudrate) is not int or not 0 < baudrate <= limit:
            refuse("baudrate", baudrate, limit)
        self.auto_write = auto_write
        self._frame = bytearray(2 * chips)  # in wire order: the farthest OUT15 first
        self._shown = bytearray(2 * chips)  # what is latched, while edits are pending
        self._format = "%ds" % (2 * chips)
        self._pending = False
        self._brightness = 1.0
        self._owner: Any = None  # a detector or a matrix engine that has borrowed the pins
        # Only machine.Pin and its look-alikes are callable.
        port = load("ports.mp" if callable(le) else "ports.cp").Port
        self._port = port = port({"le": le, "oe": oe, "clk": clk, "sdi": sdi, "sdo": sdo}, spi)
        try:
            port.open(self._frame, baudrate)
            self._send = port.send
            if oe is not None and (sdo is not None or part):
                load("modes").recover_at_start(self)
            if oe is not None:
                port.oe(False)
        except BaseException:
            port.close()
            raise

    def __len__(self) -> int:
        return 8 * len(self._frame)

    def __iter__(self) -> "Iterator[bool]":
        for channel in range(len(self)):
            yield self[channel]

    def __getitem__(self, index: "Any") -> "Any":
        try:
            return self._frame[~(index >> 3)] >> (index & 7) & 1 == 1
        except (TypeError, IndexError):
            pass
        return load("slices").read(self, index)

    def __setitem__(self, index: "Any", on: "Any") -> None:
        frame = self._frame
        try:
            at = ~(index >> 3)  # right for a negative index too
            byte = frame[at]
        except (TypeError, IndexError):
            at = None
        if at is None:
            load("slices").assign(self, index, on)
        else:
            bit = 1 << (index & 7)
            if self._owner or not self.auto_write:
                self._edit()
            frame[at] = byte | bit if on else byte & ~bit
        if self.auto_write:
            self.show()

    def fill(self, on: bool) -> None:
        """Turn every channel on or off."""
        self._edit((b"\xff" if on else b"\0") * len(self._frame))
        if self.auto_write:
            self.show()

    def write(self, frame: "int | Sequence[int]") -> None:
        """Replace the frame and send it: a word for each chip, or an int with a bit a channel."""
        self._edit(load("words").encode(frame, len(self._frame)))
        self.show()

    def show(self) -> None:
        """Send the frame."""
        self._send(self._frame)
        self._pending = False

    @property
    def brightness(self) -> float:
        """The share of time that OE is low, 0.0 to 1.0."""
        return self._brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        load("dimming").change(self, value)

    def detect(self, channels: "Iterable[int] | None" = None) -> "list[int]":
        """The faulty channels, sorted. `channels` limits which are lit and judged."""
        return load("detection").detect(self, channels)

    def count_chips(self) -> int:
        """The chain's real length, measured through SDO."""
        return load("length").count_chips(self)

    def deinit(self) -> None:
        """Leave the LEDs dark and free what the driver created."""
        port = self._port
        if port:
            try:
                if self._owner:
                    self._owner.stop()
                port.send(bytes(len(self._frame)))
            except BaseException:  # Ctrl-C must not leave them lit
                port.send(bytes(len(self._frame)))
                raise
            finally:
                self._port = None
                self._owner = True
                self._send = self._reclaim
                port.close()

    def __enter__(self) -> "STP16":
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        self.deinit()

    def _reclaim(self, frame: "bytearray | None" = None) -> None:
        """Get the pins back from a borrower, or raise. Stands in for _send meanwhile."""
        if not self._port:
            refuse("deinit")
        if self._owner:
            self._owner.make_way()
        if frame:
            self._send(frame)

    def _edit(self, data: "bytes | None" = None) -> None:
        """Call before changing the frame; `data` replaces all of it."""
        self._reclaim()
        if not self._pending:
            pack_into(self._format, self._shown, 0, self._frame)  # a slice would allocate
            self._pending = True
        if data:
            self._frame[:] = data
