"""The PIO program, and the steps that feed it.

A step shifts a frame in, waits in the dark, gives one pulse of light, switches the rows for the
next step, and holds while they settle. There are two ways to give the pulse:

- By OE, on the frame of the step before. The new frame is latched last, so that sleeping chips
  wake during the next shift.
- With OE tied to ground, by latching the new frame, shifting zeros in and latching those.

Neither reads anything while LEDs are lit, so a stream that stalls is always dark.

A step is big-endian: the frame's bits - 1 (in 16 bits if the chips are odd, else in 32), the frame,
32 bits each of dark and of lit ticks, and 16 bits each of row levels and of ticks to hold.
Side-set drives CLK and SDI, `set` drives LE and OE, and `out` drives the rows.
"""

from struct import pack_into

from ..checks import const

TICKS_PER_BIT = 4
OTHER_TICKS = 17  # in a step, at most

_OUT_PINS = const(0x6000)
_OUT_X = const(0x6020)
_OUT_Y = const(0x6040)
_OUT_NULL = const(0x6060)
_JMP = const(0x0000)
_JMP_NOT_X = const(0x0020)
_JMP_X_DEC = const(0x0040)
_JMP_Y_DEC = const(0x0080)
_SET_PINS = const(0xE000)
_NOP = const(0xA042)
_SAVE_Y = const(0xA0C2)
_RESTORE_Y = const(0xA046)
_DELAY = const(0x100)


def assemble(clk: int, sdi: int, le: int, oe: int, row_pins: int, size: int) -> "list[int]":
    """The instructions. The first four arguments are masks within their groups; `oe` may be 0."""
    clk <<= 11
    sdi <<= 11
    code = [_OUT_Y | 8 * frame_offset(size) % 32]
    if not oe:
        code.append(_SAVE_Y)
    code += _shift(len(code), clk, sdi)
    code += [_OUT_X, _JMP_X_DEC | len(code) + 1, _OUT_X]  # the dark wait, and the pulse's count
    start = len(code) + 1
    pulse = _pulse_by_oe(start, oe) if oe else _pulse_by_latch(start, clk, le)
    code += [_JMP_NOT_X | start + len(pulse)] + pulse
    if row_pins < 16:
        code.append(_OUT_NULL | 16 - row_pins)
    if row_pins:
        code.append(_OUT_PINS | row_pins)
    code += [_OUT_X | 16, _JMP_X_DEC | len(code) + 1]
    if oe:
        code += [_SET_PINS | oe | le, _SET_PINS | oe]
    return code


def _shift(start: int, clk: int, sdi: int) -> "list[int]":
    zero, end = start + 5, start + 8
    return [
        _OUT_X | 1,
        _JMP_NOT_X | zero,
        _NOP | sdi,
        _JMP_Y_DEC | start | sdi | clk,
        _JMP | end,
        _NOP,  # zero
        _JMP_Y_DEC | start | clk,
        _NOP,  # so that a pass takes equally long whatever it shows
    ]


def _pulse_by_oe(start: int, oe: int) -> "list[int]":
    return [
        _SET_PINS,
        _JMP_X_DEC | start + 1,
        _SET_PINS | oe | 3 * _DELAY,  # the outputs turn off before the rows change
    ]


def _pulse_by_latch(start: int, clk: int, le: int) -> "list[int]":
    return [
        _RESTORE_Y,
        _SET_PINS | le,
        _SET_PINS | _DELAY,  # also the low half of each zero's clock
        _JMP_Y_DEC | start + 2 | clk | _DELAY,
        _JMP_X_DEC | start + 4,
        _SET_PINS | le,
        _SET_PINS | 3 * _DELAY,
    ]


def pulse_overhead(size: int, grounded: bool) -> int:
    """By how many ticks a pulse outlasts its count, which is at least 1."""
    return 8 * size * TICKS_PER_BIT + 2 if grounded else 2


def frame_offset(size: int) -> int:
    return 2 if size & 2 else 4


def step_length(size: int) -> int:
    return frame_offset(size) + size + 12


def write_step(
    buffer: bytearray, index: int, size: int, dark: int, lit: int, rows: int, hold: int
) -> None:
    """Fill in all of a step but its frame. `lit` is the pulse's count, or 0 for no pulse."""
    frame = index * step_length(size) + frame_offset(size)
    pack_into(">H", buffer, frame - 2, 8 * size - 1)
    pack_into(">IIHH", buffer, frame + size, dark, lit, rows, hold)
