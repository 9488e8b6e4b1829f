"""PIO for the fake boards. CircuitPython's is rp2040py's state machine, with no firmware."""

import functools
import struct
from collections import deque
from types import SimpleNamespace
from unittest.mock import MagicMock, Mock

from rp2040py.irq import IRQ
from rp2040py.peripherals import pio_registers as reg
from rp2040py.rp2040 import RP2040

SYSTEM_HZ = 125_000_000
_GROUPS = ("out", "set", "sideset")


@functools.cache
def _chip():
    return RP2040()


def pio_block():
    """A new one. All share one chip, since each chip would hold 16 MB of flash."""
    return type(_chip().pio[0])(_chip(), "PIO0", IRQ.PIO0_IRQ0, 0)


def add_pio(board):
    """Give the board `rp2pio`. Returns the list of the state machines that are in use."""
    in_use = []
    numbers = {id(board.pin(number)): number for number in range(30)}
    board.microcontroller.cpu = SimpleNamespace(frequency=SYSTEM_HZ)
    board.microcontroller.pin = SimpleNamespace(**{f"GPIO{n}": board.pin(n) for n in range(30)})

    def make(*arguments, **named):
        firsts = {g: numbers.get(id(named.pop(f"first_{g}_pin", None))) for g in _GROUPS}
        return StateMachine(board, in_use, firsts, *arguments, **named)

    board._mcu.add_module("rp2pio", StateMachine=make)
    return in_use


class StateMachine:
    """It plays as virtual time passes. `stalled` stops its DMA, and `frozen` the machine itself."""

    stalled = False
    frozen = False

    def __init__(self, board, in_use, firsts, program, hz, *, auto_pull, out_shift_right, **groups):
        self._clock = board._mcu.clock
        self._events = board._mcu.events
        self._board = board
        self._in_use = in_use
        self._tick_ns = round(1e9 / hz)
        self._lines = {}
        self._levels = 0
        counts = {group: groups.get(f"{group}_pin_count", 0) for group in _GROUPS}
        for group, first in firsts.items():
            for offset in range(counts[group]):
                line = board.digitalio.DigitalInOut(board.pin(first + offset))  # raises if in use
                level = groups[f"initial_{group}_pin_state"] >> offset & 1
                self._levels |= level << first + offset
                self._lines[first + offset] = line
        for number in self._lines:
            board._mcu.gpio(number).give(self, self._levels >> number & 1)
        self._pio = pio = pio_block()
        self._machine = machine = pio.machines[0]
        pio.pin_values = self._levels
        for address, instruction in enumerate(program):
            pio.write_uint32(reg.INSTR_MEM0 + 4 * address, instruction)
        pio.write_uint32(reg.SM0_EXECCTRL, len(program) - 1 << 12)
        pio.write_uint32(reg.SM0_SHIFTCTRL, out_shift_right << 19 | auto_pull << 17)
        pio.write_uint32(
            reg.SM0_PINCTRL,
            counts["sideset"] << 29
            | counts["set"] << 26
            | counts["out"] << 20
            | firsts["sideset"] << 10
            | firsts["set"] << 5
            | (firsts["out"] or 0),
        )
        machine.restart()
        machine.enabled = True
        self._playing = self._queued = self._event = None
        self._at = self._delay = 0
        self.starts = deque(maxlen=2)
        in_use.append(self)

    def background_write(self, *, loop, swap):
        assert loop.itemsize == 4
        assert self._queued is None, "the real one would wait, for ever if the DMA has stalled"
        self._format = ">I" if swap else "<I"
        self._queued = loop.cast("B")
        if self._event is None:
            self._run()

    @property
    def pending(self):
        self._clock.advance(5000)
        return int(self._queued is not None)

    def wait_for_swap(self):
        """For tests: until the last stream is playing."""
        while self.pending:
            pass

    def stop_background_write(self):
        self.stalled = True

    def clear_txstall(self):
        pass

    @property
    def txstall(self):
        self._clock.advance(5000)
        return not self.frozen and (self._machine.waiting or self._event is None)

    @property
    def pass_seconds(self):
        return (self.starts[1] - self.starts[0]) / 1e9

    def deinit(self):
        self._events.cancel(self._event)
        self._in_use.remove(self)
        self._board.on_write, hook = None, self._board.on_write  # one C call: Ctrl-C must wait
        for line in self._lines.values():
            line.deinit()
        self._board.on_write = hook

    def _feed(self):
        """As DMA does, read the live buffer a word at a time, ahead by the FIFO's depth."""
        while not (self._machine.tx_fifo.full or self.stalled):
            if self._playing is None or self._at == len(self._playing):
                self._playing, self._queued, self._at = self._queued or self._playing, None, 0
                self.starts.append(self._clock.ns)
            self._machine.write_fifo(struct.unpack_from(self._format, self._playing, self._at)[0])
            self._at += 4

    def _run(self):
        """Put the last instruction's levels on the pins, then run until they next change."""
        if self.frozen:
            return
        pio, machine = self._pio, self._machine
        changed = self._levels ^ pio.pin_values
        self._levels = pio.pin_values
        for number in self._lines:
            if changed >> number & 1:
                self._board._mcu.gpio(number).drive(self._levels >> number & 1)
        ticks = 0
        while pio.pin_values == self._levels and ticks < 1000:
            self._feed()
            ticks += self._delay + 1
            instruction = pio.instructions[machine.pc]
            if instruction == 0x40 | machine.pc:  # `jmp x--` to itself: skip to its last round
                ticks += machine.x
                machine.x = 0
            self._delay = 0 if machine.waiting else instruction >> 8 & 7
            machine.step()
        self._event = self._events.at(self._clock.ns + ticks * self._tick_ns, self._run)


def add_rp2(board, blocks):
    """Give a MicroPythonBoard an `rp2` that keeps account of programs, as rp2_pio.c does.

    It plays nothing. Returns the blocks: set one's `room`, or `refuses` to fail its init()s.
    """
    made = [_Block() for _ in range(blocks)]

    def state_machine(number):
        if number >= 4 * blocks:
            raise ValueError("invalid StateMachine")
        return made[number // 4].machine(number)

    def pio(number):
        return made[number]

    vars(pio).update(OUT_LOW=2, OUT_HIGH=3, JOIN_TX=1)
    mcu = board._mcu
    mcu.add_module("rp2", PIO=pio, StateMachine=state_machine, PIOASMEmit=Mock(), DMA=_channel)
    mcu.add_module("uctypes", addressof=lambda _: 0)
    board.machine.freq = lambda: SYSTEM_HZ
    return made


def _channel():
    return MagicMock(read=1)  # it is always within the stream


class _Block:
    room = True
    refuses = False

    def __init__(self):
        self.programs = []
        self.running = set()

    def machine(self, number):
        def active(*on):
            if on:
                (self.running.add if on[0] else self.running.discard)(number)
            return number in self.running

        return Mock(active=active, init=self._init, tx_fifo=lambda: 0)

    def remove_program(self, program):
        self.programs.remove(program)  # a ValueError, as in the firmware

    def _init(self, program, **settings):
        if not self.room:
            raise OSError(12, "ENOMEM")
        if program not in self.programs:
            self.programs.append(program)
        if self.refuses:
            raise ValueError("out_base not within gpio_base range")
