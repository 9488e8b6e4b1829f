"""One state machine of the Pi 5's PIO, through the ioctls of the kernel's rp1-pio driver.

The calls were compared with those that Raspberry Pi's piolib makes.
"""

import os
import struct
from array import array
from contextlib import suppress

from ... import UnsupportedError

with suppress(ImportError):  # Windows has none, and no helper
    import fcntl

DEVICE = "/dev/pio0"
SYSTEM_HZ = 200_000_000
GPIOS = 28
POINTER_BYTES = struct.calcsize("P")  # of this Python, which may be 32-bit on a 64-bit kernel
BUFFERS = 2  # the kernel copies each transfer into one of these, and DMA plays it from there
_BUFFER_BYTES = 16384

_CONFIG_XFER, _XFER_DATA, _ADD_PROGRAM, _CLAIM, _INIT = 0, 1, 11, 20, 30
_SET_PINS, _SET_PINDIRS, _SET_ENABLED, _SET_FUNCTION = 35, 36, 37, 51
_TO_MACHINE, _ANY_MACHINE, _ANY_ORIGIN = 0, 0, 0xFFFF
_JOIN_TX, _IN_RIGHT, _AUTOPULL = 1 << 30, 1 << 18, 1 << 17


def open_device() -> int:
    """When its last holder closes it, the kernel stops the machine but leaves the pins."""
    try:
        return os.open(DEVICE, os.O_RDWR)
    except FileNotFoundError:
        raise UnsupportedError(
            f"there is no {DEVICE}: on a Pi 5 update the kernel and the firmware "
            "(sudo apt full-upgrade), and on other boards call start()"
        ) from None
    except PermissionError:
        raise UnsupportedError(
            f"{DEVICE} is not open to this user: join the gpio group, add "
            'SUBSYSTEM=="*-pio", GROUP="gpio", MODE="0660" to /etc/udev/rules.d/99-com.rules, '
            "and reboot"
        ) from None


class StateMachine:
    def __init__(self, file: int, number: int = 0) -> None:
        self.file = file
        self.number = number  # load() claims one

    def load(self, code: list[int], divider: int, side: range, gates: range, rows: range) -> None:
        """Side-set drives the GPIOs in `side`, `set` drives `gates`, and `out` drives `rows`."""
        padded = code + [0] * (32 - len(code))
        try:
            self.number = self._call(_CLAIM, "=H", _ANY_MACHINE)
            start = self._call(_ADD_PROGRAM, "=34H", len(code), _ANY_ORIGIN, *padded)
            self._call(_CONFIG_XFER, "=4H", self.number, _TO_MACHINE, _BUFFER_BYTES, BUFFERS)
        except OSError as error:
            raise UnsupportedError(
                f"{DEVICE} has no free state machine, program memory or DMA channel "
                f"({error.strerror}): stop what uses them, or call start()"
            ) from None
        wrap = (start + len(code) - 1) << 12 | start << 7
        counts = len(side) << 29 | len(gates) << 26 | len(rows) << 20
        firsts = side.start << 10 | gates.start << 5 | rows.start
        shifts = _JOIN_TX | _IN_RIGHT | _AUTOPULL
        self._call(_INIT, "=2H4I", self.number, start, divider << 16, wrap, shifts, counts | firsts)

    def start(self, levels: int, outputs: int) -> None:
        """Both are masks of GPIOs. A pin follows the machine only once it has that function."""
        self._call(_SET_PINS, "=2H2I", self.number, 0, levels, outputs)
        self._call(_SET_PINDIRS, "=2H2I", self.number, 0, outputs, outputs)
        self._call(_SET_ENABLED, "=H2B", 1 << self.number, True, 0)

    def set_functions(self, functions: dict[int, int]) -> None:
        for gpio, function in functions.items():
            self._call(_SET_FUNCTION, "=2H", gpio, function)

    def feed(self, words: "array[int]") -> None:
        """Returns when the last word is queued or, on older kernels, when it is in the FIFO."""
        address, size = words.buffer_info()[0], len(words) * words.itemsize
        layout = "=4HQ" if POINTER_BYTES == 8 else "=4HI"
        for at in range(0, size, _BUFFER_BYTES):
            length = min(_BUFFER_BYTES, size - at)
            self._call(_XFER_DATA, layout, self.number, _TO_MACHINE, length, 0, address + at)

    def _call(self, number: int, layout: str, *fields: int) -> int:
        argument = bytearray(struct.pack(layout, *fields))  # the kernel may write to it
        request = 1 << 30 | len(argument) << 16 | 102 << 8 | number  # _IOW(102, number, argument)
        return int(fcntl.ioctl(self.file, request, argument))
