"""CircuitPython raises KeyboardInterrupt after any `a.b()`, before the result is stored."""

import itertools
import linecache

import pytest

from rigs.bench import bench, glowing, matrix_bench
from rigs.inside import PACKAGE
from rigs.pio import add_pio
from stp16 import Matrix, RowPins

pytestmark = pytest.mark.slow

BOARD_CODE = {str(path) for path in PACKAGE.rglob("*.py") if path.parent.name != "sim"}
FIRST_VISITS = 2  # of a call's place, so that long loops do not make the test long


def method_call(frame):
    """The place in the library that made this call, if it did so as `a.b()`."""
    caller, name = frame.f_back, frame.f_code.co_name
    file = caller.f_code.co_filename
    if file not in BOARD_CODE:
        return None
    if name == "__init__":
        name = type(frame.f_locals["self"]).__name__
    if f".{name}(" not in linecache.getline(file, caller.f_lineno):
        return None
    return file, caller.f_lasti, caller.f_back.f_code, caller.f_back.f_lasti


def interrupted(program, b, number):
    """Run the program with Ctrl-C after so many method calls. Returns whether it came."""
    visits = {}

    def on_return(frame, event, argument):
        nonlocal number
        if event == "return":
            place = method_call(frame)
            visits[place] = visits.get(place, 0) + 1
            number -= visits[place] <= FIRST_VISITS
            if number == -1:
                raise KeyboardInterrupt
        return on_return

    def on_call(frame, event, argument):
        frame.f_trace_lines = False
        return on_return if method_call(frame) else None

    b.interrupted(program, on_call)
    return number < 0


@pytest.mark.parametrize("wiring", ["cp busio", "cp bare pins", "cp SPI", "cp caller's PWM"])
def test_the_driver_stays_usable_and_loses_no_pin(wiring):
    program = "leds.brightness = 0.5; leds.write(1); leds.detect([0]); leds.count_chips()"
    for number in itertools.count():
        b = bench(wiring, 1)
        if not interrupted(program, b, number):
            break
        assert b.bus_is_free(), number
        if number % 2:  # or else deinit() is the first to meet what Ctrl-C left
            b.leds.write(0x8001)
            assert b.lit() == [0, 15], number
        b.leds.deinit()
        assert b.lit() == [], number
        b.connect().write(6)
        assert b.lit() == [1, 2], number
    assert number > 100


@pytest.mark.parametrize(
    "program",
    [
        "matrix.start(); matrix.show(); matrix.stop()",
        "matrix.refresh(); leds.brightness = 0.5; leds.write(1); matrix.refresh()",
    ],
)
def test_a_matrix_ends_dark_and_loses_no_pin(program):
    for number in itertools.count():
        b = matrix_bench("pins", "cp busio", height=2)
        machines = add_pio(b.board)
        b.matrix.fill(1)
        b.matrix.show()
        if not interrupted(program, b, number):
            break
        b.matrix.deinit()
        b.leds.deinit()
        assert (machines, b.lit()) == ([], []), number
        again = Matrix(b.connect(), 8, 2, rows=RowPins(b.panel.row_pins(b.board)))
        again[2, 1] = 1
        again.show()
        b.panel.reset_meter()
        again.refresh()
        assert glowing(b.panel.lit_ns()) == [(2, 1)], number
    assert number > 100
