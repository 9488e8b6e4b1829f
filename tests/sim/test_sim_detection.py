"""The model of detection mode, driven at its wires."""

import pytest
from test_sim_chain import bench, take_violations

from stp16.sim import Panel

FAULTS = ["open", "short", "short to ground", "short to supply"]
both_readings = pytest.mark.parametrize("first_bit", ["after", "before"])

# ST's STP16DP05 datasheet, DocID13093 Rev 7, Figure 20: one chip, every output faulty, SDI high.
# The levels are model-labelled from the figure's bitmap, and the times are nominal.
# Each entry is ns, then C for a rising edge or - for none, then OE, LE and the SDO that follows.
CAPTURE = """
 1000:C101  2000:C101  3000:C101  4000:C101  5000:C101  6000:C101  7000:C001  8000:C101
 9000:C111 10000:C101 11000:C101 12000:C101 13000:C101 14000:C101 15000:C101 16000:C101
17000:C101 18000:C101 19000:C101 20000:C101 21000:C101 22000:C101 23000:C101 24000:C101
25000:C101 25700:-111 26700:-101 26800:-001 27900:C001 28900:C000 37900:C000 39400:-100
39900:C100 40900:C100 41900:C100 42900:C100 43900:C100 44900:C100 45900:C100 46900:C100
47900:C100 48900:C100 49900:C100 50900:C100 51900:C100 52900:C100 53900:C100 54900:C100
55900:C001 56900:C101 57900:C101 58900:C101 59900:C101 60900:C101 61900:C101 62900:C101
63900:C101 64900:C101 65900:C101 66900:C101 67900:C101 68900:C101 69900:C101 70900:C101
71900:C101 72900:C101 73900:C101 74900:C101 75900:C101 76900:C101 77900:C101 78900:C101
79900:C101
"""


@pytest.mark.parametrize(("first_bit", "differences"), [("after", []), ("before", [27, 44])])
def test_sts_capture(first_bit, differences):
    chain, _ = bench(1, "STP16DP05", power_up="ones", first_bit=first_bit)
    for channel in range(16):
        chain.break_led(channel, "open")
    chain.sdi.drive("test", 1)
    differing = []
    for entry in CAPTURE.split():
        ns, (kind, oe, le, sdo) = entry.split(":")
        chain.clock.advance_to(int(ns) - (300 if kind == "C" else 0))
        chain.oe.drive("test", int(oe))
        chain.le.drive("test", int(le))
        if kind == "C":
            chain.clock.advance_to(int(ns))
            chain.clk.drive("test", 1)
            chain.clock.advance(300)
            chain.clk.drive("test", 0)
        if chain.sdo.level != int(sdo):
            differing.append(chain.clocks)
    assert (differing, chain.clocks, chain.detecting) == (differences, 69, [False])


@both_readings
def test_the_text_only_routine_finds_nothing(first_bit):
    chain, hand = bench(first_bit=first_bit)
    chain.break_led(5, "open")
    hand.enter()
    hand.show(0xFFFF)
    chain.sleep(10e-6)
    hand.set(oe=1)
    assert chain.detecting == [True]
    assert hand.read_zeros(first_bit) == []


@both_readings
@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_reads_zero(first_bit, fault):
    chain, hand = bench(3, first_bit=first_bit)
    for channel in (0, 16, 47):
        chain.break_led(channel, fault)
    assert hand.detect(first_bit=first_bit) == [0, 16, 47]
    assert chain.detecting == [False] * 3


@pytest.mark.parametrize(
    ("real", "guess", "blamed"), [("after", "before", 4), ("before", "after", 6)]
)
def test_the_wrong_reading_blames_a_neighbour(real, guess, blamed):
    chain, hand = bench(first_bit=real)
    chain.break_led(5)
    assert set(hand.detect(first_bit=guess)) & {4, 5, 6} == {blamed}


def test_a_channel_latched_off_and_a_hot_chip_read_zero():
    chain, hand = bench(2)
    chain.set_temperature(1, 175)
    assert hand.detect(~0b101) == [0, 2, *range(16, 32)]


@both_readings
def test_one_measurement_for_each_entry(first_bit):
    chain, hand = bench(first_bit=first_bit)
    chain.break_led(5)
    hand.enter()
    for expected in ([5], []):
        hand.latch(0xFFFF)
        hand.capture()
        assert hand.read_zeros(first_bit) == expected
    hand.leave()
    assert hand.detect(first_bit=first_bit) == [5]


def test_the_sequences_light_latch_and_shift():
    chain, hand = bench()
    hand.latch(1)
    chain.sleep(2e-6)
    hand.enter()
    assert chain.lit_ns()[0] == 1000
    hand.set(oe=0)
    assert chain.lit() == [4]  # clock 4 latched the register as it then was
    hand.set(oe=1)
    chain.reset_meter()
    hand.leave()
    assert chain.lit_ns()[4] == 1000


@pytest.mark.parametrize("part", ["STP16CPC26", "STP16CPPS05"])
def test_parts_without_detection_ignore_the_sequences(part):
    chain, hand = bench(1, part)
    chain.break_led(5)
    hand.enter()
    assert chain.detecting == [False]
    assert hand.detect() == []


def test_a_deaf_chip_only_shifts():
    chain, hand = bench(3)
    chain.deaf = {1}
    hand.enter()
    assert chain.detecting == [True, False, True]
    hand.leave()
    chain.break_led(20)
    chain.break_led(40)
    assert hand.detect() == [16, 17, 40]  # chip 0's two early results were shifted into it


@pytest.mark.parametrize(("end", "channel", "early"), [("near", 23, []), ("far", 0, [16, 17])])
def test_a_source_register_only_shifts(end, channel, early):
    chain, hand = bench(source_register=end)
    chain.break_led(channel)
    assert hand.detect(bits=24) == [channel, *early]


@pytest.mark.parametrize(
    ("part", "volts", "healthy"),
    [
        ("STP16DPS05", 5.0, False),
        ("STP16DPS05", 4.3, False),
        ("STP16DPS05", 4.2, True),
        ("STAP16DPPS05", 4.3, True),
        ("STP16DPS05", 2.2, True),
        ("STAP16DPPS05", 2.2, False),
        ("STP16DPS05", 2.1, False),
    ],
)
def test_the_led_supply_window(part, volts, healthy):
    _, hand = bench(1, part, led_supply=volts)
    assert len(hand.detect()) == (0 if healthy else 16)


def test_on_a_low_rail_a_shorted_led_reads_good_and_an_open_one_does_not():
    chain, hand = bench(led_supply=2.1, forward_voltage=1.8)
    chain.break_led(1, "short")
    chain.break_led(2, "open")
    assert hand.detect() == [2]


@both_readings
@pytest.mark.parametrize(("ns", "valid"), [(999, False), (1000, True)])
def test_the_capture_needs_a_microsecond(first_bit, ns, valid):
    chain, hand = bench(1, "STP16DP05", first_bit=first_bit)
    hand.enter()
    hand.latch(0xFFFF)
    hand.set(oe=0)
    fell = chain.clock.ns
    hand.clock()
    hand.clock()
    chain.clock.advance_to(fell + ns)
    chain.clk.drive("hand", 1)
    hand.set(clk=0, oe=1)
    assert len(hand.read_zeros(first_bit)) == (0 if valid else 16)
    assert ["999 ns after OE fell" in text for text in take_violations(chain)] == [True] * (
        not valid
    )


@both_readings
def test_a_capture_while_waking_is_not_valid(first_bit):
    chain, hand = bench(first_bit=first_bit)
    hand.enter()
    hand.shift(0xFFFF)
    hand.set(oe=0)
    hand.set(le=1)
    hand.set(le=0)
    for _ in range(3):  # the third is 1,030 ns after OE fell, and 830 ns after LE rose
        chain.clock.advance(110)
        chain.clk.drive("hand", 1)
        chain.clock.advance(150)
        chain.clk.drive("hand", 0)
    hand.set(oe=1)
    assert len(hand.read_zeros(first_bit)) == 16
    (violation,) = take_violations(chain)
    assert "still waking" in violation


def test_a_chip_misses_as_many_entries_as_it_is_told():
    chain, hand = bench(2)
    chain.break_led(3)
    chain.miss_entries(0, 2)
    hand.enter()
    assert chain.detecting == [False, True]
    hand.leave()
    assert [hand.detect(), hand.detect()] == [[], [3]]


@both_readings
def test_blank_measurements_are_used_up_only_by_measuring(first_bit):
    chain, hand = bench(first_bit=first_bit)
    chain.break_led(3)
    chain.blank_measurements = 2
    hand.enter()
    hand.leave()
    assert chain.blank_measurements == 2
    found = [hand.detect(first_bit=first_bit) for _ in range(3)]
    assert (found, chain.blank_measurements) == ([list(range(16)), list(range(16)), [3]], 0)


@pytest.mark.parametrize(("fault", "load"), [("open", 15), ("short", 16), ("short to ground", 16)])
def test_a_supply_sags_with_the_leds_that_draw_current(fault, load):
    chain, hand = bench()
    chain.break_led(3, fault)
    chain.sags_above = load
    assert hand.detect() == [3]
    chain.sags_above = load - 1
    assert hand.detect() == list(range(16))


@pytest.mark.parametrize(("rows_on", "load"), [(1, 16), (2, 31)])
def test_a_supply_sags_with_the_rows_that_are_on(rows_on, load):
    chain, hand = bench()
    panel = Panel(chain, 16, 3, "pins")
    panel.break_led(5, 1)
    for wire in panel.row_wires[:rows_on]:
        wire.drive("test", 1)
    chain.sags_above = load
    assert hand.detect() == []
    chain.sags_above = load - 1
    assert hand.detect() == list(range(16))


@pytest.mark.parametrize("clocks", [0, 1, 3])
def test_a_glitch_inverts_sdo_for_one_clock(clocks):
    chain, hand = bench(power_up="ones")
    hand.clock(sdi=1)
    chain.glitch_sdo(clocks)
    seen = [chain.sdo.level] + [hand.clock() for _ in range(20)]
    assert seen == [int(at != clocks) for at in range(21)]
