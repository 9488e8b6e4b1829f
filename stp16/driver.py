"""The driver: what a program does with a chain. All else loads when a program first uses it."""

from struct import pack_into

from .checks import const, integer, truth, whole

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import SupportsFloat, SupportsIndex, overload

    from .detection.search import Search
    from .dimmer import Dimmer
    from .link import Link
    from .ports.interface import Bus, Pin
    from .sequences import Sequences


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
        # Not at the top: on a board, each import that is still under way holds a file's buffer.
        from .link import Link, lent
        from .ports import make_port

        chips = whole("chips", chips, 1, 1000)
        sink = None
        fastest = 20_000_000 if chips > 1 else 25_000_000  # those of the slowest parts
        if part is not None:
            from .parts import Sink

            sink = Sink(part, chips)
            fastest = sink.fastest_hz
        pins = {"le": le, "oe": oe, "clk": clk, "sdi": sdi, "sdo": sdo}
        baudrate = whole("baudrate", baudrate, 1, fastest)
        self.auto_write = truth("auto_write", auto_write)
        port = make_port(pins, spi, baudrate, chips, sink)
        self._link = link = Link(self, port)
        self._sequences: Sequences | None = None
        self._search: Search | None = None

        if id(le) in lent:
            lent.pop(id(le))()
        try:
            port.open()
            if port.is_pwm(oe):
                self._make_dimmer().start_pwm()
            if port.oe:
                if sink.detects if sink else sdo is not None:
                    port.clocks().recover_after_reset()
                port.oe(False)
        except BaseException:
            link.close()
            raise

    def __repr__(self) -> str:
        from .ports.describe import wiring_of

        return "<STP16 %s>" % wiring_of(self._link.port, self._link.state == "closed")

    def __len__(self) -> int:
        return 8 * self._link.size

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
        return self._link.frame[~(channel >> 3)] >> (channel & 7) & 1 == 1

    def __setitem__(self, index: "SupportsIndex | slice", value: object) -> None:
        if isinstance(index, slice):
            self._get_sequences().set_slice(index, value)
        else:
            channel = self._channel(index)
            on = value if type(value) is bool else truth("on", value)
            frame = self._link.edit(channel)
            if on:
                frame[~(channel >> 3)] |= 1 << (channel & 7)
            else:
                frame[~(channel >> 3)] &= ~(1 << (channel & 7))
        if self.auto_write:
            self.show()

    def fill(self, on: object) -> None:
        """Turn every channel on or off."""
        link = self._link
        link.replace((b"\xff" if truth("on", on) else b"\0") * link.size, self.auto_write)

    def write(self, frame: "SupportsIndex | Iterable[SupportsIndex]") -> None:
        """Replace the frame and send it: a word for each chip, or an int with a bit a channel."""
        link = self._link
        if type(frame) is int:
            if frame >> 8 * link.size:
                raise ValueError(
                    "the frame is negative or too wide: give at most %d bits" % len(self)
                )
            link.replace(frame.to_bytes(link.size, "big"), True)
        elif type(frame) is list:
            link.replace(_encode_words(frame, link.size), True)
        else:
            self.write(self._get_sequences().plain(frame))

    def show(self) -> None:
        """Send the frame."""
        link = self._link
        if link.state == "live" and link.frame is link.shown:  # the usual case, a call shorter
            link.port.send(link.shown)
        else:
            link.show()

    @property
    def brightness(self) -> float:
        """The share of time that OE is low, 0.0 to 1.0."""
        dimmer = self._link.dimmer
        return dimmer.brightness if dimmer else 1.0

    @brightness.setter
    def brightness(self, value: "SupportsFloat") -> None:
        (self._link.dimmer or self._make_dimmer()).set(value)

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
        from .detection import count_chips

        return count_chips(self)

    def deinit(self) -> None:
        """Leave the LEDs dark and free what the driver created."""
        link = self._link
        if link.state == "closed":
            return
        try:
            if link.lender:
                link.lender.end()
            link.darken()
        except BaseException:  # Ctrl-C must not leave them lit
            try:
                if link.lender:
                    link.lender.end()
            finally:
                link.darken()
            raise
        finally:
            link.close()

    def __enter__(self) -> "STP16":
        return self

    def __exit__(self, *error: object) -> None:
        self.deinit()

    def _channel(self, index: object) -> int:
        channel = index if type(index) is int else integer(index)
        if channel is None:
            raise TypeError("%r is not a channel: use a whole number" % (index,))
        count = 8 * self._link.size
        if not -count <= channel < count:
            raise IndexError(
                "there is no channel %d: use 0 to %d, or declare more chips" % (channel, count - 1)
            )
        return channel % count

    def _make_dimmer(self) -> "Dimmer":
        from .dimmer import Dimmer

        self._link.dimmer = Dimmer(self._link)
        return self._link.dimmer

    def _get_sequences(self) -> "Sequences":
        if not self._sequences:
            from .sequences import Sequences

            self._sequences = Sequences(self._link)
        return self._sequences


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


def link_of(leds: STP16) -> "Link":
    """The one way in, for displays and detection."""
    if not isinstance(leds, STP16):
        raise TypeError("%r is not a driver: pass an STP16" % (leds,))
    leds._link.check_open()
    return leds._link
