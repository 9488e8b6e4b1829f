"""A real program on the faked Pi, for real signals. Its log is replayed into a simulated panel."""

import ast
import json
import os
import select
import signal
import subprocess
import sys
import tempfile
import textwrap
import time
from contextlib import suppress
from pathlib import Path

from rigs.pi import OWN_SPI, ROWS
from rigs.pi_log import device_of
from rigs.pi_recorder import make_pi
from rigs.pi_rp1 import Rp1

DIAGONAL = [(n, n) for n in range(8)]
_STUCK_S = 60
_TESTS = Path(__file__).resolve().parents[1]

# A pin that only the program can move.
EXPANDER = """
import digitalio

class Expander:
    def __init__(self, pin):
        self.line = digitalio.DigitalInOut(pin)
        self.switch_to_output = self.line.switch_to_output

    value = property(lambda self: self.line.value, lambda self, on: setattr(self.line, "value", on))
"""
ROWS_ON_EXPANDER = (
    EXPANDER + "rows = list(map(Expander, pi.row_pins())); pi.row_pins = lambda: rows"
)

_MAIN = """
import ast, os, resource, signal, sys, threading, time
from rigs import pi_recorder
from stp16 import STP16
from stp16.matrix import Matrix
from stp16.rows import RowDecoder, RowPins

for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGTSTP):
    signal.signal(number, signal.SIG_DFL)  # whatever the test run itself ignores
signal.signal(signal.SIGINT, signal.default_int_handler)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
log, lines, wiring, rows, width, kind = ast.literal_eval(sys.argv[1])
pi = pi_recorder.install(log, lines, wiring, rows, width, kind)

def sign(**options):
    global leds, matrix
    leds = STP16(**pi.pins(), chips=width // 16, part="STP16DPS05")
    rows = (RowPins if kind == "pins" else RowDecoder)(pi.row_pins())
    matrix = Matrix(leds, width, 8, rows=rows, **options)
    for n in range(8):
        matrix[n, n] = 255
    matrix.show()

for line in sys.stdin:
    how, code = ast.literal_eval(line)
    try:
        answer = (eval if how == "eval" else exec)(code)
    except Exception as error:
        answer = f"{type(error).__name__}: {error}"
    print(repr(answer), flush=True)
"""


def until(condition):
    end = time.monotonic() + _STUCK_S
    while not (result := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.002)
    return result


def state(pid):
    """The kernel's letter for each of a process's threads, or "" once it has ended."""
    try:
        stats = [path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/stat")]
    except (FileNotFoundError, ProcessLookupError):
        return ""
    return "".join({stat.rpartition(")")[2].split()[0] for stat in stats} - {"Z", "X"})


class Program:
    """It runs what it is told. `sign()` there makes `leds`, and a `matrix` that shows DIAGONAL."""

    def __init__(self, wiring=OWN_SPI, rows=ROWS, width=16, kind="pins", lines="v2"):
        self.pi = make_pi(wiring, rows, width, kind)
        self.panel, self.chain = self.pi.panel, self.pi.chain
        self._rp1 = None
        self._pwm_worker, self._pwms = self.pi.kernel.pwm_worker(), {}
        self._files = (tempfile.NamedTemporaryFile("rb"), tempfile.TemporaryFile("w+"))  # noqa: SIM115
        self._log, self._stderr = self._files
        self._helpers = []
        self._last_transfer = None
        circuit = repr((self._log.name, lines, wiring, rows, width, kind))
        self.process = subprocess.Popen(
            [sys.executable, "-c", _MAIN, circuit],
            env={**os.environ, "PYTHONPATH": f"{_TESTS}:{_TESTS.parent}"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._stderr,
            text=True,
            preexec_fn=os.setpgrp,  # as a shell's job
        )
        self.pid = self.process.pid

    def __enter__(self):
        return self

    def __exit__(self, *error):
        with suppress(ProcessLookupError):
            os.killpg(self.pid, signal.SIGKILL)
        for pid in self._helpers:  # a failed test may have left one suspended
            with suppress(OSError):
                if self._is_ours(pid):
                    os.kill(pid, signal.SIGKILL)
        self.process.communicate()
        for file in self._files:
            file.close()

    def begin(self, code, how="exec"):
        self.process.stdin.write(repr((how, textwrap.dedent(code))) + "\n")
        self.process.stdin.flush()

    def answer(self):
        assert select.select([self.process.stdout], [], [], _STUCK_S)[0], "the program is stuck"
        line = self.process.stdout.readline()
        assert line, self.stderr()
        return ast.literal_eval(line)

    def run(self, code):
        self.begin(code)
        assert (error := self.answer()) is None, error

    def ask(self, expression):
        """Its value, or "Error: text"."""
        self.begin(expression, "eval")
        return self.answer()

    def stderr(self):
        self._stderr.seek(0)
        return self._stderr.read()

    def helpers(self):
        """They are nobody's children, but the rig has put its log's name in their arguments."""
        found = []
        for path in Path("/proc").glob("[0-9]*/comm"):
            with suppress(OSError):
                if path.read_text() == "stp16\n" and self._is_ours(path.parent.name):
                    found.append(int(path.parent.name))
        return found

    def helper(self):
        (pid,) = self.helpers()
        self._helpers.append(pid)
        return pid

    def _is_ours(self, pid):
        return self._log.name in Path(f"/proc/{pid}/cmdline").read_text()

    def wires_held(self, pid):
        """The devices that a process has open."""
        kinds = [device_of(path)[0] for path in Path(f"/proc/{pid}/fd").iterdir()]
        return list(filter(None, kinds))

    def status(self):
        return self.process.wait(_STUCK_S)

    def freeze_lit(self, pid):
        """Suspend this process at a moment when a row is lit."""

        def attempt():
            os.kill(pid, signal.SIGCONT)
            time.sleep(0.003)
            os.kill(pid, signal.SIGSTOP)
            until(lambda: state(pid) == "T")
            self.catch_up()
            return self.panel.lit()

        until(attempt)

    def catch_up(self):
        """Replay what has happened so far. PIO transfers that only repeat are skipped."""
        end = os.fstat(self._log.fileno()).st_size
        while self._log.tell() < end and self._replay(skip_repeats=True):
            pass

    def play(self, seconds):
        """Replay this much of what happens from here on."""
        end = self.chain.clock.ns + seconds * 1e9
        while self.chain.clock.ns < end:
            until(self._replay)

    def shares(self, seconds):
        """Each pixel's share of lit time as [y][x], from a little after now."""
        self.catch_up()
        self.play(0.02)
        self.panel.reset_meter()
        start = self.chain.clock.ns
        self.play(seconds)
        return [[ns / (self.chain.clock.ns - start) for ns in row] for row in self.panel.lit_ns()]

    def seen(self):
        shares = self.shares(0.02)
        return [(x, y) for x in range(self.panel.width) for y in range(8) if shares[y][x]]

    def dark(self):
        """Whether the wires, left as they are now, light nothing."""
        self.catch_up()
        self.chain.sleep(0.02)
        self.panel.reset_meter()
        self.chain.sleep(0.02)
        return not any(map(any, self.panel.lit_ns()))

    def _replay(self, skip_repeats=False):
        line = self._log.readline()
        if not line.endswith(b"\n"):
            self._log.seek(-len(line), os.SEEK_CUR)
            return False
        ns, part, member, *arguments = json.loads(line)
        if part == "pio":
            last, self._last_transfer = self._last_transfer, arguments[2]
            if skip_repeats and last and last == arguments[2]:
                return True
        self.chain.clock.advance(ns)
        kernel = self.pi.kernel
        if part == "pio":
            self._rp1 = self._rp1 or Rp1(kernel, self.chain.clock)
            self._rp1.ioctl(arguments[0], *map(bytes.fromhex, arguments[1:]))
        elif part != "pwm":
            getattr(kernel.shifter if part == "spi" else kernel.pads[part], member)(*arguments)
        elif member == "start":
            self._pwms[arguments[0]] = self._pwm_worker.start(*arguments)
        else:
            getattr(self._pwm_worker, member)(self._pwms[arguments[0]], *arguments[1:])
        return True
