"""The Port interface: all that the driver, detection and the engines may ask of a platform.

Boards never load this file. Each platform's folder implements it:

    pins.py     PinPort: a Port over pins that the driver owns. Its send() moves the wires
    spi.py      SpiPort: what differs on the caller's SPI bus
    pwm.py      Pwm
    runtime.py  Runtime
    pio.py      Pio, where there is one

They inherit what is alike on every platform from base.py, pwm.py and runtime.py, beside this file.
linux/ inherits from circuitpython/, send() too.
"""

from array import array
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

Result = TypeVar("Result")
Frame: TypeAlias = bytes | bytearray | memoryview
Output: TypeAlias = Callable[[bool], object]  # sets a pin's level
Wait: TypeAlias = Callable[[int], object]  # waits for so many microseconds
Firmware: TypeAlias = Callable[[str], Any]  # gives one of the firmware's own modules, by name


class MachinePin(Protocol):
    """MicroPython's machine.Pin, or a look-alike."""

    def __call__(self, level: int = ..., /) -> Any: ...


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

    def make_way(self) -> None:
        """The driver wants to write: give the wires back, or raise."""

    def dim(self) -> None:
        """The driver's brightness has changed: follow it, or raise."""

    def stop(self) -> None:
        """End dark, and give the wires back."""


class Port(Protocol):
    """A chain's wires. Making one checks the pins, and moves none."""

    pins: Pins  # "le", "oe", "clk", "sdi" and "sdo"; None where one is not wired
    firmware: Firmware  # for use within ports/
    shares_bus: bool  # frames go by the caller's SPI
    baudrate: int
    pulse_ns: int  # the shortest OE pulse that the chips follow
    blank: bytes  # a frame of zeros
    le: Output
    oe: Output | None  # sets OE directly after suspend(), unless it is grounded or a caller's PWM
    pwm: "Pwm | None"  # the PWM on OE, while there is one

    # Frames and brightness

    def open(self) -> None:
        """Take the pins, latch zeros, and only then drive OE high: it may go low first."""

    def send(self, frame: Frame) -> None:
        """Shift a frame out and latch it. LE ends low whatever happens. It allocates nothing."""

    def set_oe(self, level: bool) -> None:
        """Hold OE at a level, by the pin or by the PWM. Does nothing if OE is grounded."""

    def check_pwm(self) -> None:
        """Raise unless OE looks able to do PWM. Moves no pin."""

    def resume(self, share: float) -> None:
        """Keep OE low for this share of the time, by a new PWM if need be. Latch zeros first."""

    def suspend(self) -> None:
        """Leave OE high, and stop a PWM that resume() started. Latch zeros first."""

    def close(self) -> None:
        """Leave OE high, and free what the port made."""

    def describe(self) -> str:
        """The way that frames take, in words."""

    # Single steps, for detection. All but the first three go between take_bus() and release_bus()

    def check_clocks(self) -> None:
        """Raise unless tick() can work. Moves no pin."""

    def lower_clk(self) -> None:
        """Finish a tick() that Ctrl-C cut short."""

    def take_bus(self, clocks: bool) -> None:
        """Keep the bus to ourselves, ready for tick() and read() if `clocks`. Safe to repeat."""

    def release_bus(self) -> None:
        """Be ready for send() again. Safe at any point."""

    def shift(self, data: Frame) -> None:
        """Shift bytes out, with no latch."""

    def latch(self, data: Frame) -> None:
        """Shift bytes out and latch them."""

    def tick(self) -> None:
        """One clock, with SDI at any level."""

    def sample(self) -> int:
        """SDO's level now."""

    def read(self, count: int) -> bytes | bytearray:
        """SDO's level after each of 8 * count clocks, the first in the top bit."""

    def wait_us(self, us: int) -> None:
        """Wait at least this long. 0 would hang CircuitPython on an STM32."""

    # Further pins, and what displays need

    def check_pin(self, name: str, pin: Pin, others: Pins) -> None:
        """Raise unless it is a pin of this platform, and none of the others."""

    def is_pwm(self, pin: Pin | None) -> bool:
        """Whether the user passed a PWM in place of a pin."""

    def claim(self, pins: Pins) -> None:
        """Reserve all of these pins or, if one is busy, none."""

    def output(self, pin: Pin, level: bool) -> Output:
        """Make a pin an output at this level."""

    def release(self, pin: Pin) -> None:
        """Undo claim()."""

    def runtime(self) -> "Runtime":
        """The platform's clocks and engines, which a plain chain never loads."""


class Pwm(Protocol):
    """PWM on OE."""

    own: bool  # the port started it; else it is the caller's

    def hold(self, level: bool) -> None:
        """Keep OE at one level. Returns once it is there."""

    def dim(self, share: float) -> None:
        """Keep OE low for this share of the time, in pulses that the chips can follow."""

    def check_steady(self) -> None:
        """Raise if hold() may leak, and the PWM is not ours to stop."""

    def close(self) -> None:
        """Let go of the PWM, and stop it if it is our own."""


class Runtime(Protocol):
    """Time, and the means to refresh a matrix in the background."""

    def claim(self, rows: list[Pin]) -> None:
        """Check the row pins, and reserve all of them or, if one is busy, none."""

    def release(self, rows: list[Pin]) -> None:
        """Undo claim()."""

    def ticks_ms(self) -> int:
        """A clock that keeps its resolution for ever, and wraps at 2**29."""

    def sleep_ms(self, ms: int) -> None:
        """Wait, and let timers and threads run."""

    def duration_us(self, action: Callable[[], object]) -> int:
        """How long a call takes."""

    def calls_to_time(self) -> int:
        """How many short calls duration_us() needs in a row, to time one within a few us."""

    def waiter(self) -> Wait:
        """Port.wait_us(), with nothing between the caller and the firmware."""

    def describe(self) -> str:
        """The interpreter and the machine, in words."""

    def engines(self) -> list[str]:
        """The names of the background engines that exist here, best first."""

    def guard(self, report: Callable[[BaseException], None]) -> None:
        """See to it that the program ends dark, and tell report() if a helper process dies."""

    def unguard(self) -> None:
        """Undo guard()."""

    def run_whole(self, action: Callable[[], Result]) -> Result:
        """Do something that lights rows and ends dark. Under guard(), the program's end waits."""

    def native_packer(self, packing: "Packing") -> "Packer | None":
        """A Packer in machine code, where the platform has one."""

    def timer(self) -> "Timer":
        """For the "timer" engine."""

    def thread(self) -> "Thread":
        """For the "thread" engine."""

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


class Timer(Protocol):
    shortest_us: int  # its shortest useful period
    resolution_us: int

    def start(self, period_us: int, callback: Callable[[object], None]) -> None: ...
    def stop(self) -> None: ...


class Thread(Protocol):
    def start(self, run: Callable[[], None], at_exit: Callable[[], None]) -> None:
        """Call run() in the background, and at_exit() if the program ends before join()."""

    def join(self) -> None:
        """Wait until run() has returned, if it was ever called."""


class Helper(Protocol):
    """A copy of the program, which shares its wires. It can be started again after stop()."""

    def start(
        self, message: bytes, play: Callable[[bytes], None], darken: Callable[[], None]
    ) -> None:
        """It calls play() with the newest message until it or the program ends. Then darken()."""

    def post(self, message: bytes) -> None:
        """Replace the message, whole, by one as long. Never waits. Does nothing unless started."""

    def stop(self) -> None:
        """Return once it has gone, if it was ever started."""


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
