"""What is alike in every platform's Clocks: above all, the sequences that switch modes."""

from .. import UnsupportedError
from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .interface import Frame, Port


class BaseClocks:
    """interface.Clocks describes the methods."""

    if TYPE_CHECKING:  # what this class needs of a platform
        lower: Callable[[], None]  # finishes a tick() that Ctrl-C cut short
        take: Callable[[bool], None]
        release: Callable[[], None]
        shift: Callable[[Frame], None]
        tick: Callable[[], None]
        sample: Callable[[], int]

    def __init__(self, port: "Port") -> None:
        self.port = port

    def check(self) -> None:
        port = self.port
        # An ESP's PWM leaks at full duty, under either firmware.
        if port.is_pwm(port.pins["oe"]) and "esp" in port.firmware("sys").platform.lower():
            raise UnsupportedError(
                "this PWM cannot hold OE steady for detection: pass the pin itself as oe="
            )

    def latch(self, data: "Frame") -> None:
        self.shift(data)
        self.port.le(True)
        self.port.le(False)

    def read(self, count: int) -> "bytes | bytearray":
        levels = bytearray(count)
        for bit in range(8 * count):
            self.tick()
            levels[bit >> 3] |= self.sample() << (~bit & 7)
        return levels

    def switch(self, detect: bool) -> None:
        tick, oe, le = self.tick, self.port.oe, self.port.le
        assert oe
        tick()
        oe(False)
        tick()
        oe(True)
        tick()
        le(detect)
        tick()
        le(False)
        tick()

    def recover(self) -> None:
        port = self.port
        assert port.oe
        try:
            self.lower()
            port.oe(True)
            port.le(False)
            self.take(True)
            for _ in range(5):
                self.tick()
            self.latch(port.blank)
            self.switch(False)
        finally:
            self.release()

    def recover_after_reset(self) -> None:
        try:
            self.check()
        except UnsupportedError:  # then this wiring cannot have entered detection mode either
            return
        self.recover()
        self.port.send(self.port.blank)
