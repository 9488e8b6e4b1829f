"""A fake MicroPython board, with the habits of one of six ports."""

from .board import Board, Namespace
from .checks import check_choice
from .clock import events_of
from .mp_mcu import MicroPythonMcu
from .mp_pin import Pin
from .mp_pwm import PWM, NrfPWM
from .mp_rmt import RMT
from .mp_spi import SPI, SoftSPI
from .mp_timer import Esp32Timer, Timer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .chain import Chain

_PLATFORMS = ("rp2", "esp32", "esp32c3", "stm32", "esp8266", "samd", "nrf")
_SYS_PLATFORM = {"stm32": "pyboard", "esp32c3": "esp32", "nrf": "nrf52"}
_CHIPS = {"esp32": "ESP32", "esp32c3": "ESP32C3", "nrf": "NRF52840"}
_TICKS = 1 << 30


class MicroPythonBoard(Board):
    """`machine`, `micropython`, `time` and `sys`, and on an ESP32 `esp32`.

    chain: the Chain that its pins are wired to.
    platform: whose habits it has: "rp2", "esp32", "esp32c3", "stm32", "esp8266", "samd" or "nrf".
    wiring: other GPIO numbers for any of "clk", "sdi", "sdo", "le" and "oe".
    """

    def __init__(
        self, chain: "Chain", platform: str = "rp2", *, wiring: "dict[str, int] | None" = None
    ) -> None:
        check_choice("platform", platform, _PLATFORMS)
        mcu = MicroPythonMcu(self, chain, wiring, platform)
        super().__init__(mcu)
        self._clock = mcu.clock
        alternates = {"ALT": 3, "ALT_SPI": 1, "ALT_PWM": 4} if platform == "rp2" else {}
        mcu.pin_class = mcu.bind(Pin, **alternates)
        classes = {"Pin": mcu.pin_class, "SPI": mcu.bind(SPI)}
        if platform == "nrf":  # it has no SoftSPI, and its Timer is of another kind
            classes.update(PWM=mcu.bind(NrfPWM))
        else:
            classes.update(PWM=mcu.bind(PWM), SoftSPI=mcu.bind(SoftSPI), Timer=mcu.bind(Timer))
        if mcu.platform == "esp32":
            mcu.add_module("esp32", RMT=mcu.bind(RMT))
            classes.update(
                Timer=mcu.bind(Esp32Timer),
                bitstream=lambda *arguments: mcu.rmt().bitstream(*arguments),
                reset_cause=lambda: 5 if mcu.was_soft_reset else 1,
                SOFT_RESET=5,
            )
        self.machine = mcu.add_module("machine", **classes)
        mcu.add_module("micropython", schedule=mcu.schedule)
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
        # 1.25 is the last release in which the ESP32's PWM leaks, and keeps a stale channel.
        self.sys = mcu.add_module(
            "sys",
            platform=_SYS_PLATFORM.get(platform, platform),
            implementation=Namespace(
                name="micropython",
                version=(1, 25 if mcu.platform == "esp32" else 28, 0, ""),
                _machine="simulator with " + _CHIPS.get(platform, platform),
            ),
        )

    def block(self, seconds: float) -> None:
        """Act as a call such as a DNS lookup: time passes and hardware runs, but no callback."""
        if not 0 <= seconds < float("inf"):
            raise ValueError("cannot block for %r seconds: give 0 or more" % (seconds,))
        events_of(self._clock).run(self._clock.ns + round(seconds * 1e9))


def _whole(number: int) -> int:
    if not isinstance(number, int):
        raise TypeError("can't convert %s to int" % type(number).__name__)
    return number
