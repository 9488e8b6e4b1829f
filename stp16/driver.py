"""The driver, and the Link through which displays and detection use it."""

from struct import pack_into

from .checks import fraction, integer, whole
from .ports import make_port

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import SupportsFloat, SupportsIndex, overload

    from .detection.search import Search
    from .ports.interface import Borrower, Bus, Pin

# The drivers whose matrix is being scanned, by id(le). A program that was interrupted and is run
# again takes its pins over from them.
_scanning: "dict[int, STP16]" = {}


class STP16:
    """A chain of chips, indexed like a list of bools. Channel 16k + n is OUTn of chip k."""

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
        self._part = None
        fastest = 20_000_000 if chips > 1 else 25_000_000  # those of the slowest parts
        if part is not None:
            from .parts import find

            self._part = find(part)
            fastest = self._part.max_clock_hz(chips)
        baudrate = whole("baudrate", baudrate, 1, fastest)
        pins = {"le": le, "oe": oe, "clk": clk, "sdi": sdi, "sdo": sdo}
        oe_pulse_ns = self._part.oe_pulse_ns if self._part else 150
        self._port = make_port(pins, spi, baudrate, chips, oe_pulse_ns)

        self.auto_write = auto_write
        self._chips = chips
        self._frame = bytearray(2 * chips)  # in wire order: the farthest OUT15 first
        self._pending = False  # the frame has edits that wait for show()
        self._shown = bytearray(2 * chips)  # the frame without them, while there are any
        self._as_bytes = "%ds" % (2 * chips)  # a frame in struct's notation
        self._brightness = 1.0
        # "lit": frames go straight out. "blanked": zeros stay latched, since the brightness is 0.
        # "stale": the wires are lent, or must be restored before the next frame. Or "closed".
        self._state = "lit"
        self._borrower: Borrower | None = None
        self._scanned = 0  # matrices whose engine can dim, with or without PWM
        self._search: Search | None = None

        if id(le) in _scanning:
            _scanning[id(le)].deinit()
        try:
            self._port.open()
            if oe is not None and (self._part.detects if self._part else sdo is not None):
                from .modes import recover_after_reset

                recover_after_reset(self._port)
            self._port.set_oe(False)
        except BaseException:
            self._port.close()
            raise

    def __repr__(self) -> str:
        part = self._part.name if self._part else "chip"
        wiring = "deinitialised" if self._state == "closed" else repr(self._port)
        return "<STP16 %d x %s, %s>" % (self._chips, part, wiring)

    def __len__(self) -> int:
        return 16 * self._chips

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
            return self._get_slice(range(len(self))[index])
        channel = self._channel(index)
        return self._frame[~(channel >> 3)] >> (channel & 7) & 1 == 1

    def __setitem__(self, index: "SupportsIndex | slice", value: object) -> None:
        if isinstance(index, slice):
            self._set_slice(range(len(self))[index], value)
        else:
            _set_bit(self._channel(index), value, self._edit())
        if self.auto_write:
            self.show()

    def fill(self, on: object) -> None:
        """Turn every channel on or off."""
        self._edit()[:] = (b"\xff" if on else b"\0") * len(self._frame)
        if self.auto_write:
            self.show()

    def write(self, frame: "SupportsIndex | Iterable[SupportsIndex]") -> None:
        """Replace the frame and send it: a word for each chip, or an int with a bit a channel."""
        data: bytes | bytearray
        if type(frame) is int:
            data = self._encode_bits(frame)
        elif type(frame) is list:
            data = self._encode_words(frame)
        else:
            data = self._encode_other(frame)
        if self._state != "lit":
            self._make_ready()
        self._frame[:] = data
        self.show()

    def show(self) -> None:
        """Send the frame."""
        if self._state == "lit" or self._make_ready():
            self._port.send(self._frame)
        if self._pending:
            self._pending = False

    @property
    def brightness(self) -> float:
        """The share of time that OE is low, 0.0 to 1.0."""
        return self._brightness

    @brightness.setter
    def brightness(self, value: "SupportsFloat") -> None:
        value = fraction("brightness", value)
        pwm = self._port.pwm
        if pwm and self._state == "lit" and 0 < value < 1:
            pwm.dim(value)
            self._brightness = value
        else:
            self._switch_brightness(value)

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

        return count_chips(Link(self))

    def deinit(self) -> None:
        """Leave the LEDs dark and free what the driver created."""
        if self._state == "closed":
            return
        try:
            if self._borrower:
                self._borrower.stop()
            self._darken()
        except BaseException:  # Ctrl-C must not leave them lit
            self._darken()
            raise
        finally:
            self._state = "closed"
            self._port.close()

    def __enter__(self) -> "STP16":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def _channel(self, index: object) -> int:
        channel = index if type(index) is int else integer(index)
        if channel is None:
            raise TypeError("%r is not a channel: use a whole number" % (index,))
        count = 16 * self._chips
        if not -count <= channel < count:
            raise IndexError(
                "there is no channel %d: use 0 to %d, or declare more chips" % (channel, count - 1)
            )
        return channel % count

    def _get_slice(self, channels: range) -> "list[bool]":
        return [self[channel] for channel in channels]

    def _set_slice(self, channels: range, values: object) -> None:
        try:
            levels = [bool(value) for value in values]  # type: ignore[attr-defined]
        except TypeError:
            raise TypeError("a slice takes a list: give one such as [True] * %d" % len(channels))
        if len(levels) != len(channels):
            raise ValueError(
                "the chain's length is fixed: give this slice %d values" % len(channels)
            )
        frame = self._edit()
        for channel, on in zip(channels, levels):
            _set_bit(channel, on, frame)

    def _encode_bits(self, bits: int) -> bytes:
        size = 2 * self._chips
        if bits >> 8 * size:
            raise ValueError("the frame is negative or too wide: give at most %d bits" % len(self))
        return bits.to_bytes(size, "big")

    def _encode_words(self, words: "list[int]") -> bytearray:
        at = 2 * self._chips
        data = bytearray(at)
        try:
            if len(words) == self._chips and min(words) >= 0 and max(words) <= 0xFFFF:
                for word in words:
                    at -= 2
                    pack_into(">H", data, at, word)
                return data
        except Exception:  # each platform's struct has an error of its own
            raise self._no_frame() from None
        raise ValueError("the frame does not fit: give %d word(s) from 0 to 0xFFFF" % self._chips)

    def _encode_other(self, frame: object) -> "bytes | bytearray":
        """Other kinds of whole number and of sequence, such as NumPy's."""
        bits = integer(frame)
        if bits is not None:
            return self._encode_bits(bits)
        if isinstance(frame, (bytes, bytearray, dict, set)):  # their items only look like words
            raise self._no_frame()
        try:  # zip() ends an endless one
            words = [word for word, _ in zip(frame, self._frame)]  # type: ignore[call-overload]
        except TypeError:
            raise self._no_frame() from None
        return self._encode_words(words)

    def _no_frame(self) -> TypeError:
        return TypeError(
            "a frame is made of whole numbers: give an int, or a list of %d word(s)" % self._chips
        )

    def _edit(self) -> bytearray:
        """The frame, to change in place."""
        if self._state != "lit":
            self._make_ready()
        if not (self.auto_write or self._pending):
            pack_into(self._as_bytes, self._shown, 0, self._frame)  # [:] would allocate
            self._pending = True
        return self._frame

    def _switch_brightness(self, value: float) -> None:
        """Every change but that of a running PWM's duty."""
        self._check_open()
        if 0 < value < 1 and not (self._port.pwm or self._scanned):
            self._port.check_pwm()
        before = self._brightness
        try:
            self._brightness = value
            if self._borrower:
                self._borrower.dim()
            elif value == 1 and self._state == "lit":
                self._port.set_oe(False)
            else:
                self._restore_unless_empty()
        except BaseException:
            self._brightness = before
            if not self._borrower:
                self._restore_unless_empty()
            raise

    def _check_open(self) -> None:
        if self._state == "closed":
            raise ValueError("this STP16 was deinitialised: make a new one")

    def _reclaim(self) -> None:
        """Get the wires back from whatever has borrowed them, or raise."""
        self._check_open()
        if self._borrower:
            self._borrower.make_way()

    def _make_ready(self) -> bool:
        """Get the wires back and in order. Returns whether frames are to be sent."""
        self._reclaim()
        if self._state == "stale":
            self._restore()
        return self._state == "lit"

    def _darken(self) -> None:
        self._state = "stale"
        self._port.send(self._port.blank)

    def _restore(self) -> None:
        """Show what the user last showed, at the user's brightness, whatever the pins did."""
        self._darken()  # some platforms pull OE low when PWM starts or stops
        self._port.resume(self._brightness)
        if self._brightness:  # at 0 the zeros stay: not even a PWM that leaks can light them
            self._port.send(self._shown if self._pending else self._frame)
        self._state = "lit" if self._brightness else "blanked"

    def _restore_unless_empty(self) -> None:
        """Between a matrix's scans the frame is empty, so PWM can wait until one is sent."""
        if self._scanned and not any(self._shown if self._pending else self._frame):
            self._darken()
        else:
            self._restore()


def _set_bit(channel: int, on: object, frame: bytearray) -> None:
    if on:
        frame[~(channel >> 3)] |= 1 << (channel & 7)
    else:
        frame[~(channel >> 3)] &= ~(1 << (channel & 7))


class Link:
    """All that a display or a detector may do with a driver, beyond its public members."""

    def __init__(self, leds: STP16) -> None:
        if not isinstance(leds, STP16):
            raise TypeError("%r is not a driver: pass an STP16" % (leds,))
        leds._check_open()
        self.leds = leds
        self.part = leds._part
        self.port = leds._port  # move its wires only while you have borrowed them
        self.size = len(leds._frame)
        # Raise after deinit().
        self.check_open = leds._check_open
        # Raise unless the wires are free, or their borrower gives them up.
        self.reclaim = leds._reclaim
        # The frame, to change in place. With leds.auto_write on, leds.show() must follow.
        self.edit = leds._edit
        # Latch zeros until the next frame. Call reclaim() first.
        self.darken = leds._darken

    def forget_frame(self) -> None:
        """Empty the frame, so that nothing lights when the wires come back."""
        self.leds._frame[:] = self.port.blank
        self.leds._pending = False

    def mark_scanned(self, scanned: bool) -> None:
        """Say that a matrix has come, or gone, whose engine times the light by itself."""
        self.leds._scanned += 1 if scanned else -1

    def borrower(self) -> "Borrower | None":
        """What has the wires now."""
        return self.leds._borrower

    def is_closed(self) -> bool:
        return self.leds._state == "closed"

    def borrow(self, borrower: "Borrower") -> None:
        """Take the wires, with zeros latched and OE high. Call reclaim() first."""
        leds = self.leds
        leds._darken()
        leds._borrower = borrower
        if leds._scanned:
            _scanning[id(self.port.pins["le"])] = leds
        self.port.suspend()

    def give_back(self) -> None:
        """End a loan, even one that raised, and show the driver's frame again."""
        _scanning.pop(id(self.port.pins["le"]), None)
        self.leds._borrower = None
        self.leds._restore_unless_empty()
