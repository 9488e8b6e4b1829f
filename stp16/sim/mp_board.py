"""A fake MicroPython board, with the habits of one of five ports."""

from .board import Board, Namespace
from .checks import check_choice
from .mp_mcu import MicroPythonMcu
from .mp_pin import PWM, Pin
from .mp_spi import SPI, SoftSPI
from .mp_timer import Timer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .chain import Chain

_SYS_PLATFORM = {"stm32": "pyboard"}
_TICKS = 1 << 30


class MicroPythonBoard(Board):
    """`machine`, `time` and `sys`."""

    def __init__(
        self, chain: "Chain", platform: str = "rp2", *, wiring: "dict[str, int] | None" = None
    ) -> None:
        check_choice("platform", platform, ("rp2", "esp32", "stm32", "esp8266", "samd"))
        mcu = MicroPythonMcu(self, chain, wiring, platform)
        super().__init__(mcu)
        alternates = {"ALT": 3, "ALT_SPI": 1, "ALT_PWM": 4} if platform == "rp2" else {}
        mcu.pin_class = mcu.bind(Pin, **alternates)
        self.machine = mcu.add_module(
            "machine",
            Pin=mcu.pin_class,
            PWM=mcu.bind(PWM),
            SPI=mcu.bind(SPI),
            SoftSPI=mcu.bind(SoftSPI),
            Timer=mcu.bind(Timer),
        )
        advance = mcu.clock.advance
        self.time = mcu.add_module(
            "time",
            sleep=lambda seconds: advance(max(0, int(seconds * 1000)) * 1_000_000),
            sleep_ms=lambda ms: advance(max(0, _whole(ms)) * 1_000_000),
            sleep_us=lambda us: advance(max(0, _whole(us)) * 1000),
            ticks_ms=lambda: mcu.before_read() // 1_000_000 % _TICKS,
            ticks_us=lambda: mcu.before_read() // 1000 % _TICKS,
            ticks_add=lambda ticks, delta: (ticks + _whole(delta)) % _TICKS,
            ticks_diff=lambda end, start: (end - start + _TICKS // 2) % _TICKS - _TICKS // 2,
        )
        # 1.25 is the last release in which the ESP32's full duty leaks.
        version = (1, 25 if platform == "esp32" else 28, 0, "")
        self.sys = mcu.add_module(
            "sys",
            platform=_SYS_PLATFORM.get(platform, platform),
            implementation=Namespace(name="micropython", version=version, _machine="simulator"),
        )


def _whole(number: int) -> int:
    if not isinstance(number, int):
        raise TypeError("can't convert %s to int" % type(number).__name__)
    return number
