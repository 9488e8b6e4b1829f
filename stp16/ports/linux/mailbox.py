"""The memory that a program shares with its helper: a heartbeat, and the newest thing to play."""

import mmap
import pickle
import struct
import time
from zlib import crc32

SIZE = 1 << 20  # more than any scan can play at 60 Hz; only what is written takes memory
TICK_MS = 10  # how often one process looks at the other's heartbeat
_STALL_SECONDS = 0.05  # three of the longest passes
_HEADER = struct.Struct("II")  # a message's checksum and length


class Mailbox:
    """Neither side ever waits for the other, so there is no lock that a killed one could hold."""

    def __init__(self, file: int) -> None:
        memory = memoryview(mmap.mmap(file, SIZE))
        self._beat, self._letter = memory[:8].cast("d"), memory[8:]
        self._header = _HEADER.unpack_from(bytes(_HEADER.size))
        self._newest: object = None

    def beat(self) -> None:
        """The scan is alive, and may be about to light a row."""
        self._beat[0] = time.monotonic()

    def rest(self) -> None:
        self._beat[0] = 0.0

    def stalled(self) -> bool:
        return 0 < self._beat[0] < time.monotonic() - _STALL_SECONDS

    def put(self, message: object) -> None:
        data = pickle.dumps(message)
        self._letter[: _HEADER.size + len(data)] = _HEADER.pack(crc32(data), len(data)) + data

    def newest(self) -> object:
        """The last message that its checksum showed to be whole, or None."""
        checksum, length = header = _HEADER.unpack_from(self._letter)
        if header != self._header:
            data = bytes(self._letter[_HEADER.size : _HEADER.size + length])
            if crc32(data) == checksum:
                self._header, self._newest = header, pickle.loads(data)
        return self._newest
