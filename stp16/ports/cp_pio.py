"""CircuitPython on RP2: a state machine that rp2pio feeds in a loop."""

from array import array

from .. import UnsupportedError

if False:
    from typing import Any


def gpio_number(port: "Any", pin: "Any") -> "int | None":
    pins = port.module("microcontroller").pin
    for number in range(48):
        if getattr(pins, "GPIO%d" % number, None) is pin:
            return number
    return None


def system_hz(port: "Any") -> int:
    return port.module("microcontroller").cpu.frequency


def reconnect(port: "Any") -> None:
    port.release_bus()  # in case an earlier try was interrupted
    port.connect()


class Output:
    queued: "Any" = None  # the buffer that is playing, or will be from the next pass
    machine: "Any" = None

    def __init__(self, port: "Any") -> None:
        self.port = port

    def open(self, code: "list[int]", hz: int, side: "Any", gates: "Any", rows: "Any") -> None:
        """Each group is ([(pin, mask), ...], levels at the start)."""
        self.port.release_bus()
        groups = {}
        for name, (pins, levels) in (("sideset", side), ("set", gates), ("out", rows)):
            for pin, mask in pins:
                self.port.release(pin)
                if mask == 1:
                    groups["first_%s_pin" % name] = pin
                    groups["%s_pin_count" % name] = len(pins)
                    groups["initial_%s_pin_state" % name] = levels
        try:
            self.machine = self.port.module("rp2pio").StateMachine(
                array("H", code), hz, auto_pull=True, out_shift_right=False, **groups
            )
        except RuntimeError:
            raise UnsupportedError("no state machine with room for a program is free: deinit() one")

    def play(self, buffer: bytearray) -> None:
        self.queued = buffer
        try:
            self.machine.background_write(loop=memoryview(buffer).cast("I"), swap=True)
        except OSError:
            self.queued = None
            raise UnsupportedError("the PIO engine needs a free DMA channel: stop what uses one")

    def wait(self) -> None:
        """Return once the queued buffer is playing, which takes at most a pass."""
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
