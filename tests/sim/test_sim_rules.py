"""Every kind of violation, and what is not one."""

import pytest
from test_sim_chain import PARTS, bench, take_violations

# From the datasheets: the shortest OE, LE and CLK pulses, SDI setup and hold, and LE setup, in ns.
TABLE = {
    "STP16CPC26": (150, 20, 20, 5, 10, 5),
    "STP16CPPS05": (100, 20, 10, 8, 5, 8),
    "STP16DPS05": (100, 6, 8, 10, 5, 10),
    "STAP16DPS05": (100, 6, 8, 10, 5, 10),
    "STAP16DPPS05": (100, 20, 10, 8, 5, 8),
    "STP16DP05": (100, 6, 8, 10, 5, 10),
}


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize(
    ("name", "column", "moves"),
    [
        ("OE pulse", 0, [("oe", 0), ("oe", 1)]),
        ("LE pulse", 1, [("le", 1), ("le", 0)]),
        ("CLK high pulse", 2, [("clk", 1), ("clk", 0)]),
        ("CLK low pulse", 2, [("clk", 1), ("clk", 0), ("clk", 1)]),
        ("SDI setup", 3, [("sdi", 0), ("clk", 1)]),
        ("SDI hold", 4, [("clk", 1), ("sdi", 0)]),
        ("LE setup", 5, [("le", 1), ("clk", 1)]),
        ("LE setup", 5, [("clk", 1), ("le", 1)]),
    ],
)
def test_the_timing_table_to_the_nanosecond(part, name, column, moves):
    least = TABLE[part][column]
    for ns in (least, least - 1):
        chain, hand = bench(1, part)
        hand.latch(1)
        for wire, level in moves[:-1]:
            hand.set(**{wire: level})
        chain.clock.advance(ns)
        wire, level = moves[-1]
        getattr(chain, wire).drive("hand", level)
        found = [text.split(":")[0] for text in take_violations(chain)]
        assert found == ([] if ns == least else [f"{name} of {ns} ns"])


@pytest.mark.parametrize(("chips", "vdd", "least"), [(1, 3.3, 33), (2, 3.3, 48), (2, 5, 35)])
def test_the_clock_limit_is_lower_in_a_cascade(chips, vdd, least):
    for period in (least, least - 1):
        chain, _ = bench(chips, vdd=vdd)
        for ns, level in ((100, 1), (115, 0), (100 + period, 1)):
            chain.clock.advance_to(ns)
            chain.clk.drive("test", level)
        assert ["CLK period" in text for text in take_violations(chain)] == [True] * (
            period < least
        )


def test_a_short_oe_pulse_is_harmless_with_nothing_latched():
    chain, hand = bench()
    hand.set(oe=0)
    chain.oe.drive("hand", 1)
    assert chain.violations == []


@pytest.mark.parametrize("wire", ["sdo", "oe"])
def test_two_outputs_fight_only_when_they_differ(wire):
    chain, hand = bench(oe_grounded=True)
    hand.set(**{wire: 0})
    assert chain.violations == []
    hand.set(**{wire: 1})
    assert take_violations(chain) == [f"two outputs fight on {wire.upper()} (at 400 ns)"]


def test_the_list_is_capped():
    chain, hand = bench()
    for _ in range(500):
        hand.set(sdo=1)
    assert len(take_violations(chain)) == 100


def test_two_entries_in_a_row():
    chain, hand = bench()
    hand.enter()
    hand.enter()
    (violation,) = take_violations(chain)
    assert "two entry sequences" in violation


def switch_while_clk_is_high(hand, le_on_4):
    hand.set(clk=1)
    for oe, le in ((0, 0), (1, 0), (1, le_on_4), (1, 0)):
        hand.set(oe=oe, le=le, clk=0)
        hand.set(clk=1)
    hand.set(clk=0)


def test_changing_oe_or_le_while_clk_is_high_in_a_sequence():
    chain, hand = bench()
    switch_while_clk_is_high(hand, 1)
    switch_while_clk_is_high(hand, 0)
    entering, leaving = take_violations(chain)
    assert "CLK was high in the enter" in entering
    assert "CLK was high in the leave" in leaving


def test_leaving_in_normal_mode_is_fine_even_as_pwm_would_do_it():
    chain, hand = bench()
    hand.shift(0, 5)
    hand.leave()
    hand.leave()
    switch_while_clk_is_high(hand, 0)
    hand.enter()
    hand.leave()  # with no measurement in between
    assert (chain.violations, chain.detecting) == ([], [False])
