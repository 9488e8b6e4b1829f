"""CircuitPython on RP2: a state machine that rp2pio feeds in a loop."""

from array import array

from ...errors import UnsupportedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..interface import Pin, PinGroup
    from .pins import PinPort


class Pio:
    """interface.Pio describes the methods."""

    def __init__(self, port: "PinPort") -> None:
        self.port = port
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
        try:
            self.machine = self.port.firmware("rp2pio").StateMachine(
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
        while self.machine.pending:
            pass

    def close(self) -> None:
        self.queued = None
        machine, self.machine = self.machine, None
        if machine:
            try:  # let it run dry: it stalls only with OE high
                machine.stop_background_write()
                machine.clear_txstall()
                while not machine.txstall:
                    pass
            finally:
                machine.deinit()
        if self.port.oe:
            self.port.oe = self.port.output(self.port.pins["oe"], True)
        self.port.connect()
