"""An emulated Pico that runs official firmware, with its pins on a simulated chain.

Everything is synchronous, and emulated time passes only inside these methods.
"""

import contextlib
import io
import os
import struct
import tempfile
import textwrap
import time
from pathlib import Path

from rp2040py.boards import BOARDS, resolve_firmware
from rp2040py.device.mp_device import MicroPythonDevice
from rp2040py.execute_batch import execute_batch

from rigs.pico_pins import Pins
from stp16.host import cli

FAMILIES = ("micropython", "circuitpython")
_DOWNLOADS = {
    "micropython": "https://micropython.org/download/RPI_PICO/",
    "circuitpython": "https://circuitpython.org/board/raspberry_pi_pico/",
}
_COMPILER = "STP16_CIRCUITPYTHON_MPY_CROSS"
_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
_CYCLE_NS = 8
_FLASH_START = 0x10000000
_SRAM_START = 0x20000000


class NoImageError(Exception):
    """The user has named no firmware image."""


class NoCompilerError(Exception):
    """The user has named no compiler for CircuitPython."""


class BoardError(Exception):
    """The code on the board raised. The message is its traceback."""

    def __init__(self, traceback, output):
        super().__init__(traceback)
        self.output = output


def find_image(family):
    variable = f"STP16_{family.upper()}_UF2"
    if not os.environ.get(variable):
        raise NoImageError(f"set {variable} to the path of a .uf2 from {_DOWNLOADS[family]}")
    return Path(os.environ[variable])


def compiling(family):
    """The options with which `stp16 bundle` writes .mpy files for this firmware."""
    if family == "micropython":
        return []
    if not os.environ.get(_COMPILER):
        raise NoCompilerError(f"set {_COMPILER} to the path of CircuitPython's own mpy-cross")
    return ["--mpy-cross", os.environ[_COMPILER]]


class Pico:
    """Boots `image`, or the one that the environment names, to the raw REPL."""

    def __init__(self, family, image=None):
        image = Path(image or find_image(family))
        if not image.is_file():  # rp2040py would take it for a version, and download that
            raise FileNotFoundError(f"{image} is not a file: name a .uf2 from {_DOWNLOADS[family]}")
        self.family = family
        self.timeout = 600  # seconds of real time for each step
        board = resolve_firmware(BOARDS["pico"], family, str(image.resolve()))
        self._device = MicroPythonDevice(board=board, circuitpython=family == "circuitpython")
        self.mcu = self._device.mcu
        self.chain = self.panel = None
        self._simulator = self._device.simulator
        self._pins = Pins(self.mcu, self._on_pin)
        self._exact = False
        self._files = {}
        self._received = bytearray()
        self._unsent = bytearray()
        self._device.cdc.on_serial_data = self._on_serial
        self._boot()

    def attach(self, chain, panel=None):
        """Wire a chain in place of the last one; None unwires it. See pico_pins for the GPIOs."""
        self.chain = chain
        self.panel = panel
        self._pins.attach(chain, panel)

    def run(self, code):
        """Run code to its end and return what it printed. Globals last until reset()."""
        self.start(code)
        return self.finish()

    def start(self, code):
        """Return as soon as the code is on its way. Follow with finish() or interrupt()."""
        self._send(textwrap.dedent(code).encode() + b"\n\x04")
        self._read_until(b"OK")

    def wait_for(self, text):
        """Run until the started code has printed `text`."""
        self._run_until(lambda: text.encode() in self._received)

    def finish(self):
        output = self._read_until(b"\x04").decode().replace("\r\n", "\n")
        traceback = self._read_until(b"\x04>").decode().replace("\r\n", "\n")
        if traceback:
            raise BoardError(traceback.strip(), output)
        return output

    def interrupt(self):
        """Ctrl-C. Returns the output; any error but KeyboardInterrupt is raised."""
        self._send(b"\x03")
        try:
            return self.finish()
        except BoardError as error:
            if "KeyboardInterrupt" not in str(error).splitlines()[-1]:
                raise
            return error.output

    def reset(self):
        """A soft reset, as by Ctrl-D: a fresh heap and no modules. The files stay."""
        self._send(b"\x03\x03\x01")
        self._read_until(_RAW_PROMPT)
        self._send(b"\x04")
        self._read_until(b"soft reboot")
        self._read_until(_RAW_PROMPT)

    def sleep(self, seconds, cpu=True):
        """Let emulated time pass. With cpu=False, which is quicker, only PWM, PIO and DMA run."""
        over = []
        alarm = self.mcu.clock.create_alarm(lambda: (over.append(True), self._pause()))
        alarm.schedule(round(seconds * 1e9))
        self._run_until(lambda: over, cpu)

    def shares(self, seconds, cpu=True):
        """Each LED's share of lit time: the panel's [y][x] if there is one, else the chain's."""
        meter = self.panel or self.chain
        meter.reset_meter()
        self.sleep(seconds, cpu)
        if self.panel:
            return [[ns / (seconds * 1e9) for ns in row] for row in meter.lit_ns()]
        return [ns / (seconds * 1e9) for ns in meter.lit_ns()]

    def put(self, path, data):
        """Write a file on the board, and the folders above it."""
        if self._files.get(path) == data:
            return
        made = {folder for name in self._files for folder in Path(name).parents}
        for folder in list(reversed(Path(path).parents))[1:]:
            if folder not in made:
                self.run(f"import os\ntry: os.mkdir('{folder}')\nexcept OSError: pass")
        # Typing a file into the REPL is slow, so it goes straight into a bytearray's memory.
        address = int(self.run(f"_data = bytearray({len(data)}); print(id(_data))"))
        (items,) = struct.unpack_from("<I", self.mcu.sram, address - _SRAM_START + 12)
        if data:
            self.mcu.sram[items - _SRAM_START : items - _SRAM_START + len(data)] = data
        self.run(f"with open({path!r}, 'wb') as _file: _file.write(_data)\ndel _data")
        self._files[path] = data

    def install(self, *options):
        """Put what `stp16 bundle` writes with these options into /lib, then reset."""
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
            if cli.main(["bundle", self.family, folder, *options]):
                raise RuntimeError("stp16 bundle failed")
            files = {
                "/lib/" + path.relative_to(folder).as_posix(): path.read_bytes()
                for path in sorted(Path(folder).rglob("*.*"))
            }
        for path in list(self._files):
            if path.startswith("/lib/stp16/") and path not in files:
                self.run(f"import os; os.remove({path!r})")
                del self._files[path]
        for path, data in files.items():
            self.put(path, data)
        self.reset()

    def _boot(self):
        connected = []
        self._device.cdc.on_device_connected = lambda: connected.append(True)
        self.mcu.core.pc = _FLASH_START
        self._run_until(lambda: connected)
        for _ in range(200):
            self._send(b"\r")
            self.sleep(0.02)
            if b">>> " in self._received:
                break
        self._send(b"\x01")
        self._read_until(_RAW_PROMPT)
        if self.family == "circuitpython":
            self.run("import storage; storage.remount('/', readonly=False)")

    def _send(self, data):
        self._unsent += data

    def _on_serial(self, data):
        self._received += data
        self._pause()

    def _on_pin(self):
        if not self._exact and self._running_pios():
            self._pause()

    def _pause(self):
        self._simulator.stopped = True

    def _running_pios(self):
        return [pio for pio in self.mcu.pio if not pio.stopped]

    def _read_until(self, end):
        self._run_until(lambda: end in self._received)
        before, _, self._received = self._received.partition(end)
        return bytes(before)

    def _run_until(self, done, cpu=True):
        deadline = time.monotonic() + self.timeout
        fifo = self._device.cdc.tx_fifo
        while not done():
            if time.monotonic() > deadline:
                raise TimeoutError(f"the Pico is stuck, after printing {bytes(self._received)!r}")
            while self._unsent and not fifo.full:
                fifo.push(self._unsent.pop(0))
            self._simulator.stopped = False
            self._exact = bool(self._running_pios()) or not cpu
            if self._exact:
                self._step_exactly(cpu)
            else:
                execute_batch(self._simulator, 1)
        self._pins.catch_up()

    def _step_exactly(self, cpu):
        """rp2040py gives PIO one step for each CPU instruction or sleep. This gives it them all."""
        clock, core, simulator = self.mcu.clock, self.mcu.core, self._simulator
        pios = self._running_pios()
        for _ in range(5000):
            if cpu and not core.waiting:
                cycles = core.execute_instruction()
            else:
                cycles = max(1, int(clock.nanos_to_next_alarm // _CYCLE_NS))
            while cycles:
                step = cycles
                for pio in pios:  # the due times count 256ths of a cycle
                    step = min(step, max(1, (pio.next_due_fp - pio.cycle_fp) >> 8))
                clock.tick(step * _CYCLE_NS)
                for pio in pios:
                    pio.advance(step)
                cycles -= step
                if core.waiting or not cpu:  # PIO may have set off DMA or an interrupt
                    break
            if simulator.stopped:
                return
