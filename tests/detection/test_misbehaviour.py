"""Detection on hardware that misses entries, reads zeros, sags, or gives a wrong sample."""

import random

import pytest

from rigs.bench import Bench, bench, matrix_bench
from stp16 import WiringError
from stp16.detection import Detector
from stp16.selftest import selftest

pytestmark = pytest.mark.sampled(2)

READINGS = ["after", "before"]
either_reading = pytest.mark.parametrize("first_bit", READINGS)
first_and_later = pytest.mark.parametrize("earlier_calls", [0, 1])


def prepared(first_bit, broken, earlier_calls=0, chips=3, wiring="mp pins"):
    b = bench(wiring, chips, first_bit=first_bit)
    for _ in range(earlier_calls):
        assert b.leds.detect() == []
    for channel in broken:
        b.chain.break_led(channel)
    return b


def outputs(chips, numbers):
    return [16 * chip + number for chip in range(chips) for number in numbers]


def watch_load(b):
    """A list that gets the lit LEDs at each flash."""
    flashes = []
    lit = b.panel.lit if hasattr(b, "panel") else b.chain.lit
    b.chain.clk.watch(lambda level: lit() and flashes.append(lit()))
    return flashes


@either_reading
@first_and_later
@pytest.mark.parametrize("misses", [1, 2, 3])
@pytest.mark.parametrize("channel", [0, 1, 3, 4, 15, 16, 18, 31, 32, 47])
def test_a_missed_entry_hides_no_fault(first_bit, earlier_calls, misses, channel):
    for channels in (None, [channel], [channel, channel // 16 * 16 - 1 & 31]):
        b = prepared(first_bit, [channel], earlier_calls)
        b.chain.miss_entries(channel // 16, misses)
        assert b.leds.detect(channels) == [channel]


@either_reading
@pytest.mark.parametrize("chip", range(3))
def test_a_chip_that_stops_entering_is_an_error_even_for_one_channel(first_bit, chip):
    b = prepared(first_bit, [], 1)
    b.chain.deaf = {chip}
    with pytest.raises(WiringError, match=f"chip {chip} never entered"):
        b.leds.detect([16 * chip + 1])


@either_reading
def test_faults_that_look_like_a_missed_entry_are_still_found(first_bit):
    """Whatever a deaf chip would give back, some set of faults reads just so."""
    b = prepared(first_bit, [], 1, chips=2)
    for pattern in (0x6D60, 0x929F, 0xDAC1, 0x253E):
        broken = [c for c in range(32) if not (pattern << 16 | pattern ^ 0xFFFF) >> c & 1]
        for channel in range(32):
            b.chain.break_led(channel, "open" if channel in broken else None)
        assert b.leds.detect() == broken


@either_reading
@first_and_later
@pytest.mark.parametrize("broken", [[], [0], [1, 47]])
def test_a_measurement_of_all_zeros_blames_nobody(first_bit, earlier_calls, broken):
    b = prepared(first_bit, broken, earlier_calls)
    b.chain.blank_measurements = 1
    assert b.leds.detect() == b.leds.detect() == broken


@either_reading
@pytest.mark.parametrize("most", [16, 17, 95])
@pytest.mark.parametrize("broken", [[], [0, 77, 95], range(20, 90)])
def test_a_sagging_supply_blames_nobody(first_bit, most, broken):
    b = prepared(first_bit, broken, chips=6)
    b.chain.sags_above = most
    assert b.leds.detect() == list(broken)


@pytest.mark.slow
@either_reading
@pytest.mark.parametrize(
    ("earlier_calls", "chips", "broken"), [(0, 1, []), (0, 1, [0]), (1, 1, []), (1, 2, [15, 16])]
)
def test_any_one_wrong_sample_changes_nothing_now_or_later(first_bit, earlier_calls, chips, broken):
    b = prepared(first_bit, broken, earlier_calls, chips)
    start = b.chain.clocks
    b.leds.detect()
    for after in range(b.chain.clocks - start):
        if not earlier_calls:
            b.connect()
        b.chain.glitch_sdo(after)
        assert b.leds.detect() == broken, after
    assert b.leds.detect() == broken


@pytest.mark.parametrize("seed", range(150))
def test_any_mix_of_misbehaviours(seed):
    dice = random.Random(seed)
    chips = dice.randint(1, 5)
    count = 16 * chips
    broken = sorted(dice.sample(range(count), dice.choice([0, 1, 2, 5, count // 2, count])))
    wiring = dice.choice(["mp pins", "mp pins", "mp SPI on rp2", "cp busio", "cp SPI"])
    b = prepared(dice.choice(READINGS), broken, 0, chips, wiring)
    for _ in range(2):
        wanted = dice.choice([None, dice.sample(range(count), dice.choice([1, 3, count // 2]))])
        for chip in dice.sample(range(chips), dice.randint(0, chips)):
            b.chain.miss_entries(chip, dice.randint(1, 3))
        b.chain.blank_measurements = dice.randint(0, 1)
        b.chain.sags_above = dice.choice([None, dice.randint(16, count)])
        b.chain.glitch_sdo(dice.randrange(30 * count))
        found = b.leds.detect(wanted, at_once=dice.choice([None, None, 7, 20]))
        assert found == [channel for channel in broken if wanted is None or channel in wanted]
        b.chain.sags_above = None
        assert b.leds.detect() == broken  # which also uses up the misbehaviours


@either_reading
@pytest.mark.parametrize("at_once", [1, 5, 16, 20])
def test_at_once_limits_the_load_and_serves_a_very_weak_supply(first_bit, at_once):
    b = prepared(first_bit, [2, 40])
    b.chain.sags_above = at_once
    flashes = watch_load(b)
    assert b.leds.detect(at_once=at_once) == [2, 40]
    assert max(map(len, flashes)) == at_once


@pytest.mark.parametrize("rows", [None, "pins", "channels", "near", "far"])
def test_a_matrix_that_misbehaves(rows):
    b = matrix_bench(rows, width=24, height=2)
    b.panel.break_led(7, 1)
    b.chain.miss_entries(0, 2)
    b.chain.blank_measurements = 1
    b.chain.sags_above = 20
    assert b.matrix.detect() == [(7, 1)]
    flashes = watch_load(b)
    assert b.matrix.detect(at_once=3) == [(7, 1)]
    assert max(map(len, flashes)) == 3


@pytest.mark.parametrize(
    ("at_once", "error"), [(0, ValueError), (-1, ValueError), (2.5, TypeError), (True, TypeError)]
)
def test_a_bad_at_once_moves_no_pin(at_once, error):
    b = matrix_bench("pins")
    b.matrix.start()
    writes = b.count_writes()
    for subject in (b.leds, b.matrix):
        with pytest.raises(error, match=r"at_once=.*: give a whole number"):
            subject.detect(at_once=at_once)
    assert (writes, b.matrix.engine) == ([], "timer")


def test_a_fault_is_seen_twice_with_few_leds_lit():
    """An LED that reads faulty only in a crowd, as a blue one on a tired supply does."""
    b = prepared("after", [], 1)
    b.chain.oe.watch(lambda low: b.chain.break_led(9, "open" if len(b.chain.lit()) > 16 else None))
    assert b.leds.detect() == []


@pytest.mark.slow
@either_reading
@pytest.mark.parametrize("level", [0, 1])
def test_sdo_that_breaks_at_any_moment_is_never_all_healthy(first_bit, level):
    b = prepared(first_bit, [], 1, chips=2)
    b.chain.break_led(20)
    start = b.chain.clocks
    b.leds.detect()
    clocks, breaks_at = b.chain.clocks - start, [None]
    b.chain.clk.watch(
        lambda high: b.chain.clocks == breaks_at[0] and setattr(b.chain, "sdo_stuck", level)
    )
    for after in range(1, clocks, 97):
        breaks_at[0] = b.chain.clocks + after
        try:
            assert b.leds.detect() == [20], after
        except WiringError as error:
            assert "SDO" in str(error)
        breaks_at[0] = b.chain.sdo_stuck = None
        assert b.leds.detect() == [20]


def test_sdo_that_breaks_between_the_phases():
    b = prepared("after", [3])
    detector = Detector(b.leds)
    detector.enter()
    b.chain.sdo_stuck = 1
    with pytest.raises(WiringError, match="stuck high"):
        detector.measure()


@pytest.mark.parametrize("chips", [1, 3, 5])
def test_a_length_that_was_proved_is_not_trusted_after_rewiring(chips):
    b = prepared("after", [], 2, chips=2)
    other = Bench(chips=chips, power_up="zeros").chain
    for name in ("sdi", "le", "oe", "clk"):
        wire = getattr(other, name)

        def follow(level, wire=wire):
            other.clock.advance_to(b.chain.clock.ns)
            wire.drive("the new cable", level)
            b.chain.sdo_stuck = other.sdo.level

        getattr(b.chain, name).watch(follow)
    with pytest.raises(WiringError, match=f"shows {chips} chip"):
        b.leds.detect()


def test_a_clock_wire_that_falls_off_later():
    b = prepared("after", [3], 1, wiring="cp SPI")
    b.chain.clk.drive = lambda source, level, weak=False, drive=b.chain.clk.drive: (
        weak and drive(source, level, weak=weak)
    )
    with pytest.raises(WiringError, match="clk= does not clock"):
        b.leds.detect()


@pytest.mark.slow
@pytest.mark.parametrize("faults", [lambda count: [], lambda count: [1, count - 9, count // 2]])
def test_with_few_faults_the_clocks_grow_in_line_with_the_chain(faults):
    per_chip = []
    for chips in (4, 72, 108):
        b = prepared("after", faults(16 * chips), chips=chips)
        assert b.leds.detect() == sorted(faults(16 * chips))
        start = b.chain.clocks
        b.leds.detect()
        per_chip.append((b.chain.clocks - start) / chips)
    assert per_chip[2] <= per_chip[1] <= 3 * per_chip[0]


def test_a_healthy_chain_flashes_twice_from_the_second_call_on():
    b = prepared("before", [], 1)
    flashes = watch_load(b)
    b.leds.detect()
    assert len(flashes) == 2 * 6  # three clocks each, up and down


@pytest.mark.parametrize(("most", "named"), [(20, True), (None, False)])
def test_the_self_test_points_at_a_supply_that_sags(most, named, capsys):
    b = prepared("after", [5])
    b.chain.sags_above = most
    b.chain.blank_measurements = 1
    selftest(b.leds)
    report = capsys.readouterr().out
    assert "1 of 48 faulty: 5" in report
    assert ("47 LED(s) read faulty with many lit" in report) == named
    assert ("points at the LED supply" in report) == named


@pytest.mark.parametrize(
    ("chips", "bare", "blue", "most"),
    [(16, [100], range(0, 256, 3), 20)]
    + [
        (chips, outputs(chips, range(4)), outputs(chips, (6, 9, 12, 15)), most)
        for chips, most in ((14, 24), (9, 16), (30, 100))
    ],
)
def test_leds_that_sag_sooner_than_their_neighbours_are_not_blamed(chips, bare, blue, most):
    def sag(high):
        crowd = not high and len(b.chain.lit()) > most
        for channel in blue:
            b.chain.break_led(channel, "open" if crowd else None)

    b = prepared("after", bare, chips=chips)
    b.chain.oe.watch(sag)
    assert b.leds.detect() == bare


@pytest.mark.parametrize(("at_once", "most"), [(None, 16), (5, 5), (100, 16)])
def test_every_reported_fault_was_seen_with_few_lit(at_once, most):
    b = prepared("after", [], chips=8)
    b.chain.led_supply = 5  # red LEDs light, and all read faulty
    flashes = watch_load(b)
    faulty = b.leds.detect(at_once=at_once)
    assert faulty == sorted({c for flash in flashes if len(flash) <= most for c in flash})
    assert len(faulty) == 128


@pytest.mark.parametrize("fails_at", range(1, 8))
def test_a_loose_first_led_does_not_turn_the_reading(fails_at):
    b = prepared("after", [5], chips=1)
    flashes = watch_load(b)
    b.chain.oe.watch(lambda high: high and len(flashes) == 6 * fails_at and b.chain.break_led(0))
    assert b.leds.detect() in ([5], [0, 5])
    b.chain.break_led(0, None)
    flashes.extend([None] * 100)
    assert b.leds.detect() == [5]
