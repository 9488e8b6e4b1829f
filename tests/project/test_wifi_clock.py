"""boards/esp32/wifi_clock.py on the simulator, with a faked network."""

import calendar
import time
from types import SimpleNamespace

import pytest
from project.test_examples import wired

from rigs.bench import glowing
from rigs.boards import ROOT, imports
from rigs.eye import pixels
from rigs.inside import MonoCanvas

CLOCK = (ROOT / "boards/esp32/wifi_clock.py").read_text("utf-8")
TRUE_TIME = calendar.timegm((2026, 3, 1, 19, 59, 0))  # at power-up


class World:
    """The board's radio, its clock and a time server. The firmware never reconnects by itself."""

    def __init__(self, chain, panel):
        self.chain, self.panel = chain, panel
        self.in_reach = True
        self.connected = self.connecting = False
        self.server_error = None
        self.lookups = 0
        self.longest_light_ms = 0
        self.power_up_time = calendar.timegm((2000, 1, 1, 0, 0, 0))

    def time(self):
        return self.power_up_time + self.chain.clock.ns // 10**9

    def active(self, on):
        pass

    def disconnect(self):
        self.connected = self.connecting = False

    def connect(self, name, password):
        if self.connecting:
            raise OSError("Wifi Internal Error")
        self.connecting = True
        self.connected = self.in_reach

    def isconnected(self):
        self.connected &= self.in_reach
        return self.connected

    def settime(self):
        self.lookups += 1
        self.chain.reset_meter()
        self.board.block(2)
        self.longest_light_ms = max(self.chain.lit_ns()) / 1e6
        if self.server_error:
            raise self.server_error
        self.power_up_time = TRUE_TIME

    def skip_to(self, seconds):
        """Scanning all that time would take the test too long."""
        self.board.block(seconds - self.chain.clock.ns / 1e9)

    def shows(self, text):
        canvas = MonoCanvas(32, 8)
        width = canvas.text(text, 0, 0, 0, "narrow")
        canvas.text(text, (32 - width) // 2, 0, 1, "narrow")
        self.chain.sleep(0.01)
        return set(glowing(self.panel.shares(0.01))) == pixels(canvas)


def run(story, source=CLOCK):
    """The story goes on to its next `yield` whenever the program sleeps. Ctrl-C ends it."""
    with wired("esp32", True) as (chain, panel, wiring), pytest.MonkeyPatch.context() as patch:
        world = World(chain, panel)
        world.board = wiring.PINS["le"].import_module.__self__
        steps = story(world)

        def sleep_ms(_):
            if next(steps, "the end"):
                raise KeyboardInterrupt

        patch.setattr(time, "sleep_ms", sleep_ms)
        patch.setattr(time, "time", world.time)
        network = SimpleNamespace(STA_IF=0, WLAN=lambda _: world)
        modules = {"network": network, "ntptime": world, "wiring": wiring}
        with imports(modules), pytest.raises(KeyboardInterrupt):
            exec(compile(source, "wifi_clock.py", "exec"), {})
        assert not any(chain.shares(0.02))


def turns(count):
    yield from [None] * count


@pytest.mark.parametrize(("offset", "text"), [(0, "19:59:02"), (5.5, "01:29:02"), (-8, "11:59:02")])
def test_it_joins_sets_the_time_and_is_dark_during_the_lookup(offset, text):
    def story(world):
        assert world.shows("--:--:--")
        yield from turns(3)
        assert world.shows(text)
        assert world.lookups == 1 and world.longest_light_ms < 1

    run(story, CLOCK.replace("HOURS = 0", f"HOURS = {offset}"))


def test_it_keeps_time_while_the_network_is_away_and_joins_again():
    def story(world):
        yield from turns(3)
        world.in_reach = False
        for seconds in (10, 50, 4000):
            world.skip_to(seconds)
            yield from turns(2)
        assert world.shows("21:05:40") and world.lookups == 1
        world.power_up_time += 7  # the crystal has drifted
        world.in_reach = True
        world.skip_to(4040)
        yield from turns(3)
        assert world.shows("21:06:22") and world.lookups == 2

    run(story)


@pytest.mark.parametrize("error", [OSError(116), ValueError("buffer too small")])
def test_a_server_that_fails_is_asked_again_soon_and_a_good_one_hourly(error, capsys):
    def story(world):
        world.server_error = error
        yield from turns(9)
        assert world.shows("--:--:--") and world.lookups == 1
        world.server_error = None
        for seconds, lookups in ((33, 2), (3600, 2), (3640, 3)):
            world.skip_to(seconds)
            yield from turns(2)
            assert world.lookups == lookups
        assert world.shows("20:59:42")

    run(story)
    assert capsys.readouterr().out.count("Could not set the time") == 1
