"""The programs of rigs/budgets.py fit their heaps on 32-bit MicroPython.

The firmware tests run them in those heaps. Here that cannot be done, because this interpreter
cannot go on after a garbage collection in mid-import. So the least heap is put together from
what can be measured: the bytes that are alive at the end, and at the compiling of each file.
"""

import shutil

import pytest

from rigs.budgets import KIB, PROGRAMS
from rigs.micropython import run_wasm
from stp16.host.cli import main

# For the holes that garbage leaves. It brings these figures near those of benchmarks/heap.py.
FRAGMENTATION = 1.05

# The firmware's own modules cost a board no heap, so these are made before the count begins.
FIRMWARE = """
import gc, host, micropython

class Pin:
    IN, OUT = 0, 1
    def __init__(self, number): pass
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

class Timer:
    PERIODIC = 1
    def __init__(self, id): pass
    def init(self, mode=0, freq=0, period=0, callback=None): machine.tick = callback
    def deinit(self): pass

class machine:
    Pin, SoftSPI, PWM, Timer = Pin, SoftSPI, PWM, Timer
    tick = bool

class time:
    us = 0
    def ticks_us(): return time.us
    def ticks_ms(): return time.us // 1000
    def ticks_diff(end, start): return end - start
    def sleep_us(us): time.us += us
    def sleep_ms(ms): time.us += 1000 * ms
    def sleep(seconds):
        for _ in range(int(seconds * 1000)):
            time.us += 1000
            machine.tick(None)

sys.modules.update(machine=machine, time=time)
gp = Pin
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
    print(used + micropython.mem_peak())
    host.call("", "")

before = kept = source = used = ballast = 0
before = alive()
kept = program()
print(alive(), *(getattr(module, "__file__", "") for module in sys.modules.values()))
"""


@pytest.fixture(scope="module")
def bundles(tmp_path_factory):
    """The library's folder, by whether it holds source."""
    folders = {source: tmp_path_factory.mktemp("bundle") for source in (False, True)}
    for source, folder in folders.items():
        assert main(["bundle", "micropython", str(folder), *["--source"] * source]) == 0
    return folders


def run(program, folder):
    """The words of the last line that it prints."""
    # No chip answers here, so detect() gives up, once it has loaded its code.
    detect = "print(leds.detect())"
    unanswered = f"from stp16 import WiringError\ntry: {detect}\nexcept WiringError: pass"
    program = program._replace(code=program.code.replace(detect, unanswered))
    return run_wasm(FIRMWARE + program.function() + MEASURE, folder).splitlines()[-1].split()


def compiling_peak(program, folder, file, scratch):
    """Run the program as far as the import of this file, and compile it there."""
    shutil.copytree(folder, scratch, dirs_exist_ok=True)
    (scratch / file).replace(scratch / "weighed.py")
    (scratch / file).write_text("__import__('__main__').weigh_compiling('/input/weighed.py')")
    (peak,) = run(program, scratch)
    return int(peak)


def needs(program, folder, scratch):
    """The KiB that the program needs at each moment that may be its worst."""
    kept, *paths = run(program, folder)
    sizes = {"at its end": int(kept)}
    for file in (path.removeprefix("/input/") for path in paths):
        if file.endswith(".py") and program.source:
            sizes[f"compiling {file}"] = compiling_peak(program, folder, file, scratch)
    return {moment: round(size * FRAGMENTATION / KIB, 1) for moment, size in sizes.items()}


@pytest.mark.parametrize("key", PROGRAMS)
def test_a_program_fits_its_budget(key, bundles, tmp_path):
    program = PROGRAMS[key]
    found = needs(program, bundles[program.source], tmp_path)
    assert {moment: kib for moment, kib in found.items() if kib > program.budget_kib} == {}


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
