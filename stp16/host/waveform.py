"""A simulated chain's wires as a VCD file, for PulseView and GTKWave."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from .. import __version__
from ..sim import Chain, Panel
from ..sim.panel import chain_of
from ..sim.wire import unwatch
from .recording import prepare


@contextmanager
def record_vcd(source: Chain | Panel, path: str | os.PathLike[str]) -> Iterator[None]:
    """Record CLK, SDI, LE, OE and SDO during the block; of a Panel, its row wires too."""
    if not isinstance(source, Chain | Panel):
        raise TypeError(f"{source!r} is not simulated: pass a stp16.sim Chain or Panel")
    file = prepare(path, ".vcd")
    from vcd.writer import ScalarValue, Variable, VCDWriter

    chain = chain_of(source) if isinstance(source, Panel) else source
    wires = {wire.name: wire for wire in (chain.clk, chain.sdi, chain.le, chain.oe, chain.sdo)}
    if isinstance(source, Panel):
        wires |= {f"ROW{n}": wire for n, wire in enumerate(source.row_wires)}
    clock = chain.clock
    start = clock.ns

    def change(variable: "Variable[ScalarValue]", level: int) -> None:
        writer.change(variable, clock.ns - start, level)

    with file.open("w", encoding="ascii") as stream:
        # With no date, the same run gives the same file.
        writer = VCDWriter(stream, timescale="1 ns", date="", version=f"stp16 {__version__}")
        watching = []
        try:
            for name, wire in wires.items():
                watcher = partial(change, writer.register_var("stp16", name, "wire", 1, wire.level))
                wire.watch(watcher)
                watching.append((wire, watcher))
            yield
        finally:
            for wire, watcher in watching:
                unwatch(wire, watcher)
            writer.close(clock.ns - start + 1)  # a reader drops changes at the very last time
