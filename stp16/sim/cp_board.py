"""A fake CircuitPython board with the worst habits of the real ones, and of Blinka."""

from .board import Board, Namespace
from .checks import check_choice, check_count
from .cp_io import SPI, CircuitPythonMcu, DigitalInOut, Direction, DriveMode, Pin, Pull, PWMOut

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from .chain import Chain

_TICKS = 1 << 29
_FIRST_TICK = 0x1FFF0000  # 65 s before the wrap, so that every program meets it


class CircuitPythonBoard(Board):
    """The modules of CircuitPython that the library uses.

    chain: the Chain that its pins are wired to.
    wiring: other GPIO numbers for any of "clk", "sdi", "sdo", "le" and "oe".
    missing: the names of modules that fail to import, such as ("pwmio",).
    pwm_leaks: True makes a PWM at full duty still go low for a moment in each period.
    split_writes: SPI sends a write of more bytes than this in pieces.
    """

    def __init__(
        self,
        chain: "Chain",
        *,
        wiring: "dict[str, int] | None" = None,
        missing: "Iterable[str]" = (),
        pwm_leaks: bool = False,
        split_writes: "int | None" = None,
    ) -> None:
        if split_writes is not None:
            split_writes = check_count("split_writes", split_writes)
        mcu = CircuitPythonMcu(self, chain, wiring)
        mcu.pwm_leaks = pwm_leaks
        mcu.split_writes = split_writes
        super().__init__(mcu)
        add = mcu.add_module
        self.digitalio = add(
            "digitalio",
            DigitalInOut=mcu.bind(DigitalInOut),
            Direction=Direction,
            DriveMode=DriveMode,
            Pull=Pull,
        )
        self.busio = add("busio", SPI=mcu.bind(SPI, hardware=True))
        self.bitbangio = add("bitbangio", SPI=mcu.bind(SPI, hardware=False))
        self.pwmio = add("pwmio", PWMOut=mcu.bind(PWMOut))
        self.microcontroller = add(
            "microcontroller", Pin=Pin, delay_us=lambda us: mcu.clock.advance(us * 1000)
        )
        self.time = add(
            "time",
            sleep=lambda seconds: mcu.clock.advance(int(seconds * 1000 + 0.5) * 1_000_000),
            monotonic=lambda: mcu.before_read() / 1e9,
            monotonic_ns=mcu.before_read,
        )
        add("supervisor", ticks_ms=lambda: (mcu.before_read() // 1_000_000 + _FIRST_TICK) % _TICKS)
        self.sys = add(
            "sys",
            platform="simulator",
            implementation=Namespace(name="circuitpython", version=(10, 0, 0, "")),
        )
        for name in missing:
            check_choice("module", name, tuple(mcu.modules))
            del mcu.modules[name]
