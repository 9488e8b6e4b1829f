"""/dev/pio0: it decodes the ioctls, and runs what they load on rp2040py's state machine."""

import struct
from collections import deque

from rp2040py.peripherals import pio_registers as reg

from rigs.inside import events_of
from rigs.pi_log import ADD_PROGRAM, CLAIM, MACHINE, ORIGIN, TRANSFER
from rigs.pio import pio_block

_SPI, _GPIO, _PIO = 0, 5, 7  # functions of a pin
_CYCLE_NS = 5


class Rp1:
    def __init__(self, kernel, clock):
        self._kernel = kernel
        self._clock = clock
        self._pio = pio_block()
        self._machine = self._pio.machines[0]
        self._words = deque()
        self._pads = {}  # those that have the PIO function
        self._outputs = self._levels = self._delay = 0
        self._has_dma = self._running = False

    def ioctl(self, request, argument, data):
        """`data` is what a transfer points at. As on older kernels, it waits for the last word."""
        assert request >> 8 == 1 << 22 | len(argument) << 8 | 102
        number = request & 255
        if number == 51:
            self._set_function(*struct.unpack("<2H", argument))
        elif number == ADD_PROGRAM:
            length, _, *code = struct.unpack("<34H", argument)
            for at, word in enumerate(code[:length]):  # the firmware relocates the jumps
                moved = word if word >> 13 else word + ORIGIN
                self._pio.write_uint32(reg.INSTR_MEM0 + 4 * (ORIGIN + at), moved)
        elif number == 37:
            self._machine.enabled = struct.unpack("<HBx", argument) == (1 << MACHINE, 1)
        elif number != CLAIM:
            assert argument[:2] == struct.pack("<H", MACHINE)
            self._control(number, argument, data)

    def _control(self, number, argument, data):
        pio = self._pio
        if number == 0:
            self._has_dma = True
        elif number == 30:
            start, divider, *registers = struct.unpack("<2xH4I", argument)
            self._tick_ns = _CYCLE_NS * divider // 65536
            names = (reg.SM0_EXECCTRL, reg.SM0_SHIFTCTRL, reg.SM0_PINCTRL)
            for name, value in zip(names, registers):
                pio.write_uint32(name, value)
            self._machine.restart()
            self._machine.pc = start
        elif number == 35:
            levels, mask = struct.unpack("<4x2I", argument)
            pio.pin_values = self._levels = levels & mask
        elif number == 36:
            directions, mask = struct.unpack("<4x2I", argument)
            self._outputs = directions & mask
        else:
            assert number == TRANSFER and self._has_dma and self._machine.enabled
            self._words.extend(word for (word,) in struct.iter_unpack("<I", data))
            if not self._running:
                self._run()
            while self._words:
                self._clock.advance(1000)

    def _set_function(self, gpio, function):
        pad = self._kernel.pads[gpio]
        self._pads.pop(gpio, None)
        if function == _PIO:
            assert self._outputs >> gpio & 1
            self._pads[gpio] = pad
            pad.give(self, self._levels >> gpio & 1)
        elif function == _GPIO:
            pad.configure(pad.output)
        else:
            assert function == _SPI and gpio in (10, 11)
            self._kernel.shifter.take(pad)

    def _run(self):
        """Put the last instruction's levels on the pins, then run until they next change."""
        pio, machine = self._pio, self._machine
        self._levels = pio.pin_values
        for gpio, pad in self._pads.items():
            if pad.owner is self and pad.driven != self._levels >> gpio & 1:
                pad.drive(self._levels >> gpio & 1)
        ticks = 0
        while pio.pin_values == self._levels:
            while self._words and not machine.tx_fifo.full:
                machine.write_fifo(self._words.popleft())
            if machine.waiting:
                break
            ticks += self._delay + 1
            instruction = pio.instructions[machine.pc]
            if instruction == 0x40 | machine.pc:  # `jmp x--` to itself: skip to its last round
                ticks += machine.x
                machine.x = 0
            self._delay = instruction >> 8 & 7
            machine.step()
        self._running = ticks > 0 or pio.pin_values != self._levels
        if self._running:
            events_of(self._clock).at(self._clock.ns + ticks * self._tick_ns, self._run)
