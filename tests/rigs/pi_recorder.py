"""The faked Pi inside a real program: each of its processes appends what it does to one log.

Sleeps are real, but each thread counts its own time, and the log holds that. So what the test
sees on the LEDs does not depend on the machine's speed.
"""

import ctypes
import fcntl
import json
import os
import struct
import threading
import time
from types import SimpleNamespace

from rigs import pi_rp1
from rigs.pi import Pi
from stp16.sim import Chain, Panel

FEED_GAP_NS = 100_000  # between two transfers to PIO: a round figure, not a measurement
_CLOCK_READ_NS = 5000
_real_sleep, _real_open, _real_ioctl = time.sleep, os.open, fcntl.ioctl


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
        _real_sleep(seconds)
        self.spend(seconds * 1e9)

    def log(self, *event):
        line = json.dumps([self.ns - self.logged_ns, *event]) + "\n"
        self.logged_ns = self.ns
        file = _real_open(self._path, os.O_WRONLY | os.O_APPEND)  # a helper keeps no file open
        try:
            os.write(file, line.encode())
        finally:
            os.close(file)


class _Logged:
    """A pad or the SPI controller. It still drives this process's chain, which answers on SDO."""

    def __init__(self, part, name, recorder, clock):
        self._part, self._name, self._recorder, self._clock = part, name, recorder, clock

    def __getattr__(self, member):
        found = getattr(self._part, member)
        if member not in ("set", "configure", "write"):
            return found

        def call(*arguments):
            plain = [list(each) if isinstance(each, bytes) else each for each in arguments]
            self._clock.advance(self._recorder.ns - self._recorder.logged_ns)
            self._recorder.log(self._name, member, *plain)
            found(*arguments)

        return call


def make_pi(wiring, rows, width, kind):
    chain = Chain(width // 16, power_up="ones", oe_grounded="oe" not in wiring)
    return Pi(5, chain, wiring, Panel(chain, width, 8, kind), rows=rows)


def install(path, *circuit):
    pi = make_pi(*circuit)
    kernel = pi.kernel
    kernel.scheduler = recorder = Recorder(path)
    kernel.pads = [_Logged(pad, pad.number, recorder, pi.chain.clock) for pad in kernel.pads]
    kernel.shifter = _Logged(kernel.shifter, "spi", recorder, pi.chain.clock)
    kernel.pwm_worker = lambda: _pwm_worker(recorder)
    pi.fake_hardware()
    time.sleep, time.monotonic_ns = recorder.sleep, recorder.now_ns
    _fake_pio(recorder)
    return pi


def _pwm_worker(recorder):
    def start(gpio, hz, duty, *options):
        recorder.log("pwm", "start", gpio, hz, duty)
        return gpio

    return SimpleNamespace(
        start=start,
        configure=lambda *arguments: recorder.log("pwm", "configure", *arguments),
        stop=lambda gpio: recorder.log("pwm", "stop", gpio),
        check=id,
    )


def _fake_pio(recorder):
    def open_file(path, *arguments, **named):
        if path == "/dev/pio0":
            return os.memfd_create("pio0")
        return _real_open(path, *arguments, **named)

    def ioctl(file, request, argument, *rest):
        if "pio0" not in os.readlink(f"/proc/self/fd/{file}"):
            return _real_ioctl(file, request, argument, *rest)
        data = b""
        if request & 255 == pi_rp1.TRANSFER:
            _, _, length, _, address = struct.unpack("4HP", argument)
            data = ctypes.string_at(address, length)
            _real_sleep(0.01)
        recorder.spend(FEED_GAP_NS)
        recorder.log("pio", "ioctl", request, argument.hex(), data.hex())
        return {pi_rp1.CLAIM: pi_rp1.MACHINE, pi_rp1.ADD_PROGRAM: pi_rp1.ORIGIN}.get(
            request & 255, 0
        )

    os.open, fcntl.ioctl = open_file, ioctl
