"""The programs of rigs/budgets.py fit their heaps on 32-bit MicroPython.

The firmware tests run them in those heaps. Here that cannot be done, because this interpreter
cannot go on after a garbage collection in mid-import. So the least heap is put together from
what can be measured: the bytes that are alive at the end, and at the compiling of each file.
"""

import re
import shutil

import pytest

from rigs.budgets import KIB, PROGRAMS
from rigs.inside import main
from rigs.micropython import run_wasm

# For the holes that garbage leaves. It brings these figures near those of benchmarks/heap.py.
FRAGMENTATION = 1.04

LED = "__init__ checks driver link ports ports/micropython"
DIM = LED + " dimmer parts ports/clocks ports/micropython/clocks ports/micropython/pwm"
MATRIX = " display matrix matrix/canvas matrix/layout"
LOADS = {
    "led": LED,
    "dim": DIM,
    "detect": DIM + " detection detection/probe detection/search frames loan",
    "direct": LED + MATRIX + " matrix/direct text text/font",
    "scroll": LED + MATRIX + " matrix/direct text text/font text/scroll text/window",
    "digits": LED + " channels display segments segments/shapes text text/ticker",
    "blink": LED + " channels display lamps lamps/effects",
    "fade": LED + """
        channels display frames lamps lamps/dimmed lamps/effects loan
        ports/runtime ports/micropython/runtime ports/micropython/pio ports/micropython/viper
        refresh refresh/engine refresh/pio refresh/planes refresh/program refresh/steady""",
    "sign": LED + MATRIX + """
        loan matrix/scanner matrix/wiring rows rows/pins text text/font text/latin1 text/ticker
        text/window
        ports/runtime ports/micropython/runtime ports/micropython/pio ports/micropython/viper_mono
        refresh refresh/engine refresh/pio refresh/planes refresh/program""",
}  # fmt: skip

# A Pico's, roughly. Its own modules and pins cost no heap, so these are made before the count.
FIRMWARE = """
import builtins, gc, host, micropython

builtins.ptr8 = builtins.ptr16 = builtins.ptr32 = lambda buffer: buffer

class Pin:
    IN, OUT = 0, 1
    def __init__(self, number): self.number = number
    def __repr__(self): return "Pin(GPIO%d, mode=IN)" % self.number
    def init(self, mode, value=0): pass
    def __call__(self, level=0): return 0

class SoftSPI:
    def __init__(self, baudrate, phase=0, sck=0, mosi=0, miso=0): pass
    def write(self, data): pass
    def read(self, count): return bytes(count)

class PWM:
    def __init__(self, pin, freq=0, duty_u16=0): pass
    def freq(self, hz=0): return 1000
    def duty_u16(self, duty): pass
    def deinit(self): pass

class machine:
    Pin, SoftSPI, PWM = Pin, SoftSPI, PWM
    def freq(): return 125_000_000

class Idle:  # a state machine, a DMA channel or the assembler
    OUT_LOW = OUT_HIGH = JOIN_TX = channel = prog = 0
    registers = b""
    read = 1  # so it is always within the stream
    def __init__(self, *arguments, **named): pass
    def word(self, instruction): return self
    def init(self, *arguments, **named): return 0
    active = tx_fifo = restart = start_pass = side = config = pack_ctrl = remove_program = init
    # The firmware has these names too.
    bswap = treq_sel = inc_read = inc_write = ring_size = ring_sel = chain_to = ctrl = 0
    trigger = Timer = PERIODIC = period = callback = polarity = PULL_UP = PULL_DOWN = 0

class rp2:
    PIO = StateMachine = DMA = PIOASMEmit = Idle

class uctypes:
    def addressof(stream): return 0

class time:
    us = 0
    def ticks_us(): return time.us
    def ticks_ms(): return time.us // 1000
    def ticks_diff(end, start): return end - start
    def sleep_us(us): time.us += us
    def sleep_ms(ms): time.us += 1000 * ms
    def sleep(seconds): time.us += int(seconds * 1e6)

sys.modules.update(machine=machine, rp2=rp2, time=time, uctypes=uctypes)
gp = {number: Pin(number) for number in range(16)}.get
"""
MEASURE = """
def alive():
    gc.collect()
    return gc.mem_alloc() - before

def weigh_compiling(path):
    global source, used, ballast
    used = alive()
    source = open(path).read()
    ballast = bytearray(1 << 20)  # so that the highest use so far is now
    used -= micropython.mem_current()
    compile(source, path, "exec")
    micropython.qstr_info()
    print(used + micropython.mem_peak())
    host.call("", "")

before = kept = source = used = ballast = 0
for used in range(1300):  # so that no table of names is made later: see name_tables()
    hasattr(gc, "name%d" % used)
before = alive()
micropython.qstr_info()
kept = program()
micropython.qstr_info()
gc.collect()  # a stale word on the stack can keep garbage from one collection
print(alive(), *(getattr(module, "__file__", "") for module in sys.modules.values()))
"""


@pytest.fixture(scope="module")
def bundles(tmp_path_factory):
    """The library's folder, by whether it holds source."""
    folders = {source: tmp_path_factory.mktemp("bundle") for source in (False, True)}
    for source, folder in folders.items():
        assert main(["bundle", "micropython", str(folder), *["--source"] * source]) == 0
        # This interpreter makes no machine code, and would load a heavier packer than a Pico does.
        for path in folder.rglob("viper*.py"):
            path.write_bytes(path.read_bytes().replace(b"@micropython.viper", b""))
    return folders


def name_tables(names):
    """The bytes of the tables that hold so many names. Each is twice the size of the one before.

    They are counted here, since the stand-ins' own names would bring each new table on too soon.
    """
    room = 10
    while room < names:
        room = 2 * room + 10
    return 7 * room


def run(program, folder):
    """The bytes that it needs where it stops and, if that is its end, the files that it loaded."""
    # No chip answers here, so detect() gives up, once it has loaded its code.
    detect = "print(leds.detect())"
    unanswered = f"from stp16 import WiringError\ntry: {detect}\nexcept WiringError: pass"
    program = program._replace(code=program.code.replace(detect, unanswered))
    output = run_wasm(FIRMWARE + program.function() + MEASURE, folder)
    before, after = map(int, re.findall(r"n_qstr=(\d+)", output))
    size, *paths = output.splitlines()[-1].split()
    return int(size) + name_tables(after - before), [path.removeprefix("/input/") for path in paths]


def compiling_peak(program, folder, file, scratch):
    """Run the program as far as the import of this file, and compile it there."""
    shutil.copytree(folder, scratch, dirs_exist_ok=True)
    (scratch / file).replace(scratch / "weighed.py")
    (scratch / file).write_text("__import__('__main__').weigh_compiling('/input/weighed.py')")
    return run(program, scratch)[0]


def needs(program, folder, scratch):
    """The KiB that the program needs at each moment that may be its worst."""
    kept, files = run(program, folder)
    sizes = {"at its end": kept}
    for file in files:
        if file.endswith(".py") and program.source:
            sizes[f"compiling {file}"] = compiling_peak(program, folder, file, scratch)
    return {moment: round(size * FRAGMENTATION / KIB, 1) for moment, size in sizes.items()}


@pytest.mark.parametrize("key", PROGRAMS)
def test_a_program_fits_its_budget(key, bundles, tmp_path):
    program = PROGRAMS[key]
    found = needs(program, bundles[program.source], tmp_path)
    assert {moment: kib for moment, kib in found.items() if kib > program.budget_kib} == {}


@pytest.mark.parametrize("key", LOADS)
def test_a_program_loads_only_these_modules(key, bundles):
    """A small module would slip through a budget that has room to spare."""
    files = filter(None, run(PROGRAMS[key], bundles[False])[1])
    names = {re.sub(r"^stp16/|(/__init__)?\.m?py$", "", file) for file in files}
    assert names == set(LOADS[key].split())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("addition", "moment"),
    [
        ("TABLE = bytearray(40_000)", "at its end"),
        ("if 0:\n" + "    print(1 + len([2, 3]))\n" * 400, "compiling stp16/driver.py"),
    ],
    ids=["kept", "only compiled"],
)
def test_more_weight_is_noticed(addition, moment, bundles, tmp_path):
    heavier = shutil.copytree(bundles[True], tmp_path / "heavier")
    with open(heavier / "stp16/driver.py", "a") as driver:
        driver.write(addition)
    before, after = (
        needs(PROGRAMS["led-src"], folder, tmp_path / "scratch")[moment]
        for folder in (bundles[True], heavier)
    )
    assert after > before + 20
