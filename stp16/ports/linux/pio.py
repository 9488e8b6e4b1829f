"""The Pi 5's PIO. It has no looping DMA, so a helper process feeds it the stream again and again.

The port keeps its lines meanwhile, at rest. Only each pin's function changes, so that giving it
back puts OE high and the rows off at once, wherever the state machine is.
"""

import time
from array import array
from collections.abc import Callable

from ..interface import Pin, PinGroup
from . import rp1, sharing
from .helper import Helper
from .pins import PinPort

_GPIO, _PIO = 5, 7  # functions of a pin
_PASSES = 3  # in each transfer: older kernels leave a dark gap after it
_DRAIN_SECONDS = rp1.BUFFERS * _PASSES / 60  # the engine refuses a lower rate


class Pio:
    """interface.Pio describes the methods."""

    system_hz = rp1.SYSTEM_HZ

    def __init__(self, port: PinPort, report: Callable[[BaseException], None]) -> None:
        rp1.StateMachine().close()  # refuse now, while another engine may still be running
        self.queued: bytearray | None = None
        self._port = port
        self._report = report
        self._machine: rp1.StateMachine | None = None
        self._helper: Helper | None = None
        self._functions: dict[int, int] = {}  # what each GPIO was before

    def gpio_number(self, pin: Pin) -> int | None:
        gpio = sharing.pi_gpio(pin)
        return gpio if gpio in range(rp1.GPIOS) else None

    def open(
        self, code: list[int], hz: int, side: PinGroup, gates: PinGroup, rows: PinGroup
    ) -> None:
        self._machine = machine = rp1.StateMachine()
        side_gpios, gate_gpios, row_gpios = map(self._gpios, (side, gates, rows))
        machine.load(code, round(self.system_hz / hz), side_gpios, gate_gpios, row_gpios)
        # OE and the rows come first, to be the first that are given back.
        self._functions = dict.fromkeys([*gate_gpios, *row_gpios], _GPIO)
        side_function = _spi_function(side_gpios) if self._port.bus else _GPIO
        self._functions.update(dict.fromkeys(side_gpios, side_function))
        machine.start(
            side[1] << side_gpios.start | gates[1] << gate_gpios.start | rows[1] << row_gpios.start,
            sum(1 << gpio for gpio in self._functions),
        )
        for gpio in self._functions:
            machine.set_function(gpio, _PIO)

    def play(self, stream: bytearray) -> None:
        machine = self._machine
        assert machine
        words = array("I", stream)
        words.byteswap()
        self.queued = stream
        if self._helper:
            self._helper.post(words.tobytes())
            return
        needs = self._port.needs_file
        self._helper = Helper(lambda file: file == machine.file or needs(file), self._report)
        self._helper.start(
            words.tobytes(),
            lambda message: machine.feed(array("I", message * _PASSES)),
            self._darken,
        )

    def wait(self) -> None:
        """Nothing to wait for: play() has made a copy."""

    def close(self) -> None:
        self.queued = None
        if self._helper:
            self._helper.stop()
            self._helper = None
        try:
            self._give_pins_back()
        finally:
            machine, self._machine = self._machine, None
            if machine:
                machine.close()

    def _gpios(self, group: PinGroup) -> range:
        first = min((self.gpio_number(pin) or 0 for pin, _ in group[0]), default=0)
        return range(first, first + len(group[0]))

    def _give_pins_back(self) -> None:
        if self._machine:
            for gpio, function in self._functions.items():
                self._machine.set_function(gpio, function)

    def _darken(self) -> None:
        self._give_pins_back()
        self._port.send(self._port.blank)
        time.sleep(_DRAIN_SECONDS)  # so that the kernel need not abort a transfer


def _spi_function(gpios: range) -> int:
    """SPI0 and SPI1 are function 0 of their pins, and the other buses function 8."""
    return 0 if gpios.start in (10, 20) else 8
