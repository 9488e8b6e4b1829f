"""A camera on a simulated panel, running in virtual time."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from ..sim import Panel
from ..sim.clock import events_of
from ..sim.meter import Meter
from ..sim.panel import chain_of, layout_of, meter_of
from .picture import Picture, seen_levels
from .recording import prepare

if TYPE_CHECKING:
    from ..sim.clock import Event

_FRAME_NS = 40_000_000
_LONGEST_FRAME_SECONDS = 600  # a GIF cannot hold one for over 655


@contextmanager
def record_image(panel: Panel, path: str | os.PathLike[str]) -> Iterator[None]:
    """Record the LEDs during the block: a .gif as an animation, a .png as one long exposure."""
    if not isinstance(panel, Panel):
        raise TypeError(f"{panel!r} is not a Panel: for a chain, pass Panel(chain, 16, chips)")
    file = prepare(path, ".gif", ".png")
    from .painter import save_gif, save_png

    animated = file.suffix.lower() == ".gif"
    camera = _Camera(panel, animated)
    try:
        yield
    finally:  # Ctrl-C is how an endless program ends, and it should get its film too
        (save_gif if animated else save_png)(camera.finish(), file)


class _Camera:
    """It has a meter of its own, so that the program is free to reset the panel's."""

    def __init__(self, panel: Panel, animated: bool) -> None:
        self._panel = panel
        self._clock = chain_of(panel).clock
        self._pictures: list[Picture] = []
        self._opened_ns = self._clock.ns
        self._meter = Meter(self._clock, layout_of(panel).size)
        self._meter.set(meter_of(panel).mask)
        meter_of(panel).followers.append(self._meter)
        self._next_frame: Event | None = None
        if animated:
            self._schedule()

    def finish(self) -> list[Picture]:
        events_of(self._clock).cancel(self._next_frame)
        meter_of(self._panel).followers.remove(self._meter)
        # A shorter exposure would catch only some rows of a scan.
        if not self._pictures or self._clock.ns - self._opened_ns >= _FRAME_NS // 2:
            self._expose()
        return self._pictures

    def _schedule(self) -> None:
        self._next_frame = events_of(self._clock).at(self._clock.ns + _FRAME_NS, self._on_frame)

    def _on_frame(self) -> None:
        self._expose()
        self._schedule()

    def _expose(self) -> None:
        panel = self._panel
        elapsed_ns = self._clock.ns - self._opened_ns
        if elapsed_ns:
            totals = self._meter.totals()
        else:  # no time has passed, so this instant is all there is
            totals = [self._meter.mask >> bit & 1 for bit in range(layout_of(panel).size)]
        levels = seen_levels(panel, layout_of(panel).grid(totals), elapsed_ns or 1)
        picture = Picture(levels, _FRAME_NS / 1e9)
        self._meter.reset()
        self._opened_ns = self._clock.ns
        last = self._pictures[-1] if self._pictures else None
        if last and last.levels == picture.levels:
            seconds = min(last.seconds + picture.seconds, _LONGEST_FRAME_SECONDS)
            self._pictures[-1] = replace(last, seconds=seconds)
        else:
            self._pictures.append(picture)
