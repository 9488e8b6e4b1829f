"""A camera on a simulated panel, running in virtual time."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ..sim import Panel
from ..sim.meter import Meter
from .picture import Picture, seen_levels
from .recording import prepare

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
        self._clock = panel._chain.clock
        self._pictures: list[Picture] = []
        self._opened_ns = self._clock.ns
        self._meter = Meter(self._clock, panel._size)
        self._meter.set(panel._meter.mask)
        panel._meter.followers.append(self._meter)
        self._next_frame: Any = None
        if animated:
            self._schedule()

    def finish(self) -> list[Picture]:
        self._clock._cancel(self._next_frame)
        self._panel._meter.followers.remove(self._meter)
        # A shorter exposure would catch only some rows of a scan.
        if not self._pictures or self._clock.ns - self._opened_ns >= _FRAME_NS // 2:
            self._expose()
        return self._pictures

    def _schedule(self) -> None:
        self._next_frame = self._clock._at(self._clock.ns + _FRAME_NS, self._on_frame)

    def _on_frame(self) -> None:
        self._expose()
        self._schedule()

    def _expose(self) -> None:
        panel = self._panel
        elapsed_ns = self._clock.ns - self._opened_ns
        if elapsed_ns:
            totals = self._meter.totals()
        else:  # no time has passed, so this instant is all there is
            totals = [self._meter.mask >> bit & 1 for bit in range(panel._size)]
        picture = Picture(seen_levels(panel, panel._grid(totals), elapsed_ns or 1), _FRAME_NS / 1e9)
        self._meter.reset()
        self._opened_ns = self._clock.ns
        last = self._pictures[-1] if self._pictures else None
        if last and last.levels == picture.levels:
            seconds = min(last.seconds + picture.seconds, _LONGEST_FRAME_SECONDS)
            self._pictures[-1] = replace(last, seconds=seconds)
        else:
            self._pictures.append(picture)
