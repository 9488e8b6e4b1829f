"""The faked Pi inside a real program, and inside the helper that it starts. See pi_log.py."""

import os
import sys
from types import SimpleNamespace

from rigs.pi import Pi
from rigs.pi_log import Files, Recorder, device_file
from stp16.sim import Chain, Panel

# What Blinka's library keeps open for a line: gpiod 2 and lgpio, libgpiod 1, and RPi.GPIO.
LINE_FILES = {"v2": "anon_inode:gpio-line", "v1": "anon_inode:gpio-linehandle", "none": None}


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


def install(path, lines, *circuit):
    pi = make_pi(*circuit)
    kernel = pi.kernel
    kernel.scheduler = recorder = Recorder(path)
    kernel.pads = [_Logged(pad, pad.number, recorder, pi.chain.clock) for pad in kernel.pads]
    kernel.shifter = _Logged(kernel.shifter, "spi", recorder, pi.chain.clock)
    kernel.pwm_worker = lambda: _pwm_worker(recorder)
    kernel.open_spi = lambda *_: device_file("/dev/spidev0.0")
    if LINE_FILES[lines]:
        kernel.open_line = lambda gpio: device_file(LINE_FILES[lines], gpio)
    pi.fake_hardware()
    Files(recorder).pads = kernel.pads
    pi.in_helper = ""  # a test's own code, which finds the helper's Files in `files`

    def spawn(python, arguments, *rest, spawn=os.posix_spawn, **named):
        if "-c" in arguments and "ports.linux" in arguments[at := arguments.index("-c") + 1]:
            fake = f"from rigs.pi_log import *; files = Files(Recorder({path!r}))"
            fake += "; sys.modules['digitalio'] = None"  # it would reach for real pins
            if not LINE_FILES[lines]:
                fake = f"from rigs.pi_recorder import *; install{(path, lines, *circuit)!r}"
            arguments[at] = (
                f"import sys; own = sys.path[:]; sys.path += {sys.path!r}\n{fake}\n"
                f"{pi.in_helper}\nsys.path[:] = own\n{arguments[at]}"
            )
        return spawn(python, arguments, *rest, **named)

    os.posix_spawn = spawn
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
