"""What the board code allocates and loads on real MicroPython."""

import pytest

from rigs.micropython import NO_UNIX_PORT, MicroPythonError, run_unix, run_wasm

pytestmark = pytest.mark.sampled(3)

# The simulator allocates, so these only count.
STUBS = """
import micropython

class Pin:
    rises = level = 0
    def __call__(self, level):
        if level and not self.level:
            self.rises += 1
        self.level = level
    def import_module(self, name):
        if name not in ("machine", "micropython", "time", "sys"):
            raise ImportError(name)
        return globals()[name]

class SPI:
    def __init__(self, *arguments, **pins):
        if pins and WAY == "bit-banged":
            raise TypeError("expecting a pin")
    def init(self, baudrate=0, polarity=0, phase=0):
        pass
    def write(self, data):
        pass

class Timer:
    PERIODIC = 1
    def __init__(self, id):
        pass
    def init(self, period, callback, mode=1, tick_hz=1000):
        global tick
        if tick_hz > 1000:  # and not the guard's
            tick = callback
    def deinit(self):
        pass

class machine:
    SoftSPI = SPI
    Timer = Timer

class time:
    sleep_us = sleep_ms = abs
    ticks_us = ticks_ms = int
    ticks_diff = min

def locked(action):
    micropython.heap_lock()
    try:
        action()
    finally:
        micropython.heap_unlock()

le = Pin()
bus = {"spi": SPI()} if WAY == "spi" else {"clk": Pin(), "sdi": Pin()}
"""
on_each_way = pytest.mark.parametrize("way", ["SoftSPI", "bit-banged", "spi"])


@pytest.fixture(params=["wasm", "unix"])
def run(request):
    if request.param == "unix" and NO_UNIX_PORT:
        pytest.skip(NO_UNIX_PORT)
    interpreter = run_wasm if request.param == "wasm" else run_unix
    return lambda way, code: interpreter(f"WAY = {way!r}" + STUBS + code).split()


def test_the_lock_catches_an_allocation(run):
    with pytest.raises(MicroPythonError, match="MemoryError"):
        run("spi", "locked(lambda: bytearray(2))")


@on_each_way
@pytest.mark.parametrize("auto_write", [True, False])
def test_show_and_setting_a_channel_allocate_nothing(run, way, auto_write):
    code = f"""
from stp16 import STP16

leds = STP16(le=le, oe=Pin(), chips=40, auto_write={auto_write}, **bus)

def draw():
    leds[0] = leds[639] = leds[-2] = True
    leds[0] = not leds[639]
    leds.show()

le.rises = 0
locked(draw)
print(le.rises, sum(leds))
"""
    assert run(way, code) == ["5" if auto_write else "1", "2"]


@on_each_way
@pytest.mark.parametrize(
    ("rows", "bits", "oe"),
    [
        ("RowPins([row, Pin(), Pin(), Pin()])", 1, "Pin()"),
        ("RowPins([row, Pin(), Pin(), Pin()])", 1, "None"),
        ("RowDecoder([Pin(), row])", 2, "Pin()"),
        ("RowCodes([Pin(), Pin(), row], [1, 2, 5, 6], off=7)", 2, "None"),
    ],
    ids=["pins", "grounded OE", "grey on a decoder", "grey by the latch, on codes"],
)
def test_a_step_of_the_timer_engine_allocates_nothing(run, way, rows, bits, oe):
    code = f"""
from stp16 import STP16
from stp16.matrix import Matrix
from stp16.rows import RowCodes, RowDecoder, RowPins

row = Pin()
matrix = Matrix(STP16(le=le, oe={oe}, **bus), 16, 4, rows={rows}, bits={bits})
matrix.start()
matrix.fill(255)
matrix.show()

def steps():
    for _ in range(50):
        tick(None)

le.rises = row.rises = 0
locked(steps)
matrix.show()  # raises what went wrong in a step
print(matrix.engine, le.rises >= 50, row.rises >= 4)
"""
    assert run(way, code) == ["timer", "True", "True"]


@on_each_way
def test_a_plain_chain_loads_only_the_driver_and_its_port(run, way):
    code = """
from stp16 import STP16

leds = STP16(le=le, oe=Pin(), chips=4, **bus)
leds[3] = True
leds.fill(False)
print(*sys.modules)
"""
    loaded = {name.removeprefix("stp16.") for name in run(way, code) if name.startswith("stp16.")}
    port = {name for name in loaded if name.startswith("ports.micropython")}
    assert loaded - port == {"checks", "driver", "link", "ports"}
    assert not {name.rpartition(".")[2] for name in port} & {"pwm", "clocks", "runtime"}


@on_each_way
def test_the_part_tables_load_only_for_a_program_that_uses_them(run, way):
    code = """
import stp16

stp16.STP16(le=le, part="STP16CPC26", **bus)
print([name for name in sys.modules if name.startswith("stp16.parts.")])
from stp16 import parts
print(parts.find("STP16CPC26").max_ma, round(parts.find("STP16CPC26").current_ma(999)))
"""
    assert run(way, code) == ["[]", "90", "20"]
