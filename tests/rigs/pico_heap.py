"""Runs a program of rigs.budgets on the emulated Pico, in a heap as small as another board's."""

from typing import NamedTuple

from rigs.budgets import SIGN_START
from rigs.pico import BoardError
from stp16.sim import Chain, Panel

GP = {
    "micropython": "from machine import Pin as gp\n",
    "circuitpython": "import board\ngp = lambda number: getattr(board, 'GP%d' % number)\n",
}
# Ballast fills all but the room, so that what is left free is in one piece, as after a boot.
_SQUEEZE = """
import gc
ballast = room = kept = None

def squeeze(free):
    global ballast, room
    gc.collect()
    room = [None] * (free // 4 - 12)  # this function's own garbage makes up the rest
    size = 1 << 16
    while size:
        try:
            ballast = [ballast, None]  # first, or its failure would drop the bytearray
            ballast[1] = bytearray(size)
        except MemoryError:
            size >>= 2
    room.clear()  # which frees it even if a stale word on the stack still points there
    room = bytearray(128)  # or CircuitPython would hand back the empty area with its tables

def run(free):
    global ballast, kept
    squeeze(free)
    gc.collect()
    free, used = gc.mem_free(), gc.mem_alloc()
    if hasattr(gc, "threshold"):  # as an ESP8266 sets it; CircuitPython has none
        gc.threshold(free // 4)
    try:
        kept = program()
        gc.collect()
        used = gc.mem_alloc() - used
    finally:
        ballast = None
        if hasattr(gc, "threshold"):
            gc.threshold(-1)
    print(free, used)
"""


class Run(NamedTuple):
    free: int  # bytes, before the program
    kept: int
    output: list[str]


def plug(pico, program):
    """Wire a new chain, with a panel if the program has rows."""
    chain = Chain(program.chips)
    rows = "RowPins" in program.code
    pico.attach(chain, Panel(chain, 32, 8, "pins", active_high=False) if rows else None)
    return chain


def run_in(pico, program, free, broken=()):
    """From a reset, since names stay interned. What the program lit stays lit."""
    pico.attach(None)
    pico.reset()
    chain = plug(pico, program)
    for channel in broken:
        chain.break_led(channel)
    pico.run(GP[pico.family] + program.function() + _SQUEEZE)
    *output, figures = pico.run(f"run({free})").splitlines()
    run = Run(*map(int, figures.split()), output)
    assert free - 256 < run.free <= free, f"the ballast left {run.free} bytes, not {free}"
    return run


def release(pico):
    """Stop what run_in() left running. A soft reset would not stop MicroPython's DMA."""
    pico.attach(None)
    pico.run("if globals().get('kept'): kept[0].deinit()")


def sign_start_seconds(pico, *options):
    """From the sign's first import to its first step, with the bundle of these options."""
    pico.attach(None)
    pico.install(*options)
    pico.run(GP[pico.family])
    start = pico.mcu.clock.nanos
    pico.run(SIGN_START)
    seconds = (pico.mcu.clock.nanos - start) / 1e9
    pico.run("leds.deinit()")
    return seconds


def least_heap(pico, program, step=256):
    """The run in the least free heap, to within `step` bytes."""

    def attempt(free):
        try:
            return run_in(pico, program, free)
        except BoardError as error:
            if "MemoryError" not in str(error):
                raise
            return None
        finally:
            release(pico)

    best = run_in(pico, program, 144 * 1024)
    release(pico)
    fails, works = best.kept // step * step, 144 * 1024
    while works - fails > step:
        free = min((fails + works) // (2 * step) * step, fails + 4 * 1024)
        # One heap can suit by luck where a larger one fragments, so the next must work too.
        if (run := attempt(free)) and attempt(free + 2 * step):
            best, works = run, free
        else:
            fails = free
    return best
