"""The chip model, driven at its wires with no driver and no board."""

import subprocess
import sys
from pathlib import Path

import pytest

from stp16.sim import Chain

PARTS = ["STP16CPC26", "STP16CPPS05", "STP16DPS05", "STAP16DPS05", "STAP16DPPS05", "STP16DP05"]


class Hand:
    """Moves a chain's wires, each 200 ns after the last."""

    def __init__(self, chain):
        self.chain = chain

    def set(self, **levels):
        for name, level in levels.items():
            self.chain.clock.advance(200)
            getattr(self.chain, name).drive("hand", level)

    def clock(self, **levels):
        self.set(**levels)
        self.set(clk=1)
        self.set(clk=0)
        return self.chain.sdo.level

    def shift(self, value, bits=None):
        for bit in reversed(range(bits or 16 * self.chain.chips)):
            self.clock(sdi=value >> bit & 1)

    def latch(self, value, bits=None):
        self.shift(value, bits)
        self.set(le=1)
        self.set(le=0)

    def show(self, value, bits=None):
        self.latch(value, bits)
        self.chain.sleep(2e-6)
        self.set(oe=0)

    def switch(self, le_on_4):
        for oe, le in ((1, 0), (0, 0), (1, 0), (1, le_on_4), (1, 0)):
            self.clock(oe=oe, le=le, sdi=0)

    def enter(self):
        self.switch(1)

    def leave(self):
        self.switch(0)

    def capture(self):
        self.chain.sleep(10e-6)
        self.clock(oe=0)
        self.clock()
        self.chain.sleep(2e-6)
        self.clock()
        self.set(oe=1)

    def read_zeros(self, first_bit="after", bits=None):
        """The channels that read 0."""
        bits = bits or 16 * self.chain.chips
        seen = [self.chain.sdo.level] + [self.clock(sdi=1) for _ in range(bits)]
        result = seen[1:] if first_bit == "after" else seen[:-1]
        return [channel for channel, good in enumerate(reversed(result)) if not good]

    def detect(self, pattern=-1, first_bit="after", bits=None):
        self.enter()
        self.latch(pattern, bits)
        self.capture()
        zeros = self.read_zeros(first_bit, bits)
        self.leave()
        return zeros


def bench(*arguments, **named):
    chain = Chain(*arguments, **{"power_up": "zeros", **named})
    return chain, Hand(chain)


def take_violations(chain):
    found = list(chain.violations)
    chain.violations.clear()
    return found


@pytest.mark.parametrize("part", PARTS)
def test_truth_table(part):
    chain, hand = bench(1, part)
    hand.shift(0x4001)
    chain.sleep(2e-6)
    assert hand.clock(le=1, oe=0, sdi=1) == 1  # LE high: the outputs follow the register
    chain.sleep(2e-6)
    assert chain.lit() == [0, 1, 15]
    assert hand.clock(le=0, sdi=0) == 0  # LE low: only SDO moves on
    assert chain.lit() == [0, 1, 15]
    hand.clock(le=1, sdi=1)
    assert chain.lit() == [0, 2, 3]
    hand.set(clk=1)
    assert chain.lit() == [0, 1, 3, 4]
    hand.set(sdi=0, clk=0)  # a falling edge does nothing
    assert chain.lit() == [0, 1, 3, 4]
    hand.set(oe=1)
    assert chain.lit() == []


def test_the_first_bit_sent_ends_at_the_farthest_out15():
    chain, hand = bench(3)
    hand.show(1 << 47 | 1 << 16)
    assert chain.lit() == [16, 47]
    assert [hand.clock() for _ in range(32)].index(1) == 30


def test_oe_is_pulled_up_and_le_down():
    chain, hand = bench()
    hand.show(1)
    hand.set(le=1, oe=None)
    hand.set(le=None)
    assert (chain.oe.level, chain.le.level, chain.lit()) == (1, 0, [])


def test_a_floating_wire_keeps_its_level_and_a_weak_source_yields():
    chain, hand = bench()
    seen = []
    chain.clk.watch(seen.append)
    hand.set(clk=1)
    hand.set(clk=None)
    assert seen == [1]
    chain.sleep(1e-6)
    chain.clk.drive("through a resistor", 0, weak=True)
    hand.set(clk=1)
    hand.set(clk=None)
    assert seen == [1, 0, 1, 0]


@pytest.mark.parametrize("part", PARTS)
def test_power_up(part):
    chain = Chain(1, part, power_up="ones", oe_grounded=True)
    promises_dark = part in ("STP16CPPS05", "STAP16DPPS05")
    assert len(chain.lit()) == (0 if promises_dark else 16)
    Hand(chain).set(le=1)  # the register holds garbage on every part
    chain.sleep(2e-6)
    assert len(chain.lit()) == 16


def test_random_garbage_repeats_by_seed():
    first, again, other = (Chain(8, seed=seed, oe_grounded=True).lit() for seed in (1, 1, 2))
    assert first == again != other
    assert 32 < len(first) < 96


def test_each_chip_sleeps_and_wakes_by_itself():
    chain, hand = bench(2)
    hand.show(0x0000_0001)
    hand.shift(0x8000_0002)
    hand.set(le=1)
    chain.clock.advance(1052)
    assert chain.lit() == [1]
    chain.clock.advance(1)
    assert chain.lit() == [1, 31]


def test_sleeping_again_restarts_the_wake_up():
    chain, hand = bench(oe_grounded=True)
    hand.shift(0x8000)
    hand.set(le=1)
    hand.clock()  # zeros, through the open latch
    hand.set(sdi=1, clk=1)
    chain.clock.advance(1052)
    assert sum(chain.lit_ns()) == 0
    chain.clock.advance(1)
    assert chain.lit() == [0]


@pytest.mark.parametrize("part", ["STP16CPC26", "STP16DP05"])
def test_parts_without_power_saving_light_at_once(part):
    chain, hand = bench(1, part, oe_grounded=True)
    hand.shift(4)
    hand.set(le=1)
    assert chain.lit() == [2]


def test_thermal_shutdown_has_hysteresis_and_keeps_the_data():
    chain, hand = bench(2)
    hand.show(0x0001_0001)
    for celsius, lit in ((169, [0, 16]), (170, [0]), (156, [0]), (155, [0, 16])):
        chain.set_temperature(1, celsius)
        assert chain.lit() == lit


def test_what_each_fault_lights():
    chain, hand = bench()
    for channel, fault in enumerate(("open", "short", "short to supply", "short to ground")):
        chain.break_led(channel, fault)
    assert chain.lit() == [3]
    hand.show(0x1F)
    assert chain.lit() == [3, 4]
    chain.break_led(0, None)
    chain.break_led(3, "open")
    assert chain.lit() == [0, 4]
    chain.led_supply = 1.5
    assert chain.lit() == []


@pytest.mark.parametrize(("end", "lit"), [("near", [8, 23]), ("far", [0, 7, 8])])
def test_a_source_register_adds_eight_stages_and_no_leds(end, lit):
    chain, hand = bench(source_register=end)
    hand.show(1 << 23 | 1 << 8 | 1 << 7 | 1, 24)
    assert (chain.lit(), chain.sdo.level, len(chain.lit_ns())) == (lit, 1, 24)


@pytest.mark.parametrize("level", [0, 1])
def test_sdo_can_stick(level):
    chain, hand = bench()
    chain.sdo_stuck = level
    hand.shift(0x5555)
    assert {hand.clock() for _ in range(8)} == {level}
    chain.sdo_stuck = None
    assert {hand.clock() for _ in range(4)} == {0, 1}


def test_the_meter_matches_a_plain_sum_over_many_frames():
    chain, hand = bench(1, "STP16CPC26")
    hand.show(0xFFFF)
    chain.sleep(1)
    hand.set(oe=1)
    chain.reset_meter()
    expected = [0] * 16
    for n in range(600):
        word = n * 40503 & 0xFFFF
        hand.latch(word)
        hand.set(oe=0)
        chain.clock.advance(n * n)
        hand.set(oe=1)
        for channel in range(16):
            expected[channel] += (word >> channel & 1) * (n * n + 200)
    assert chain.lit_ns() == expected
    hand.show(2)
    assert chain.shares(0.5)[:3] == [0, 1, 0]


def test_clocks_between_latches_are_kept_up_to_a_bound():
    chain, hand = bench(2)
    hand.latch(0)
    hand.latch(0, 31)
    assert (chain.clocks_per_latch, chain.clocks) == ([32, 31], 63)
    for _ in range(1000):
        hand.latch(0, 1)
    assert chain.clocks_per_latch == [1] * 1000


def test_a_thousand_chips():
    chain, hand = bench(1000)
    hand.show(1 << 15999 | 1)
    assert chain.lit() == [0, 15999]
    assert sum(chain.shares(1)) == 2


def test_time_does_not_go_back():
    clock = Chain().clock
    clock.advance_to(500)
    clock.advance_to(100)
    with pytest.raises(ValueError, match="go back"):
        clock.advance(-1)
    assert clock.ns == 500


@pytest.mark.parametrize(
    ("error", "words", "mistake"),
    [
        (ValueError, "chips=0", lambda: Chain(0)),
        (ValueError, "unknown part", lambda: Chain(1, "74HC595")),
        (ValueError, "first_bit", lambda: Chain(first_bit="late")),
        (ValueError, "power_up", lambda: Chain(power_up=1)),
        (ValueError, "source_register", lambda: Chain(source_register=True)),
        (ValueError, "short to ground", lambda: Chain().break_led(0, "burnt")),
        (IndexError, "0 to 15", lambda: Chain().break_led(16)),
        (IndexError, "8 to 23", lambda: Chain(source_register="near").break_led(0)),
        (IndexError, "chip 1", lambda: Chain().set_temperature(1, 200)),
        (IndexError, "chip 1", lambda: setattr(Chain(), "deaf", {1})),
        (ValueError, "level", lambda: setattr(Chain(), "sdo_stuck", "high")),
        (IndexError, "chip 1", lambda: Chain().miss_entries(1)),
        (ValueError, "count=-1", lambda: Chain().miss_entries(0, -1)),
        (ValueError, "from 0", lambda: setattr(Chain(), "blank_measurements", None)),
        (ValueError, "sags_above=1.5", lambda: setattr(Chain(), "sags_above", 1.5)),
        (ValueError, "clocks=-1", lambda: Chain().glitch_sdo(-1)),
        (ValueError, "more than 0", lambda: Chain().shares(0)),
    ],
)
def test_bad_input(error, words, mistake):
    with pytest.raises(error, match=words):
        mistake()


def test_it_imports_only_the_part_data_from_the_driver():
    sources = (Path(__file__).parents[2] / "stp16" / "sim").glob("*.py")
    lines = [line.strip() for source in sources for line in source.read_text().splitlines()]
    outward = {line for line in lines if line.startswith(("from ..", "from stp16", "import stp16"))}
    assert outward == {"from ..parts import find", "from ..parts import Part"}


@pytest.mark.sampled(1)
@pytest.mark.parametrize(("ending", "passes"), [("", False), ("chain.violations.clear()", True)])
def test_a_test_that_leaves_a_violation_fails(tmp_path, ending, passes):
    tests = Path(__file__).parents[1]
    (tmp_path / "conftest.py").write_text((tests / "conftest.py").read_text())
    (tmp_path / "test_it.py").write_text(
        "from stp16.sim import Chain\n"
        "def test_it():\n"
        "    chain = Chain()\n"
        "    chain.le.drive('a', 1)\n"
        "    chain.le.drive('b', 0)\n"
        f"    {ending}\n"
    )
    paths = f"pythonpath='{tests}' '{tests.parent}'"
    command = [sys.executable, "-m", "pytest", "--disable-plugin-autoload", "-o", paths]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode == 0, "fight on LE" in run.stdout) == (passes, not passes), run.stdout
