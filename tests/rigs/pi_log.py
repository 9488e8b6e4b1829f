"""The faked kernel below a real process, which appends all that it does to the wires to one log.

Sleeps are real, but each thread counts its own time, and the log holds that. So what the test
sees on the LEDs does not depend on the machine's speed. The helper loads only this file.
"""

import ctypes
import fcntl
import json
import os
import struct
import tempfile
import threading
import time

CALL_NS = 2000  # a round figure for a system call, not a measurement
FEED_GAP_NS = 100_000  # between two transfers to PIO: likewise
MACHINE, ORIGIN = 2, 5  # what /dev/pio0 hands out: not 0, which would hide a mistake
CLAIM, ADD_PROGRAM, TRANSFER = 20, 11, 1
_CLOCK_READ_NS = 5000
# From linux/gpio.h: the ioctls that get and set a line, and the size of their argument.
_LINE_CALLS = {"anon_inode:gpio-line": (14, 15, 16), "anon_inode:gpio-linehandle": (8, 9, 64)}
_sleep, _open, _write, _readlink, _ioctl = time.sleep, os.open, os.write, os.readlink, fcntl.ioctl


class Recorder(threading.local):
    ns = logged_ns = 0

    def __init__(self, path):
        self._path = path

    def spend(self, ns):
        self.ns += round(ns)

    def now_ns(self):
        self.spend(_CLOCK_READ_NS)
        return self.ns

    def sleep(self, seconds):
        _sleep(seconds)
        self.spend(seconds * 1e9)

    def log(self, *event):
        line = json.dumps([self.ns - self.logged_ns, *event]) + "\n"
        self.logged_ns = self.ns
        file = _open(self._path, os.O_WRONLY | os.O_APPEND)  # a helper closes what it inherits
        try:
            _write(file, line.encode())
        finally:
            os.close(file)


def device_file(kind, gpio=0):
    """A real open file, which another process can be given, and which stands for a device."""
    file, path = tempfile.mkstemp(prefix=f"fake {kind.replace('/', '+')} {gpio} ")
    os.unlink(path)
    return file


def device_of(path):
    """The kind and the GPIO of the file at this path in /proc, or None and 0."""
    words = os.path.basename(_readlink(path)).split()
    return (words[1].replace("+", "/"), int(words[2])) if words[:1] == ["fake"] else (None, 0)


class Files:
    """The system calls on those files. `on_write` is called before each write, and may raise."""

    on_write = pads = None

    def __init__(self, recorder):
        self._recorder = recorder
        self._spi_mode = None
        time.sleep, time.monotonic_ns = recorder.sleep, recorder.now_ns
        os.open, os.write, fcntl.ioctl = self._open, self._write, self._ioctl
        os.readlink = lambda path, **named: self._name(path) or _readlink(path, **named)

    def _name(self, path):
        return str(path).startswith("/proc/self/fd/") and device_of(path)[0]

    def _open(self, path, *arguments, **named):
        return device_file(path) if path == "/dev/pio0" else _open(path, *arguments, **named)

    def _log(self, *event):
        if self.on_write:
            self.on_write(*event)
        self._recorder.spend(CALL_NS)
        self._recorder.log(*event)

    def _write(self, file, data):
        if self._name(f"/proc/self/fd/{file}") != "/dev/spidev0.0":
            return _write(file, data)
        self._log("spi", "write", list(data))
        return len(data)

    def _ioctl(self, file, request, argument=0, *rest):
        kind, gpio = device_of(f"/proc/self/fd/{file}")
        if kind in _LINE_CALLS:
            return self._line(kind, gpio, request, argument)
        if kind == "/dev/pio0":
            return self._pio(request, argument)
        if not kind:
            return _ioctl(file, request, argument, *rest)
        assert request >> 8 == 1 << 22 | len(argument) << 8 | ord("k")
        if request & 255 == 1:
            self._spi_mode = argument[0]
        else:
            assert request & 255 == 4
            mode = divmod(self._spi_mode, 2)
            self._log("spi", "configure", *struct.unpack("I", argument), *mode, 8)

    def _line(self, kind, gpio, request, argument):
        get, put, size = _LINE_CALLS[kind]
        assert request >> 8 == 3 << 22 | size << 8 | 0xB4 and len(argument) >= size
        assert size == 64 or argument[8] == 1  # the mask
        if request & 255 == get:
            return bytes([self.pads[gpio].get()]) + argument[1:]
        assert request & 255 == put
        self._log(gpio, "set", argument[0])

    def _pio(self, request, argument):
        data = b""
        if request & 255 == TRANSFER:
            _, _, length, _, address = struct.unpack("4HP", argument)
            data = ctypes.string_at(address, length)
            _sleep(0.01)
        self._recorder.spend(FEED_GAP_NS)
        self._recorder.log("pio", "ioctl", request, argument.hex(), data.hex())
        return {CLAIM: MACHINE, ADD_PROGRAM: ORIGIN}.get(request & 255, 0)
