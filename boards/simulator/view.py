"""Draws a simulated panel in the terminal while a program runs on the simulator's clock."""

import sys
import threading
import time

from stp16.host.picture import Level, Picture, seen_levels
from stp16.host.terminal import Terminal
from stp16.sim import Chain, Panel

_FRAME_MS = 16  # a whole number of passes of most scans, so that the rows look equally bright
_DRAW_EVERY = 2  # frames
_PRINT_EVERY = 30  # frames, when the output is not a terminal


class View:
    """Replaces time.sleep() and time.monotonic(), so that the program waits in virtual time."""

    def __init__(self, chain: Chain, panel: Panel) -> None:
        self.panel = panel
        self._clock = chain.clock
        self.beside: Panel | None = None  # direct LEDs to draw under the panel, once any has lit
        self._beside_in_use = False
        self._virtual_sleep = chain.sleep
        self._stdout = sys.stdout
        self._terminal = Terminal(sys.stdout, panel.height)
        self._real_sleep = time.sleep
        self._real_start = time.perf_counter()
        self._start_ns = chain.clock.ns
        self._frames = 0
        self._printed: list[list[Level]] = []
        time.sleep = self._sleep
        time.monotonic = lambda: chain.clock.ns / 1e9
        sys.stdout = self
        chain.board.machine.Timer(-1, period=_FRAME_MS, callback=self._draw)

    def write(self, text: str) -> int:
        """What the program prints stays, and the next picture goes below it."""
        self._terminal = Terminal(self._stdout, self.panel.height)
        return self._stdout.write(text)

    def __getattr__(self, name: str) -> object:
        return getattr(self._stdout, name)

    def _sleep(self, seconds: float) -> None:
        """Other threads wait in real time. Blinka's displayio, which fonts import, starts one."""
        in_program = threading.current_thread() is threading.main_thread()
        (self._virtual_sleep if in_program else self._real_sleep)(seconds)

    def _draw(self, _timer: object) -> None:
        levels = self._levels(self.panel)
        if self.beside:
            line = self._levels(self.beside)
            self._beside_in_use |= any(line[0])
            levels += line * self._beside_in_use
        self._start_ns = self._clock.ns
        self._frames += 1
        picture = Picture(levels, _FRAME_MS / 1000, f"{self._clock.ns / 1e9:.1f} s")
        if self._terminal.animates:
            if self._frames % _DRAW_EVERY == 0:
                self._terminal.draw(picture)
            self._real_sleep(max(0, self._real_start + self._clock.ns / 1e9 - time.perf_counter()))
        elif self._frames % _PRINT_EVERY == _PRINT_EVERY // 2 and levels != self._printed:
            self._terminal.print(picture)
            self._printed = levels

    def _levels(self, panel: Panel) -> list[list[Level]]:
        levels = seen_levels(panel, panel.lit_ns(), self._clock.ns - self._start_ns)
        panel.reset_meter()
        return levels
