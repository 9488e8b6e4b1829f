"""Lamps on each of the boards' engines."""

import pytest

from rigs.bench import Bench
from rigs.pio import add_pio
from stp16 import Lamps

# Each way's wiring, and the engine that the lamps should find there.
WAYS = {
    "switched": ("mp pins", None),
    "timer": ("mp pins", "timer"),
    "esp32": ("esp32", "timer"),
    "polled": ("cp busio", None),
    "pio": ("cp busio", "pio"),
}
every_way = pytest.mark.parametrize("way", WAYS)
dimmed_ways = pytest.mark.parametrize("way", [way for way in WAYS if way != "switched"])


class LampBench(Bench):
    """Lamps on the first 12 channels of one chip. The last four stay with the driver."""

    def __init__(self, way, wiring=None, grounded=False, before=(), **options):
        super().__init__(wiring or WAYS[way][0], 1, oe_grounded=grounded, power_up="ones")
        if way == "pio":
            add_pio(self.board)
        self.connect()
        for channel in before:
            self.leds[channel] = True
        options = {"channels": range(12)} | ({"bits": 1} if way == "switched" else {}) | options
        self.lamps = Lamps(self.leds, **options)

    def loop(self, seconds, pause=None):
        """A program's loop. By default it pauses only as long as it can without harm."""
        if pause is None:
            pause = 0.005 if self.lamps.engine or self.lamps.bits == 1 else 0.00005
        end = self.chain.clock.ns + seconds * 1e9
        while self.chain.clock.ns < end:
            self.lamps.update()
            self.chain.sleep(pause)

    def light(self, seconds=0.04, pause=None):
        """Each channel's share of the time, in such a loop, once a change has come through."""
        self.loop(0.02, pause)
        start = self.chain.clock.ns
        self.chain.reset_meter()
        self.loop(seconds, pause)
        return [ns / (self.chain.clock.ns - start) for ns in self.chain.lit_ns()]

    def seen(self):
        return [channel for channel, share in enumerate(self.light(0.02)) if share]
