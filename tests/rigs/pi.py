"""Blinka's own Raspberry Pi code on a faked kernel, wired to a simulated chain, in virtual time.

Blinka settles on a board as it is imported. So each model has its own copy of Blinka's modules,
which is in sys.modules only inside `with Pi(...)`. What happens at exit takes a process:
see run_to_exit(). For signals and helper processes, see pi_program.py.
"""

import atexit
import contextlib
import json
import os
import subprocess
import sys
import textwrap
import threading
import time
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

from rigs.inside import endings, sharing  # noqa: F401  (for the real exit's handler)
from rigs.pi_kernel import GPIOCHIP, Kernel

MODELS = {
    4: ("RASPBERRY_PI_4B", "c03114", "pinctrl-bcm2711"),
    5: ("RASPBERRY_PI_5", "c04170", "pinctrl-rp1"),
}
PLAIN = {"clk": 24, "sdi": 23, "sdo": 5, "le": 25, "oe": 6}
WITH_SPI = {"clk": (11, 24), "sdi": 10, "sdo": 5, "le": 25, "oe": 6}
OWN_SPI = {"clk": 11, "sdi": 10, "le": 25, "oe": 6}
ROWS = (12, 13, 16, 17, 20, 21, 26, 27)
PWM_PACKAGE = "adafruit_blinka_raspberry_pi_pwm"
NOT_LINUX = sys.platform != "linux" and "gpiod and the Pi's PWM package install only on Linux"

_BLINKA = (
    "adafruit_blinka", "adafruit_bus_device", "adafruit_platformdetect", "Adafruit_PureIO",
    PWM_PACKAGE, "bitbangio", "board", "busio", "digitalio", "microcontroller", "pwmio",
)  # fmt: skip
_CLOCK_READ_NS = 1000
_copies = {}  # (model, missing packages): Blinka's modules
_guards = []  # for each Pi in use, the real devices that something tried to open


def _is_device(path):
    if str(path).startswith((os.devnull, "/dev/shm")):
        return False
    return isinstance(path, str | Path) and str(path).split("/")[:2] in (["", "dev"], ["", "sys"])


def _guard_devices(event, arguments):
    """These tests may run on a real Pi, with who knows what on its pins."""
    if _guards and event in ("open", "os.listdir", "os.scandir") and _is_device(arguments[0]):
        _guards[-1].append(str(arguments[0]))
        raise RuntimeError(f"the faked Pi reached for the real {arguments[0]}")


sys.addaudithook(_guard_devices)


def take_blinka():
    names = [name for name in sys.modules if name.split(".")[0] in _BLINKA]
    return {name: sys.modules.pop(name) for name in names}


def without_helper():
    """As on a system that cannot start one."""
    lacking = SimpleNamespace(**{name: getattr(os, name) for name in ("path", "listdir")})
    return mock.patch.object(sharing, "os", lacking)


class Pi:
    """`wiring` maps each of the chain's wires to a GPIO, or to several. `spi` enables SPI0.

    Raspberry Pi OS leaves a released output as it is; with keeps_outputs=False it floats.
    """

    def __init__(
        self, model, chain, wiring, panel=None, *, rows=ROWS, spi=True, missing=(),
        keeps_outputs=True,
    ):  # fmt: skip
        wires = dict(zip(rows, panel.row_wires if panel else ()))
        for name, gpios in wiring.items():
            for gpio in gpios if isinstance(gpios, tuple) else (gpios,):
                wires[gpio] = getattr(chain, name)
        self.chain = chain
        self.panel = panel
        self.kernel = Kernel(chain, wires, MODELS[model][2], spi, keeps_outputs)
        self.touched_devices = []
        self._model = model
        self._missing = tuple(missing)
        self._wiring = wiring
        self._rows = rows
        self._at_exit = []
        self._patches = contextlib.ExitStack()

    def __enter__(self):
        self.install()
        self._patches.callback(self._end_program)
        self._set(atexit, "register", self._register)
        self._set(atexit, "unregister", self._unregister)
        return self

    def __exit__(self, *error):
        self._patches.close()
        assert not self.touched_devices

    def install(self):
        """Become a Pi in virtual time, which no second process could share."""
        self.fake_hardware()
        self._patches.enter_context(without_helper())
        self._set(time, "sleep", self.sleep)
        self._set(time, "monotonic_ns", self._now_ns)
        self._set(time, "monotonic", lambda: self._now_ns() / 1e9)
        self._set(threading, "Thread", self.kernel.scheduler.thread_class())

    def fake_hardware(self):
        _guards.append(self.touched_devices)
        self._patches.callback(_guards.pop)
        self._swap_modules()
        self._fake_board()
        self._fake_devices()

    def pin(self, gpio):
        return getattr(__import__("board"), f"D{gpio}")

    def pins(self):
        """The driver's arguments for this wiring."""
        if not isinstance(self._wiring["clk"], tuple):
            return {name: self.pin(gpio) for name, gpio in self._wiring.items()}
        pins = {name: self.pin(self._wiring[name]) for name in ("sdo", "le", "oe")}
        return {"spi": __import__("board").SPI(), "clk": self.pin(self._wiring["clk"][1]), **pins}

    def row_pins(self):
        return [self.pin(gpio) for gpio in self._rows[: len(self.panel.row_wires)]]

    def sleep(self, seconds):
        """Unlike the chain's sleep(), it lets the other threads run."""
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        self.kernel.scheduler.spend(seconds * 1e9)

    def shares(self, seconds):
        """Each LED's share of lit time: the panel's [y][x] if there is one, else the chain's."""
        meter = self.panel or self.chain
        meter.reset_meter()
        self.sleep(seconds)
        if self.panel:
            return [[ns / seconds / 1e9 for ns in row] for row in meter.lit_ns()]
        return [ns / seconds / 1e9 for ns in meter.lit_ns()]

    def _now_ns(self):
        self.kernel.scheduler.spend(_CLOCK_READ_NS)
        return self.chain.clock.ns

    def _set(self, owner, name, value):
        self._patches.enter_context(mock.patch.object(owner, name, value, create=True))

    def _swap_modules(self):
        key = (self._model, self._missing)
        blocked = ("RPi", "lgpio", *self._missing)
        outside = take_blinka()
        outside.update({name: sys.modules[name] for name in blocked if name in sys.modules})
        sys.modules.update(_copies.get(key, {}), **dict.fromkeys(blocked))

        def swap_back():
            _copies[key] = take_blinka()
            for name in blocked:
                sys.modules.pop(name, None)
            sys.modules.update(outside)

        self._patches.callback(swap_back)

    def _fake_board(self):
        name, revision, _ = MODELS[self._model]
        variables = {"FORCEBOARD": name, "FORCECHIP": "BCM2XXX", "SKIP_DEPENDENCY_CHECK": "1"}
        self._patches.enter_context(
            mock.patch.dict(os.environ, {"BLINKA_" + key: variables[key] for key in variables})
        )
        from adafruit_platformdetect.board import Board

        self._set(Board, "_pi_rev_code", lambda board: revision)

    def _fake_devices(self):
        from Adafruit_PureIO import spi

        kernel = self.kernel
        exists = os.path.exists
        self._set(os.path, "exists", lambda p: kernel.exists(p) if _is_device(p) else exists(p))
        files = SimpleNamespace(path=os.path, environ=os.environ, O_RDWR=2, open=kernel.open_spi)
        self._set(spi, "os", files)
        self._set(spi, "ioctl", kernel.ioctl)
        if "gpiod" in self._missing:
            return
        import gpiod

        self._set(gpiod, "Chip", kernel.open_chip)
        self._set(gpiod, "request_lines", kernel.request_lines)
        from adafruit_blinka.microcontroller.generic_linux import raspberry_pi_pin

        self._set(raspberry_pi_pin, "_chip_paths", lambda: [Path(GPIOCHIP)])
        if PWM_PACKAGE not in self._missing:
            pwm = __import__(PWM_PACKAGE)
            self._set(pwm, "discover", kernel.discover_channel)
            self._set(pwm, "HardwarePWM", kernel.hardware_pwm)
            self._set(pwm._software, "_find_chip", lambda *_: GPIOCHIP)
            self._set(pwm, "_native", kernel.pwm_worker())
            self._patches.callback(pwm._cleanup)

    def _register(self, action, *arguments, register=atexit.register, **named):
        if not getattr(action, "__module__", "").startswith("stp16"):
            return register(action, *arguments, **named)
        self._at_exit.append(action)
        return action

    def _unregister(self, action):
        self._at_exit = [other for other in self._at_exit if other != action]

    def _end_program(self):
        self.kernel.on_write = None
        while self._at_exit:
            self._at_exit.pop()()


_PROCESS = """
import atexit, gc, json, time
from rigs.pi import PLAIN, WITH_SPI, Pi
from stp16 import STP16
from stp16.sim import Chain, Panel

chain = Chain(1, power_up="ones")
panel = Panel(chain, 16, 8, "pins") if {multiplexed} else None
pi = Pi({model}, chain, {wiring}, panel, keeps_outputs={keeps_outputs})

@atexit.register  # the first in, so the last to run
def report():
    for line in gc.get_objects():  # the kernel closes what the process held
        if type(line).__name__ == "_Request":
            line.release()
    chain.sleep(0.01)
    shares = chain.shares(0.1)
    rows = [wire.level for wire in panel.row_wires] if panel else []
    print(json.dumps([shares, rows, chain.violations + pi.touched_devices]))

pi.install()
"""


def run_to_exit(code, model, wiring, multiplexed=False, keeps_outputs=True):
    """Run code that has `pi` in a process of its own, and look at one chip after Python's exit."""
    tests = Path(__file__).resolve().parents[1]
    process = subprocess.run(
        [sys.executable, "-c", _PROCESS.format_map(locals()) + textwrap.dedent(code)],
        env={**os.environ, "PYTHONPATH": os.pathsep.join((str(tests), str(tests.parent)))},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert process.stdout, process.stderr
    shares, rows, violations = json.loads(process.stdout.splitlines()[-1])
    assert not violations
    return SimpleNamespace(shares=shares, rows=rows, stderr=process.stderr)
