"""The fake esp32.RMT, and the machine.bitstream that shares its channels.

MicroPython 1.27 moved to another of the chip maker's drivers, which has other habits.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .clock import Event
    from .gpio import Gpio
    from .mp_mcu import MicroPythonMcu

_SOURCE_HZ = 80_000_000
_LONGEST = 0x7FFF
_CHANNELS = {"ESP32": 8, "ESP32S2": 4, "ESP32S3": 4, "ESP32C2": 0}  # that send; the others have 2
_CALL_NS = 200


class Channel:
    """The hardware. It plays levels on whichever pins are routed to it, and then rests."""

    def __init__(self, mcu: "MicroPythonMcu") -> None:
        self._mcu = mcu
        self._gpios: list[Gpio] = []
        self._level = 0
        self._events: list[Event] = []
        self.installed = False
        self.hz = _SOURCE_HZ
        self.idle = 0
        self.ends_ns = 0

    def configure(self, gpio: "Gpio", hz: int, idle: int) -> None:
        if gpio not in self._gpios:
            self._gpios.append(gpio)
        gpio.give(self, self._level)
        self._mcu.events.run(self._mcu.clock.ns + _CALL_NS)  # the pin is routed first
        self.hz, self.idle = hz, idle
        self.drive(idle)

    def drive(self, level: int) -> None:
        self._level = level
        for gpio in self._gpios:
            if gpio.owner is self:
                gpio.drive(level)

    def play(self, durations: "Sequence[int]", level: int) -> None:
        ns = self._mcu.clock.ns
        self._events = []
        for duration in durations:
            if not duration & _LONGEST:  # that marks the end
                break
            self._drive_at(ns, level)
            ns += (duration & _LONGEST) * 1_000_000_000 // self.hz
            level ^= 1
        self._drive_at(ns, self.idle)
        self.ends_ns = ns

    def wait(self, most_ns: "int | None" = None) -> bool:
        """As a call into C does: no callback runs. Returns whether the levels have ended."""
        now = self._mcu.clock.ns
        left = max(0, self.ends_ns - now)
        self._mcu.events.run(now + (left if most_ns is None else min(left, most_ns)))
        return self._mcu.clock.ns >= self.ends_ns

    def stop(self) -> None:
        for event in self._events:
            self._mcu.events.cancel(event)
        self.ends_ns = 0

    def _drive_at(self, ns: int, level: int) -> None:
        self._events.append(self._mcu.events.at(ns, lambda: self.drive(level)))


class Unit:
    """A chip's channels."""

    def __init__(self, mcu: "MicroPythonMcu") -> None:
        self._mcu = mcu
        self.channels = [Channel(mcu) for _ in range(_CHANNELS.get(mcu.chip(), 2))]
        # Which one bitstream() uses, up to 1.26. A soft reset leaves this as it is.
        self.for_bitstream: int | None = len(self.channels) - 1
        self.users: list[RMT] = []

    def free_channel(self) -> "Channel | None":
        for channel in self.channels:
            if not channel.installed:
                return channel
        return None

    def uninstall(self, channel: Channel) -> None:
        """The old driver leaves the pins routed, and resets the unit after its last user."""
        channel.installed = False
        if not any(other.installed for other in self.channels):
            for other in self.channels:
                other.stop()
                other.drive(0)

    def bitstream(self, pin: object, encoding: int, timing: "Sequence[int]", data: bytes) -> None:
        """What NeoPixel.write() calls. With no channel, it switches the pin by itself."""
        mcu = self._mcu
        gpio = mcu.gpio_of(pin)
        mcu.before_write()
        if mcu.release() < 27 and self.channels and self.for_bitstream is not None:
            channel = self.channels[self.for_bitstream]
            channel.configure(gpio, _SOURCE_HZ // 2, 0)
            if channel.installed:
                raise OSError(-259, "ESP_ERR_INVALID_STATE")
        gpio.value = 0
        gpio.configure(True)
        for byte in data:
            for bit in range(7, -1, -1):
                first = 2 * (byte >> bit & 1)
                for level in (1, 0):
                    gpio.set(level)
                    mcu.events.run(mcu.clock.ns + timing[first + 1 - level])


class RMT:
    PULSE_MAX = _LONGEST
    mcu: "MicroPythonMcu"

    def __init__(
        self,
        id: "int | None" = None,
        *,
        pin: object,
        clock_div: "int | None" = None,
        resolution_hz: "int | None" = None,
        idle_level: object = False,
    ) -> None:
        mcu = self.mcu
        self._unit = unit = mcu.rmt()
        self._new = mcu.release() >= 27
        if not self._new and (id is None or resolution_hz):
            raise TypeError("'id' argument required" if id is None else "extra keyword arguments")
        if not (clock_div is None or 1 <= clock_div <= 255):
            raise ValueError("clock_div must be between 1 and 255")
        self._gpio = gpio = mcu.gpio_of(pin)
        self._idle = 1 if idle_level else 0
        hz = resolution_hz or _SOURCE_HZ // (clock_div or 8)
        mcu.before_write()
        if self._new:
            channel = unit.free_channel()
            if not channel:
                raise OSError(-261, "ESP_ERR_NOT_FOUND")
            channel.configure(gpio, hz, 0)  # the idle level comes with the first pulses
        else:
            channel = self._numbered(id or 0, hz)
        channel.installed = True
        self._channel = channel
        unit.users.append(self)

    @classmethod
    def bitstream_channel(cls, *channel: "int | None") -> "int | None":
        unit = cls.mcu.rmt()
        for number in channel:
            if not (number is None or 0 <= number < len(unit.channels)):
                raise ValueError("invalid channel")
            unit.for_bitstream = number
        return unit.for_bitstream

    def write_pulses(self, durations: "Sequence[int]", level: object = True) -> None:
        if not durations:
            raise ValueError("No pulses")
        self._check_open()
        self.mcu.before_write()
        channel = self._channel
        if not channel.installed:
            raise OSError(1, "ESP_FAIL")
        channel.wait()
        if self._new:
            channel.idle = self._idle
        channel.play(durations, 1 if level else 0)
        self.mcu.events.run(self.mcu.clock.ns + _CALL_NS)

    def wait_done(self, *, timeout: int = 0) -> bool:
        """The timeout is in milliseconds, but counts in whole ticks of ten."""
        self._check_open()
        self.mcu.before_read()
        return self._channel.installed and self._channel.wait(timeout // 10 * 10_000_000)

    def deinit(self) -> None:
        if self in self._unit.users:
            self._unit.users.remove(self)
            channel = self._channel
            if self._new:  # it lets go of the pin, whoever has that by now
                channel.wait()
                channel.installed = False
                self._gpio.configure(False)
            else:
                self._unit.uninstall(channel)

    def _check_open(self) -> None:
        if self._new and self not in self._unit.users:
            raise OSError("already deinitialized")

    def _numbered(self, number: int, hz: int) -> Channel:
        """The old driver sets a channel up before it looks whether that is free."""
        unit = self._unit
        if number == unit.for_bitstream:
            raise ValueError("channel used by bitstream")
        if not 0 <= number < len(unit.channels):
            raise OSError(-258, "ESP_ERR_INVALID_ARG")
        channel = unit.channels[number]
        channel.configure(self._gpio, hz, self._idle)
        if channel.installed:
            unit.uninstall(channel)  # the half-made object does, as soon as it is collected
            raise OSError(-259, "ESP_ERR_INVALID_STATE")
        return channel
