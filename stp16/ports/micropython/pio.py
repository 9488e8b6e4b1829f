"""MicroPython on RP2: a state machine, and two DMA channels that feed it for ever."""

from array import array

from ... import UnsupportedError
from ...checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ..interface import Pin, PinGroup
    from . import PinPort

_READ_ADDRESS_AND_GO = const(15)  # of a DMA channel's registers
_DISCARD_WORD = const(0x6060)  # out(null, 32)


class Pio:
    """interface.Pio describes the methods."""

    def __init__(self, port: "PinPort") -> None:
        self.port = port
        self.rp2 = port.firmware("rp2")
        self.address_of = port.firmware("uctypes").addressof
        self.system_hz: int = port.firmware("machine").freq()
        self.queued: bytearray | None = None
        self.machine: Any = None
        self.program: Any = None
        self.channels: list[Any] = []
        self.pointer = array("I", [0])

    def gpio_number(self, pin: "Pin") -> "int | None":
        name = repr(pin)  # a Pin has no attribute for it
        return int(name[8 : name.index(",")]) if name.startswith("Pin(GPIO") else None

    def open(
        self, code: "list[int]", hz: int, side: "PinGroup", gates: "PinGroup", rows: "PinGroup"
    ) -> None:
        groups = (("sideset", side), ("set", gates), ("out", rows))
        if not self.program:  # the same engine may start again
            self.program = self.emit(code, groups)
        bases = {
            name + "_base": pin for name, (pins, _) in groups for pin, mask in pins if mask == 1
        }
        try:
            for _ in range(2):
                self.channels.append(self.rp2.DMA())
        except OSError:
            raise UnsupportedError("the PIO engine needs two free DMA channels: close() some")
        self.stop_channels()  # up to 1.26, a soft reset leaves them running
        # From the top, since programs tend to count from 0. Only the RP2350 has a third block, and
        # before 1.26 a program's place in it would overwrite the program's settings.
        third = self.port.firmware("sys").implementation.version >= (1, 26)
        for self.number in (7, 6, 5, 4, 3, 2, 1, 0) + (11, 10, 9, 8) * third:
            try:
                machine = self.rp2.StateMachine(self.number)
                if not machine.active():
                    self.machine = machine
                    machine.init(self.program, freq=hz, **bases)
                    while machine.tx_fifo():  # init() empties it on silicon, but not on rp2040py
                        machine.exec(_DISCARD_WORD)
                    machine.restart()
                    machine.active(1)
                    return
            except (ValueError, OSError):  # there is none, the radio has it, or its memory is full
                self.unload()
        raise UnsupportedError("no state machine with room for a program is free: stop one")

    def emit(self, code: "list[int]", groups: "Iterable[tuple[str, PinGroup]]") -> "Any":
        pio = self.rp2.PIO
        starts = {}
        for name, (pins, levels) in groups:
            if pins:
                highs = [levels >> n & 1 for n in range(len(pins))]
                starts[name + "_init"] = tuple(pio.OUT_HIGH if h else pio.OUT_LOW for h in highs)
        # asm_pio() would empty this module's globals while it runs, and Ctrl-C would keep them so.
        emit = self.rp2.PIOASMEmit(autopull=True, fifo_join=pio.JOIN_TX, **starts)
        for assembler_pass in (0, 1):
            emit.start_pass(assembler_pass)
            for instruction in code:
                emit.word(instruction).side(0)
        return emit.prog

    def play(self, stream: bytearray) -> None:
        first = not self.queued
        self.pointer[0] = self.address_of(stream)
        self.queued = stream
        if first:
            data, rewind = self.channels
            request = self.number // 4 * 8 + self.number % 4
            control = self.control(data, rewind, bswap=True, treq_sel=request)
            data.config(write=self.machine, count=len(stream) // 4, ctrl=control)
            rewind.config(
                read=self.pointer,
                write=data.registers[_READ_ADDRESS_AND_GO:],
                count=1,
                ctrl=self.control(rewind, rewind, inc_read=False),
                trigger=True,
            )

    def control(self, channel: "Any", then: "Any", **fields: int) -> int:
        # The ring fields are named because pack_ctrl() has had stray bits there on the RP2350.
        word: int = channel.pack_ctrl(
            inc_write=False, ring_size=0, ring_sel=False, chain_to=then.channel, **fields
        )
        return word

    def wait(self) -> None:
        if self.queued:
            data = self.channels[0]
            start = self.pointer[0]
            end = start + len(self.queued)
            for _ in range(20_000):
                if start < data.read <= end:
                    return
            self.queued = None
            raise UnsupportedError("the PIO engine stalled: leave its state machine and DMA alone")

    def stop_channels(self) -> None:
        for channel in self.channels:  # unchained first, or aborting one would start the other
            channel.ctrl = self.control(channel, channel, enable=False)
        for channel in self.channels:
            channel.active(0)

    def unload(self) -> None:
        """init() loads the program before it checks anything else."""
        if self.machine:
            self.machine.active(0)
            try:
                self.rp2.PIO(self.number // 4).remove_program(self.program)
            except ValueError:  # it was not loaded
                pass
            self.machine = None

    def close(self) -> None:
        self.queued = None
        self.stop_channels()
        while self.channels:
            self.channels.pop().close()
        self.unload()
        if self.port.oe:
            self.port.output(self.port.pins["oe"], True)
        self.port.connect()
