"""Stands in for each board of boards/, so that programs written for it run on a PC.

The wires are laid by the pin table in the board's README, not by its wiring.py: a program works
only if the two agree.
"""

import contextlib
import re
import sys
import time
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

from rigs.pi import NOT_LINUX, Pi
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

ROOT = Path(__file__).resolve().parents[2]
BOARDS = sorted(path.parent.name for path in ROOT.glob("boards/*/wiring.py"))

# From CircuitPython's ports/raspberrypi/boards/*/pins.c.
_PICO = {f"GP{gpio}": gpio for gpio in (*range(23), 26, 27, 28)}
_FEATHER = {
    "SCK": 18, "MOSI": 19, "MISO": 20, "D4": 6, "D5": 7, "D6": 8,
    **{f"D{gpio}": gpio for gpio in (9, 10, 11, 12, 13, 24, 25)},
}  # fmt: skip


def pin_table(board):
    """Each signal's GPIOs, as a tuple."""
    text = (ROOT / "boards" / board / "README.md").read_text("utf-8")
    table = {}
    for signal, gpios in re.findall(r"^\| (CLK|SDI|SDO|LE|OE|Rows) \|.*?\|(.*?)\|", text, re.M):
        name = signal.lower()
        table[name] = table.get(name, ()) + tuple(map(int, gpios.split(",")))
    return table


def make_circuit(multiplexed, chips=4):
    """The chain and the panel of docs/wiring.md."""
    chain = Chain(chips, power_up="ones")
    if multiplexed:
        return chain, Panel(chain, 32, 8, "pins", active_high=False, switch_us=3)
    return chain, Panel(chain, 2 * chips, 8)


@contextlib.contextmanager
def become(board, chain, panel=None, **rewired):
    """Within this, the board's modules can be imported, and `time` is virtual."""
    wiring = pin_table(board)
    rows = wiring.pop("rows")
    wiring = {name: gpios if gpios[1:] else gpios[0] for name, gpios in wiring.items()} | rewired
    if board == "raspberry_pi":
        if NOT_LINUX:
            pytest.skip(NOT_LINUX)
        with Pi(5, chain, wiring, panel, rows=rows):
            yield
        return
    if board in ("pico_micropython", "esp32"):
        fake = MicroPythonBoard(chain, "esp32" if board == "esp32" else "rp2", wiring=wiring)
        modules = {"machine": fake.machine}
    else:
        fake = CircuitPythonBoard(chain, wiring=wiring)
        modules = {name: getattr(fake, name) for name in ("busio", "digitalio", "pwmio")}
        names = {"pico_circuitpython": _PICO, "feather": _FEATHER}[board]
        modules["board"] = SimpleNamespace(**{name: fake.pin(names[name]) for name in names})
    for gpio, wire in zip(rows, panel.row_wires if panel else ()):
        fake.connect(gpio, wire)
    clock = {"monotonic": lambda: chain.clock.ns / 1e9, **vars(fake.time)}  # asyncio needs it
    with imports(modules), mock.patch.multiple(time, create=True, **clock):
        yield


@contextlib.contextmanager
def imports(modules):
    """Unlike patch.dict(), it keeps the other modules that are imported meanwhile."""
    with pytest.MonkeyPatch.context() as patch:
        for name, module in modules.items():
            patch.setitem(sys.modules, name, module)
        yield


def example(name, **constants):
    """An example's source, with other values for some of the constants at its top."""
    source = (ROOT / "examples" / f"{name}.py").read_text("utf-8")
    for key, value in constants.items():
        source, count = re.subn(rf"^{key} = .*", f"{key} = {value!r}", source, flags=re.M)
        assert count == 1, f"{name}.py has no {key}"
    return source
