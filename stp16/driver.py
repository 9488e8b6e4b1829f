"""The driver. Whatever a plain frame does not need is imported on first use, to save RAM."""

from struct import pack_into

from .ports import load, refuse

if False:  # for the type checker; unlike a TYPE_CHECKING flag it costs a board nothing
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Any


class STP16:
    """A chain of chips, indexed like a list of bools. Channel 16k + n is OUTn of chip k."""

    _part: "Any"
    _port: "Any"  # None after deinit()
    _send: "Any"  # the port's send(), or a stand-in for it
    _count: int
    _frame: bytearray  # in wire order: the farthest OUT15 first
    _shown: bytearray  # what is latched, while edits are pending
    _format: str  # struct's name for a whole frame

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
        self.auto_write = auto_write
        self._pending = False
        self._brightness = 1.0
        self._owner: Any = None  # a detector or a matrix engine that has borrowed the pins
        pins = {"le": le, "oe": oe, "clk": clk, "sdi": sdi, "sdo": sdo}
        load("start").start(self, pins, spi, chips, part, baudrate)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[bool]":
        for channel in range(len(self)):
            yield self[channel]

    def __getitem__(self, index: "Any") -> "Any":
        try:
            return self._frame[~(index >> 3)] >> (index & 7) & 1 == 1
        except (TypeError, IndexError):
            pass
        return load("slices").read(self, index)

    def __setitem__(self, index: "Any", value: "Any", type: "Any" = type, int: "Any" = int) -> None:
        # Shaped for MicroPython, which looks built-in names up slowly, and would take the call's
        # frame from the heap if it had a `try` or one more variable.
        if type(index) is not int or index // self._count:
            if type(index) is slice:
                load("slices").assign(self, index, value)
                if self.auto_write:
                    self.show()
                return
            self[index]  # raises unless it is a channel after all, such as a negative one
        frame = self._frame
        if value:  # from here on it is the channel's whole byte
            value = frame[~(index >> 3)] | 1 << (index & 7)
        else:
            value = frame[~(index >> 3)] & ~(1 << (index & 7))
        if self.auto_write and not (self._owner or self._pending):
            frame[~(index >> 3)] = value
            self._send(frame)
            return
        self._edit()
        frame[~(index >> 3)] = value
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
        if self._pending:  # on a board, storing an attribute takes six times as long as reading it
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

    def __exit__(self, *args: object) -> None:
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
