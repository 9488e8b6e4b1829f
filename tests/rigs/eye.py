"""What someone who watches a panel sees while a program runs, and what they should see."""

from itertools import groupby

from rigs.inside import MonoCanvas


class Eye:
    """Takes one exposure for each scan of a multiplexed panel, or each latch of a direct one."""

    def __init__(self, chain, panel):
        self.exposures = []  # (seconds, {(x, y): share of lit time})
        self._clock = chain.clock
        self._panel = panel
        self._opened_ns = chain.clock.ns
        self._scanned = False
        if panel.row_wires:  # they are active low
            panel.row_wires[-1].watch(self._on_last_row)
            panel.row_wires[0].watch(self._on_first_row)
        else:
            chain.le.watch(lambda level: level and self.blink())

    def blink(self):
        """End this exposure and begin the next."""
        elapsed = self._clock.ns - self._opened_ns
        if elapsed:
            grid = enumerate(self._panel.lit_ns())
            shares = {
                (x, y): [part / elapsed for part in ns] if isinstance(ns, tuple) else ns / elapsed
                for y, row in grid
                for x, ns in enumerate(row)
                if ns not in (0, (0, 0, 0))
            }
            self.exposures.append((elapsed / 1e9, shares))
        self._panel.reset_meter()
        self._opened_ns = self._clock.ns

    def pictures(self, shortest=0):
        """The sets of lit pixels in turn, without dark ones, repeats and too short ones."""
        runs = groupby(self.exposures, lambda exposure: set(exposure[1]))
        lit = (seen for seen, run in runs if seen and sum(each[0] for each in run) >= shortest)
        return [picture for picture, _ in groupby(lit)]

    def channels(self, shortest=0):
        """pictures() of a direct panel, as sorted channels."""
        width = self._panel.width
        return [sorted(y * width + x for x, y in each) for each in self.pictures(shortest)]

    def _on_last_row(self, level):
        self._scanned |= not level

    def _on_first_row(self, level):
        if self._scanned and not level:
            self._scanned = False
            self.blink()


def seen(bench):
    """The pixels that light in one refresh of a rigs.bench.matrix_bench()."""
    bench.chain.sleep(2e-6)
    bench.panel.reset_meter()
    bench.matrix.refresh()
    bench.chain.sleep(1e-6)
    grid = enumerate(bench.panel.lit_ns())
    return {(x, y) for y, row in grid for x, ns in enumerate(row) if ns}


def pixels(canvas):
    """The places of a canvas that are not dark."""
    places = ((x, y) for x in range(canvas.width) for y in range(canvas.height))
    return {place for place in places if canvas.get(place) not in (0, (0, 0, 0))}


def drawn(text, left, width):
    canvas = MonoCanvas(width, 8)
    canvas.text(text, left, 0, 1, None)
    return pixels(canvas)


def scrolled(text, width):
    """The pictures of a text that crosses from the right."""
    pictures = (drawn(text, left, width) for left in range(width, -6 * len(text), -1))
    return [picture for picture, _ in groupby(filter(None, pictures))]
