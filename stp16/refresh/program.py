"""The PIO program, and the steps that feed it.

A step is big-endian: 16 bits of row levels, 16 bits of frame length - 1, 16 spare bits if the
chips are odd, the next frame, 32 bits of dark ticks and 32 bits of lit ticks. The program sets the
rows, shifts the frame in, waits, pulses OE on what is already latched, and then latches. Shifting
thus doubles as settling time, and since it reads nothing while OE is low, a stall is always dark.

Side-set drives CLK and SDI, `set` drives LE and OE, and `out` drives the rows.
"""

from struct import pack_into

TICKS_PER_BIT = 4
OTHER_TICKS = 16  # in a step, at most
SHORTEST_PULSE = 3

_OUT_PINS, _OUT_X, _OUT_Y, _OUT_NULL = 0x6000, 0x6020, 0x6040, 0x6060
_JMP, _JMP_NOT_X, _JMP_X_DEC, _JMP_Y_DEC = 0x0000, 0x0020, 0x0040, 0x0080
_SET_PINS, _NOP, _DELAY = 0xE000, 0xA042, 0x100


def assemble(clk: int, sdi: int, le: int, oe: int, row_pins: int, size: int) -> "list[int]":
    """The instructions. The first four arguments are masks within their groups of pins."""
    clk <<= 11
    sdi <<= 11
    code = []
    if row_pins < 16:
        code.append(_OUT_NULL | 16 - row_pins)
    if row_pins:
        code.append(_OUT_PINS | row_pins)
    code.append(_OUT_Y | 16)
    if size & 2:
        code.append(_OUT_NULL | 16)
    bit = len(code)
    zero, dark, lit, latch = bit + 5, bit + 9, bit + 13, bit + 15
    return code + [
        _OUT_X | 1,  # bit
        _JMP_NOT_X | zero,
        _NOP | sdi,
        _JMP_Y_DEC | bit | sdi | clk,
        _JMP | dark - 1,
        _NOP,  # zero
        _JMP_Y_DEC | bit | clk,
        _NOP,  # so that a pass takes equally long whatever it shows
        _OUT_X,
        _JMP_X_DEC | dark,  # dark
        _OUT_X,
        _JMP_NOT_X | latch,
        _SET_PINS,
        _JMP_X_DEC | lit,  # lit
        _SET_PINS | oe | _DELAY,  # the delays give the outputs time to turn off
        _SET_PINS | oe | le,  # latch
        _SET_PINS | oe | 2 * _DELAY,
    ]


def frame_offset(size: int) -> int:
    return 4 + (size & 2)


def step_length(size: int) -> int:
    return frame_offset(size) + size + 8


def write_step(buffer: bytearray, index: int, size: int, rows: int, dark: int, lit: int) -> None:
    """Fill in all of a step but its frame. `lit` is 0, or at least SHORTEST_PULSE."""
    at = index * step_length(size)
    pack_into(">HH", buffer, at, rows, 8 * size - 1)
    pack_into(">II", buffer, at + frame_offset(size) + size, dark, lit and lit - 2)
