"""CircuitPython on RP2: a state machine that rp2pio feeds in a loop."""

from array import array

from ... import UnsupportedError
from ...checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..interface import Pin, PinGroup
    from . import PinPort

_POLLS, _POLL_US = 2500, 20  # 50 ms at least, and a pass takes 17 ms at most


class Pio:
    """interface.Pio describes the methods."""

    def __init__(self, port: "PinPort") -> None:
        if port.firmware("sys").implementation.version < (9, 2):
            raise UnsupportedError(
                "CircuitPython before 9.2 can garble the PIO engine's stream: update it, or call "
                "refresh() in your loop"
            )
        self.port = port
        self.delay_us = port.firmware("microcontroller").delay_us
        self.system_hz: int = port.firmware("microcontroller").cpu.frequency
        self.queued: bytearray | None = None
        self.machine: Any = None

    def gpio_number(self, pin: "Pin") -> "int | None":
        pins = self.port.firmware("microcontroller").pin
        for number in range(48):
            if getattr(pins, "GPIO%d" % number, None) is pin:
                return number
        return None

    def open(
        self, code: "list[int]", hz: int, side: "PinGroup", gates: "PinGroup", rows: "PinGroup"
    ) -> None:
        self.port.close_bus()
        groups: dict[str, object] = {}
        for name, (pins, levels) in (("sideset", side), ("set", gates), ("out", rows)):
            for pin, mask in pins:
                self.port.release(pin)
                if mask == 1:
                    groups["first_%s_pin" % name] = pin
                    groups["%s_pin_count" % name] = len(pins)
                    groups["initial_%s_pin_state" % name] = levels
        new_machine = self.port.firmware("rp2pio").StateMachine  # as in PinPort.line()
        try:
            self.machine = new_machine(
                array("H", code), hz, auto_pull=True, out_shift_right=False, **groups
            )
        except RuntimeError:
            raise UnsupportedError("no state machine with room for a program is free: deinit() one")

    def play(self, stream: bytearray) -> None:
        self.queued = stream
        try:
            self.machine.background_write(loop=memoryview(stream).cast("I"), swap=True)
        except OSError:
            self.queued = None
            raise UnsupportedError("the PIO engine needs a free DMA channel: stop what uses one")

    def wait(self) -> None:
        if self.queued and not self.soon(lambda: not self.machine.pending):
            self.queued = None
            raise UnsupportedError(
                "the PIO engine stalled, as a write to flash can make it: call start() again"
            )

    def soon(self, done: "Callable[[], object]") -> bool:
        """Whether it comes true within a few passes. Only time that the program gets counts."""
        for _ in range(_POLLS):
            if done():
                return True
            self.delay_us(_POLL_US)
        return False

    def close(self) -> None:
        self.queued = None
        machine = self.machine
        if machine:
            try:
                self.machine = None
                machine.stop_background_write()  # let it run dry: it stalls only in the dark
                machine.clear_txstall()
                self.soon(lambda: machine.txstall)
            finally:
                machine.deinit()
        if self.port.oe:
            self.port.oe = self.port.output(self.port.pins["oe"], True)
        self.port.connect()
