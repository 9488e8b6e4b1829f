"""The Pi 5's PIO. It has no looping DMA, so the helper feeds it the stream again and again.

The port keeps its lines meanwhile, at rest. Only each pin's function changes, so that giving it
back puts OE high and the rows off at once, wherever the state machine is.
"""

import os
from array import array

from ..interface import Pin, PinGroup
from . import rp1, sharing
from .helper import Stream
from .pins import PinPort
from .watch import Watch

_GPIO, _PIO = 5, 7  # functions of a pin


class Pio:
    """interface.Pio describes the methods."""

    system_hz = rp1.SYSTEM_HZ

    def __init__(self, port: PinPort, watch: Watch) -> None:
        os.close(rp1.open_device())  # refuse now, while another engine may still be running
        self.queued: bytearray | None = None
        self._port = port
        self._watch = watch
        self._machine: rp1.StateMachine | None = None
        self._functions: dict[int, int] = {}  # what each GPIO was before

    def gpio_number(self, pin: Pin) -> int | None:
        gpio = sharing.pi_gpio(pin)
        return gpio if gpio in range(rp1.GPIOS) else None

    def open(
        self, code: list[int], hz: int, side: PinGroup, gates: PinGroup, rows: PinGroup
    ) -> None:
        self._machine = machine = rp1.StateMachine(rp1.open_device())
        side_gpios, gate_gpios, row_gpios = map(self._gpios, (side, gates, rows))
        machine.load(code, round(self.system_hz / hz), side_gpios, gate_gpios, row_gpios)
        # OE and the rows come first, to be the first that are given back.
        self._functions = dict.fromkeys([*gate_gpios, *row_gpios], _GPIO)
        spi_function = 0 if side_gpios.start in (10, 20) else 8  # SPI0 and SPI1, or the others
        self._functions.update(dict.fromkeys(side_gpios, spi_function if self._port.bus else _GPIO))
        machine.start(
            side[1] << side_gpios.start | gates[1] << gate_gpios.start | rows[1] << row_gpios.start,
            sum(1 << gpio for gpio in self._functions),
        )
        self._watch.begin(pio=machine.file)
        self._watch.post(Stream(machine.number, self._functions, b""))
        machine.set_functions(dict.fromkeys(self._functions, _PIO))
        self._watch.oversee(self._darken)

    def play(self, stream: bytearray) -> None:
        assert self._machine
        words = array("I", stream)
        words.byteswap()
        self.queued = stream
        self._watch.post(Stream(self._machine.number, self._functions, words.tobytes()))

    def wait(self) -> None:
        """Nothing to wait for: play() has made a copy."""

    def close(self) -> None:
        self.queued = None
        self._watch.stop()
        try:
            self._give_pins_back()
        finally:
            machine, self._machine = self._machine, None
            if machine:
                os.close(machine.file)

    def _gpios(self, group: PinGroup) -> range:
        first = min((self.gpio_number(pin) or 0 for pin, _ in group[0]), default=0)
        return range(first, first + len(group[0]))

    def _give_pins_back(self) -> None:
        if self._machine and not self._watch.disowned:
            self._machine.set_functions(self._functions)

    def _darken(self) -> None:
        self._give_pins_back()
        self._port.send(self._port.blank)
