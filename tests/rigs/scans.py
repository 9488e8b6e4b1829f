"""A matrix on any of the boards' engines, and row selectors that the simulator has no model of."""

import pytest

from rigs.bench import Bench, matrix_bench
from rigs.inside import Wire
from rigs.pio import add_pio
from stp16.sim import Panel

WIRINGS = {"polled": "mp pins", "timer": "mp pins", "pio": "cp busio"}
on_each_engine = pytest.mark.parametrize("way", WIRINGS)


def _ready(b, way):
    b.way = way
    if way == "pio":
        b.machines = add_pio(b.board)
    return b


def engine_bench(way, rows, grounded=True, wiring=None, part="STP16DPS05", **options):
    chain = {"oe_grounded": grounded, "part": part}
    return _ready(matrix_bench(rows, wiring or WIRINGS[way], chain=chain, **options), way)


def selector_bench(way, width, height, gpios, row_for, switch_us, grounded=True):
    """A panel whose row is row_for(*the levels of these GPIOs), or none. It has no driver yet."""
    b = Bench(WIRINGS[way], (width + 15) // 16, oe_grounded=grounded, power_up="ones")
    b.panel = Panel(b.chain, width, height, "pins", switch_us=switch_us)
    b.wires = [Wire(f"GPIO {gpio}", 1, b.chain.violations.append) for gpio in gpios]

    def select(_=None):
        row = row_for(*(wire.level for wire in b.wires))
        for at, wire in enumerate(b.panel.row_wires):
            wire.drive("the selector", at == row)

    for gpio, wire in zip(gpios, b.wires):
        b.board.connect(gpio, wire)
        wire.watch(select)
    select()
    b.selector_pins = [b.board.pin(gpio) for gpio in gpios]
    return _ready(b, way)


def play(b, seconds):
    """Keep the matrix refreshed for at least this long."""
    end = b.chain.clock.ns + seconds * 1e9
    if b.way != "polled":
        b.matrix.start()
        b.chain.sleep(seconds)
    while b.chain.clock.ns < end:
        b.matrix.refresh()


def exposure(b, seconds=0.02):
    """Each pixel's lit time, from before the picture is shown."""
    b.panel.reset_meter()
    b.matrix.show()
    play(b, seconds)
    return b.panel.lit_ns()


def whole_pass(b):
    """The rate, and each pixel's share of one pass. Only the timer needs row wires to tell one."""
    b.matrix.show()
    if b.way == "polled":
        b.matrix.refresh()
        b.panel.reset_meter()
        start = b.chain.clock.ns
        b.matrix.refresh()
        ns = b.chain.clock.ns - start
        return 1e9 / ns, [[lit / ns for lit in row] for row in b.panel.lit_ns()]
    b.matrix.start()
    if b.way == "pio":
        marks = b.machines[0].starts
        b.machines[0].wait_for_swap()
        marks.clear()
    else:
        marks = []
        b.panel.row_wires[-1].watch(lambda level: level and marks.append(b.chain.clock.ns))
        b.chain.sleep(0.02)
        marks.clear()
    while len(marks) < 2:
        b.chain.sleep(0.0005)
    ns = marks[-1] - marks[-2]
    return 1e9 / ns, b.panel.shares(ns / 1e9)
