"""All that the driver, detection and the engines may ask of a platform. Boards never load this.

A platform has three roles, and a program loads only those that it uses. Each has a file in the
platform's folder, and inherits what is alike everywhere from a file beside this one:

    Port     frames, OE and the time            __init__.py, and pwm.py to dim  __init__.py
    Clocks   single clocks and SDO              clocks.py                       clocks.py
    Runtime  row pins and engines               runtime.py, and pio.py          runtime.py

spi.py and spi_clocks.py hold what differs on the caller's SPI bus. linux/ inherits from
circuitpython/, send() too.
"""

from array import array
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

from ..parts import Sink

Result = TypeVar("Result")
Frame: TypeAlias = bytes | bytearray | memoryview
Output: TypeAlias = Callable[[bool], object]  # sets a pin's level
Wait: TypeAlias = Callable[[int], object]  # waits for so many microseconds
Ticks: TypeAlias = Callable[[], int]  # reads a clock, in milliseconds
Firmware: TypeAlias = Callable[[str], Any]  # gives one of the firmware's own modules, by name


class MachinePin(Protocol):
    """MicroPython's machine.Pin, or a look-alike."""

    def __call__(self, level: int = ..., /) -> object: ...


class Line(Protocol):
    """CircuitPython's DigitalInOut, or a look-alike."""

    value: bool

    def switch_to_output(self, value: bool = ...) -> None: ...
    def switch_to_input(self) -> None: ...


class BarePin(Protocol):
    """A pin such as board.D5, which has no members to go by. OE may also be a PWM."""


Pin: TypeAlias = MachinePin | Line | BarePin
Pins: TypeAlias = dict[str, Any]  # by signal, as the user passed them: a port checks what they are


class Bus(Protocol):
    """machine.SPI, busio.SPI, or anything else that shifts bytes out."""

    def write(self, data: Any, /) -> object: ...


class Borrower(Protocol):
    """What the driver asks of a detector or an engine that has its wires."""

    error: BaseException | None  # from the background, for the foreground

    def give_up_wires(self) -> None:
        """Something else wants the wires: give them back, or raise."""

    def follow_brightness(self) -> None:
        """The driver's brightness has changed: follow it, or raise."""

    def stop(self) -> None:
        """End dark, and give the wires back."""


class Port(Protocol):
    """A chain's wires, for frames and OE. Making one checks the pins, and moves none."""

    pins: Pins  # "le", "oe", "clk", "sdi" and "sdo"; None where one is not wired
    spi: Bus | None  # the caller's, if frames go by that
    firmware: Firmware  # for use within ports/
    time: Any  # its module, of which others may use sleep(). That lets timers and threads run
    baudrate: int
    part: Sink | None
    blank: bytes  # a frame of zeros
    le: Output
    oe: Output | None  # by the pin or, while one runs, by the PWM. None if OE is grounded

    def open(self) -> None:
        """Take the pins, latch zeros, and only then drive OE high: it may go low first."""

    def send(self, frame: Frame) -> None:
        """Shift a frame out and latch it. LE ends low whatever happens. It allocates nothing."""

    def close(self) -> None:
        """Leave OE high, and free what the port made."""

    def check_pin(self, name: str, pin: Pin, others: Pins) -> None:
        """Raise unless it is a pin of this platform, and none of the others."""

    def is_pwm(self, pin: Pin | None) -> bool:
        """Whether the user passed a PWM in place of a pin."""

    def output(self, pin: Pin, level: bool) -> Output:
        """Make a pin an output at this level."""

    def wait_us(self, us: int) -> None:
        """Wait at least this long. 0 would hang CircuitPython on an STM32."""

    def ms_counter(self) -> Ticks:
        """A clock that keeps its resolution for ever. Only its lowest 29 bits count."""

    def pwm(self) -> "Pwm":
        """Raises unless OE, which is wired, looks able to do PWM. Moves no pin."""

    def clocks(self) -> "Clocks": ...
    def runtime(self) -> "Runtime": ...


class Pwm(Protocol):
    """PWM on OE. It can be started again after stop()."""

    own: bool  # it is started on the pin; else it is the caller's
    hz: int

    def start(self) -> None:
        """After an error, call stop()."""

    def set_duty(self, duty: int) -> None:
        """65535 is always high."""

    def stop(self) -> None:
        """If it is our own: make the pin the port's `oe` again, high. Safe at any point."""


class Clocks(Protocol):
    """Single clocks and SDO. The methods from shift() on go between take() and release()."""

    def check(self) -> None:
        """Raise unless tick() can work. Moves no pin."""

    def recover(self) -> None:
        """Reach normal mode from anywhere, even from the middle of a sequence."""

    def recover_after_reset(self) -> None:
        """The same if this wiring can detect, for a reset can come in mid-detection."""

    def take(self, ticks: bool) -> None:
        """Keep the bus to ourselves, ready for tick() and read() if `ticks`. Safe to repeat."""

    def release(self) -> None:
        """Be ready for the port's send() again. Safe at any point."""

    def shift(self, data: Frame) -> None:
        """Shift bytes out, with no latch."""

    def latch(self, data: Frame) -> None:
        """Shift bytes out and latch them."""

    def tick(self) -> None:
        """One clock, with SDI at any level."""

    def switch(self, detect: bool) -> None:
        """Five clocks into a mode. Their OE pulse lights what is latched, so latch zeros first."""

    def sample(self) -> int:
        """SDO's level now."""

    def read(self, count: int) -> bytes | bytearray:
        """SDO's level after each of 8 * count clocks, the first in the top bit."""


class Runtime(Protocol):
    """The means to refresh a matrix in the background."""

    # If there is one, a scanned display's loans call it: with the borrower, once zeros are latched
    # and OE is high, and with None before the wires go back. Linux watches over them meanwhile.
    on_loan: Callable[[Borrower | None], None] | None

    def claim(self, rows: list[Pin]) -> None:
        """For each scanned display: check its row pins, and reserve all of them or none."""

    def release(self, rows: list[Pin]) -> None:
        """Undo claim()."""

    def duration_us(self, action: Callable[[], object]) -> int:
        """How long a call takes."""

    def calls_to_time(self) -> int:
        """How many short calls duration_us() needs in a row, to time one within a few us."""

    def waiter(self) -> Wait:
        """Port.wait_us(), with nothing between the caller and the firmware."""

    def describe(self) -> tuple[str, str]:
        """The platform and the way that frames take, in words."""

    def engines(self) -> list[str]:
        """The names of the background engines that exist here, best first."""

    def run_whole(self, action: Callable[[], Result]) -> Result:
        """Do something that lights rows and ends dark. On Linux, a long pause in it is a stall."""

    def native_packer(self, packing: "Packing") -> "Packer | None":
        """A Packer in machine code, where the platform has one."""

    def timer(self) -> "Timer":
        """For the "timer" engine."""

    def pulser(self) -> "Pulser | None":
        """For the same, if hardware can time a pulse here."""

    def deafen_thread(self) -> None:
        """For the "thread" engine: leave the program's signals to its own threads."""

    def helper(self) -> "Helper":
        """For the "process" engine. Raises if another process could not drive these wires."""

    def pio(self) -> "Pio":
        """For the "pio" engine."""


class Packing(Protocol):
    """How a picture becomes bit planes. Its cells are bytes or, with no `weights`, bits."""

    rows: int
    size: int  # of one frame, in bytes
    bits: int  # the planes of each row
    sources: "array[int]"  # the cell that each channel shows: row by row, in wire order
    dark: int  # a cell that is always 0, for the channels without an LED
    weights: "array[int]"  # for each value of a byte, the planes in which it is lit
    offsets: "array[int]"  # where each cell's 256 weights begin; empty if all share the first


class Packer(Protocol):
    """Follows a Packing. refresh/plain.py and refresh/mono.py do so in Python."""

    def pack(self, picture: Frame, target: bytearray, start: int, stride: int) -> None:
        """Write the frame of (row, plane) at start + (row * bits + plane) * stride."""


Report: TypeAlias = Callable[[BaseException], None]


class MachineTimer(Protocol):
    """MicroPython's machine.Timer."""

    ONE_SHOT: int
    PERIODIC: int

    def init(self, **settings: object) -> None: ...
    def deinit(self) -> None: ...
    def value(self) -> int: ...


class Timer(Protocol):
    shortest_us: int  # its shortest useful period
    resolution_us: int

    def start(
        self, period_us: int, callback: Callable[[], None], fail: Report, burns: bool
    ) -> None:
        """Take a timer that nothing else uses, or raise. fail() gets what the callback raises.

        `burns` says that a row stays lit if the ticks stop.
        """

    def check(self) -> None:
        """If the ticks have stopped, bring them back or call fail(): now, or after a callback."""

    def stop(self) -> None: ...


class Rmt(Protocol):
    """MicroPython's esp32.RMT."""

    def write_pulses(self, durations: list[int], level: int, /) -> None: ...
    def wait_done(self, *, timeout: int = ...) -> bool: ...
    def deinit(self) -> None: ...


class Pulser(Protocol):
    """Hardware that pulls OE low for an exact time, and ends the pulse by itself."""

    def open(self) -> bool:
        """Take OE from the port, unless no hardware is free. Latch zeros first."""

    def pulse(self, us: int) -> None:
        """Begin a pulse, and return at once. It allocates nothing."""

    def wait(self) -> None:
        """Return once OE is high."""

    def close(self) -> None:
        """Give OE back to the port, high, from any state. Latch zeros first."""


# The writes that switch the row, as (id(pin), level); the frame; its dark time and its lit time.
HelperStep: TypeAlias = tuple[list[tuple[int, bool]], bytes, int, int]


class Helper(Protocol):
    """Another process, which has the wires for as long as they are lent."""

    def oversee(self, darken: Callable[[], None]) -> None:
        """It is to scan. If it dies, call darken() and set the borrower's `error`."""

    def scan(self, steps: list[HelperStep], settle_us: int) -> None:
        """Have it repeat this pass, from the next one on. Never waits."""

    def stop(self) -> None:
        """Return once it has let go of the wires."""


# Neighbouring GPIOs: each pin with its mask among them, and their levels at the start.
PinGroup: TypeAlias = tuple[Sequence[tuple[Pin, int]], int]


class Pio(Protocol):
    """A state machine that is fed the same stream again and again."""

    system_hz: int
    queued: bytearray | None  # the stream that is playing, or will be from the next pass

    def gpio_number(self, pin: Pin) -> int | None:
        """None for a pin that PIO cannot take over."""

    def open(
        self, code: list[int], hz: int, side: PinGroup, gates: PinGroup, rows: PinGroup
    ) -> None:
        """Take these pins from the port, and start the program. Both are the same each time."""

    def play(self, stream: bytearray) -> None:
        """Loop over this stream from the next pass on. It is not copied."""

    def wait(self) -> None:
        """Return once the queued stream is playing, which takes at most a pass, or raise."""

    def close(self) -> None:
        """Stop, from any state, and give CLK, SDI, LE and OE back to the port, with OE high."""
