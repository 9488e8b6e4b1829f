"""The driver: a frame, and its way to the chips. All else loads when a program first uses it."""

from struct import pack_into

from .checks import const, integer, whole
from .ports import make_port

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import SupportsFloat, SupportsIndex, overload

    from .detection.search import Search
    from .dimmer import Dimmer
    from .link import Channels, Edit
    from .loan import Lender
    from .ports.interface import Bus, Pin, Port
    from .sequences import Sequences

# How to end each driver whose wires are lent, by id(le), for a program that is run again.
lent: "dict[int, Callable[[], None]]" = {}


class STP16:
    """A chain of chips, indexed like a list of bools. Channel 16k + n is OUTn of chip k.

    le: the pin wired to every LE.
    oe: the pin wired to every OE, or a PWM on it. None if OE is tied to ground.
    clk, sdi: the pins wired to every CLK and to the first chip's SDI.
    spi: an SPI bus in their place, which other devices may share.
    sdo: the pin wired to the last chip's SDO, for detect() and count_chips().
    chips: how many there are, from 1 to 1000.
    part: their name, such as "STP16DPS05". detect() needs it.
    baudrate: the clock in Hz, up to the part's limit.
    auto_write: whether a change shows at once, or waits for show().
    """

    def __init__(
        self,
        *,
        le: "Pin",
        oe: "Pin | None" = None,
        spi: "Bus | None" = None,
        clk: "Pin | None" = None,
        sdi: "Pin | None" = None,
        sdo: "Pin | None" = None,
        chips: "SupportsIndex" = 1,
        part: "str | None" = None,
        baudrate: "SupportsIndex" = 8_000_000,
        auto_write: bool = True,
    ) -> None:
        chips = whole("chips", chips, 1, 1000)
        sink = None
        fastest = 20_000_000 if chips > 1 else 25_000_000  # those of the slowest parts
        if part is not None:
            from .parts import Sink

            sink = Sink(part, chips)
            fastest = sink.fastest_hz
        pins = {"le": le, "oe": oe, "clk": clk, "sdi": sdi, "sdo": sdo}
        baudrate = whole("baudrate", baudrate, 1, fastest)
        self._port = port = make_port(pins, spi, baudrate, chips, sink)

        self.auto_write = auto_write
        self._frame = port.shown  # or the draft, while edits wait for show()
        self._size = size = 2 * chips  # of a frame, in bytes
        self._draft = bytearray(size)
        self._as_bytes = "%ds" % size  # for copying by pack_into(), as [:] would allocate
        self._dimmer: Dimmer | None = None
        self._lender: Lender | None = None
        self._sequences: Sequences | None = None
        self._search: Search | None = None

        if id(le) in lent:
            lent.pop(id(le))()
        try:
            port.open()
            if port.is_pwm(oe):
                self._get_dimmer().start_pwm()
            if port.oe:
                if sink.detects if sink else sdo is not None:
                    port.clocks().recover_after_reset()
                port.oe(False)
        except BaseException:
            self._close()
            raise

    def __repr__(self) -> str:
        port = self._port
        wires = sorted(port.pins.items()) + [("spi", port.spi)]
        wiring = ", ".join(["%s=%r" % wire for wire in wires if wire[1] is not None])
        return "<STP16 %d x %s, %s>" % (
            len(self) // 16,
            port.part.name if port.part else "chip",
            "deinitialised" if port.state == "closed" else wiring,
        )

    def __len__(self) -> int:
        return 8 * self._size

    def __iter__(self) -> "Iterator[bool]":
        for channel in range(len(self)):
            yield self[channel]

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: SupportsIndex) -> bool: ...
        @overload
        def __getitem__(self, index: slice) -> list[bool]: ...

    def __getitem__(self, index: "SupportsIndex | slice") -> "bool | list[bool]":
        if isinstance(index, slice):
            return self._get_sequences().get_slice(index)
        channel = self._channel(index)
        return self._frame[~(channel >> 3)] >> (channel & 7) & 1 == 1

    def __setitem__(self, index: "SupportsIndex | slice", value: object) -> None:
        if isinstance(index, slice):
            self._get_sequences().set_slice(index, value)
        else:
            channel = self._channel(index)
            frame = self._edit(channel)
            if value:
                frame[~(channel >> 3)] |= 1 << (channel & 7)
            else:
                frame[~(channel >> 3)] &= ~(1 << (channel & 7))
        if self.auto_write:
            self.show()

    def fill(self, on: object) -> None:
        """Turn every channel on or off."""
        self._edit()[:] = (b"\xff" if on else b"\0") * self._size
        if self.auto_write:
            self.show()

    def write(self, frame: "SupportsIndex | Iterable[SupportsIndex]") -> None:
        """Replace the frame and send it: a word for each chip, or an int with a bit a channel."""
        port = self._port
        if type(frame) is int:
            data = _encode_bits(frame, self._size)
        elif type(frame) is list:
            data = _encode_words(frame, self._size)
        else:
            return self.write(self._get_sequences().plain(frame))
        if port.state != "lit":
            self._make_ready()
        self._frame = port.shown
        self._frame[:] = data
        self.show()

    def show(self) -> None:
        """Send the frame."""
        port = self._port
        if port.state != "lit":
            self._make_ready()
        if self._frame is self._draft:
            pack_into(self._as_bytes, port.shown, 0, self._draft)
            self._frame = port.shown
        if port.state == "lit":
            port.send(port.shown)
        elif self._lender:
            self._lender.pass_on()

    @property
    def brightness(self) -> float:
        """The share of time that OE is low, 0.0 to 1.0."""
        return self._dimmer.brightness if self._dimmer else 1.0

    @brightness.setter
    def brightness(self, value: "SupportsFloat") -> None:
        (self._dimmer or self._get_dimmer()).set(value, self._lender)

    def detect(
        self,
        channels: "Iterable[SupportsIndex] | None" = None,
        *,
        at_once: "SupportsIndex | None" = None,
    ) -> "list[int]":
        """The faulty ones of these channels or of all, sorted, with at most `at_once` lit."""
        if not self._search:
            from .detection.search import Search

            self._search = Search(self)
        return self._search.find_channels(channels, at_once)

    def count_chips(self) -> int:
        """The chain's real length, measured through SDO."""
        from .detection.length import count_chips

        return count_chips(self)

    def deinit(self) -> None:
        """Leave the LEDs dark and free what the driver created."""
        port = self._port
        if port.state == "closed":
            return
        try:
            if self._lender:
                self._lender.end()
            port.darken()
        except BaseException:  # Ctrl-C must not leave them lit
            try:
                if self._lender:
                    self._lender.end()
            finally:
                port.darken()
            raise
        finally:
            self._close()

    def __enter__(self) -> "STP16":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def _channel(self, index: object) -> int:
        channel = index if type(index) is int else integer(index)
        if channel is None:
            raise TypeError("%r is not a channel: use a whole number" % (index,))
        count = 8 * self._size
        if not -count <= channel < count:
            raise IndexError(
                "there is no channel %d: use 0 to %d, or declare more chips" % (channel, count - 1)
            )
        return channel % count

    def _edit(self, channels: "Channels" = b"") -> bytearray:
        """The frame, to change these channels in. As on the wire, the last comes first."""
        if self._port.state != "lit":
            self._make_ready(channels)
        if not (self.auto_write or self._frame is self._draft):
            pack_into(self._as_bytes, self._draft, 0, self._frame)
            self._frame = self._draft
        return self._frame

    def _make_ready(self, channels: "Channels" = b"") -> None:
        self._port.check_open()
        if self._lender:
            self._lender.make_ready(channels)
        elif self._port.state == "stale":
            self._get_dimmer().restore()

    def _close(self) -> None:
        self._port.state = "closed"
        try:
            if self._dimmer:
                self._dimmer.suspend()
        finally:
            self._port.close()

    def _get_dimmer(self) -> "Dimmer":
        if not self._dimmer:
            from .dimmer import Dimmer

            self._dimmer = Dimmer(self._port)
            if self._lender:
                self._lender.dimmer = self._dimmer
        return self._dimmer

    def _get_sequences(self) -> "Sequences":
        if not self._sequences:
            from .sequences import Sequences

            self._sequences = Sequences(self, self._edit)
        return self._sequences


def _encode_bits(bits: int, size: int) -> "bytes | bytearray":
    if bits >> 8 * size:
        raise ValueError("the frame is negative or too wide: give at most %d bits" % (8 * size))
    return bits.to_bytes(size, "big")


def _encode_words(words: "list[int]", size: int) -> bytearray:
    data = bytearray(size)
    try:
        if 2 * len(words) == size and min(words) >= 0 and max(words) <= 0xFFFF:
            for word in words:
                size -= 2
                pack_into(">H", data, size, word)
            return data
    except Exception:  # each platform's struct has an error of its own
        raise TypeError("a frame is made of whole numbers: give an int for each chip") from None
    raise ValueError("the frame does not fit: give %d word(s) from 0 to 0xFFFF" % (size // 2))


def inside(leds: STP16) -> "tuple[Port, bytearray, Edit]":
    """For link.py: a driver's port, its draft, and the way to its frame."""
    if not isinstance(leds, STP16):
        raise TypeError("%r is not a driver: pass an STP16" % (leds,))
    leds._port.check_open()
    return leds._port, leds._draft, leds._edit


def lender_of(leds: STP16) -> "Lender":
    """For whatever borrows a driver's wires."""
    port, draft, _ = inside(leds)
    if not leds._lender:
        from .loan import Lender

        leds._lender = Lender(leds, port, draft, leds._dimmer)
    return leds._lender
