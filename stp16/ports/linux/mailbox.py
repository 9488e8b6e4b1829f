"""Shared memory that holds the newest message from the program to its helper."""

import mmap
from zlib import crc32

_SUM = 4  # bytes


class Mailbox:
    """Neither side ever waits for the other, so there is no lock that a killed one could hold.

    A checksum tells a whole message from a half-written one, in whatever order the CPU stores it.
    The memory has no name, and goes when the last process that has it does.
    """

    def __init__(self, first: bytes) -> None:
        self._memory = mmap.mmap(-1, _SUM + len(first))
        self._newest = first
        self.put(first)

    def put(self, message: bytes) -> None:
        """All messages are equally long."""
        self._memory[:] = _checksum(message) + message

    def newest(self) -> bytes:
        """The last message that was seen whole."""
        copy = self._memory[:]
        message = copy[_SUM:]
        if copy[:_SUM] == _checksum(message):
            self._newest = message
        return self._newest


def _checksum(message: bytes) -> bytes:
    return crc32(message).to_bytes(_SUM, "little")
