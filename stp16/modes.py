"""The five-clock sequences that switch between normal mode and detection mode."""

from . import UnsupportedError

if False:
    from typing import Any

    from .driver import STP16


def switch(probe: "Any", size: int, detect: bool) -> None:
    """Send one sequence. Its OE pulse lights whatever is latched, so that is made zeros."""
    port = probe.port
    probe.latch(bytes(size))
    probe.tick()
    port.oe(False)
    probe.tick()
    port.oe(True)
    probe.tick()
    port.le(detect)
    probe.tick()
    port.le(False)
    probe.tick()


def recover(probe: "Any", size: int) -> None:
    """Reach normal mode from anywhere, even from the middle of a sequence."""
    port = probe.port
    probe.let_go()
    port.oe(True)
    port.le(False)
    probe.open()
    for _ in range(5):
        probe.tick()
    switch(probe, size, False)
    probe.close()


def recover_at_start(leds: "STP16") -> None:
    """A reset in mid-detection leaves the chips in detection mode."""
    port = leds._port
    if leds._part and not leds._part.detects:
        return
    try:
        probe = port.extra("probe").Probe(port, True)
    except UnsupportedError:  # then this wiring cannot have entered it either
        return
    try:
        recover(probe, len(leds._frame))
    finally:
        probe.close()
    leds._send = port.send  # the bus may be a new one
    port.send(leds._frame)
