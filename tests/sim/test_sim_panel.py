"""The panel, driven at its wires."""

import pytest
from test_sim_chain import bench, take_violations

from stp16.sim import Chain, MicroPythonBoard, Panel


def select(panel, levels):
    for at, wire in enumerate(panel.row_wires):
        wire.drive("test", levels >> at & 1)


def test_a_direct_panel_follows_its_channel_map():
    chain, hand = bench()
    plain = Panel(chain, 3, 2)
    mapped = Panel(chain, 3, 2, channels=[5, 4, 3, 2, 1, 0])
    hand.show(0b1001010)
    assert (plain.lit(), mapped.lit()) == ([(0, 1), (1, 0)], [(1, 1), (2, 0)])
    mapped.break_led(2, 0, "open")
    assert plain.shares(0.001) == [[0, 1, 0], [0, 0, 0]]
    assert hand.detect() == [3]


@pytest.mark.parametrize("active_high", [True, False])
def test_row_pins_rest_off(active_high):
    chain, hand = bench()
    panel = Panel(chain, 4, 3, "pins", active_high=active_high)
    hand.show(0b1001)
    assert (panel.lit(), chain.lit()) == ([], [0, 3])
    hand.set(oe=1)
    panel.row_wires[2].drive("test", active_high)
    hand.set(oe=0)
    assert panel.lit() == [(0, 2), (3, 2)]


def test_row_pins_join_a_board():
    chain, hand = bench()
    panel = Panel(chain, 4, 3, "pins")
    board = MicroPythonBoard(chain)
    pins = panel.row_pins(board)
    assert pins == panel.row_pins(board) == [board.pin(n) for n in (8, 9, 10)]
    pins[1].init(pins[1].OUT, value=1)
    hand.show(1)
    assert panel.lit() == [(0, 1)]


def test_a_decoder_has_one_row_on_or_none_past_the_last():
    chain, hand = bench()
    panel = Panel(chain, 2, 5, "decoder")
    assert len(panel.row_wires) == 3
    for address in range(8):
        hand.set(oe=1)
        select(panel, address)
        hand.show(2)
        assert panel.lit() == ([(1, address)] if address < 5 else [])


def test_a_scan_is_metered_by_pixel():
    chain, hand = bench()
    panel = Panel(chain, 2, 2, "pins")
    for _ in range(3):
        for row, columns, ns in ((0, 0b01, 800), (1, 0b11, 4800)):
            select(panel, 1 << row)
            hand.show(columns)
            chain.clock.advance(ns)
            hand.set(oe=1)
    assert panel.lit_ns() == [[3000, 0], [15000, 15000]]
    panel.reset_meter()
    assert panel.lit_ns() == [[0, 0], [0, 0]]


def test_a_slow_row_switch_leaves_a_ghost():
    chain, hand = bench()
    panel = Panel(chain, 1, 2, "pins", switch_us=5)
    select(panel, 1)
    hand.latch(1)
    chain.sleep(2e-6)
    select(panel, 2)
    hand.set(oe=0)
    chain.clock.advance(10_000)
    assert panel.lit_ns() == [[4800], [10_000]]


def test_oe_gates_a_sink_row_but_not_a_source_register():
    for end, frame in ((None, 1 << 3 | 1), ("far", 1 << 17 | 1)):
        chain, hand = bench(source_register=end)
        panel = Panel(chain, 2, 2, "channels")
        hand.show(frame, 24)
        assert panel.lit() == [(0, 1)]
        hand.set(oe=1)
        chain.break_led(1, "short to ground")  # lights whenever a row is on
        assert panel.lit() == ([(1, 1)] if end else [])


def test_a_near_source_register_moves_the_default_columns():
    chain, hand = bench(source_register="near")
    panel = Panel(chain, 16, 8, "channels")
    hand.show(1 << 23 | 1 << 2, 24)
    assert panel.lit() == [(15, 2)]


@pytest.mark.parametrize("fault", ["open", "short", "short to ground", "short to supply"])
def test_a_column_reads_by_the_pixel_in_the_row_that_is_on(fault):
    chain, hand = bench()
    panel = Panel(chain, 4, 2, "pins")
    panel.break_led(2, 1, fault)
    for rows, zeros in ((0b01, []), (0b10, [2]), (0b00, [0, 1, 2, 3])):
        select(panel, rows)
        assert hand.detect() == zeros
    select(panel, 0b10)
    assert panel.lit() == ([(2, 1)] if fault == "short to ground" else [])
    hand.show(0b0110)
    assert panel.lit() == [(1, 1)] + ([(2, 1)] if fault == "short to ground" else [])


@pytest.mark.parametrize("rows", ["pins", "decoder"])
def test_switching_rows_is_a_violation_only_while_a_column_conducts(rows):
    chain, hand = bench(oe_grounded=True)
    panel = Panel(chain, 2, 2, rows)
    hand.show(0b100)  # not a column
    select(panel, 1)
    assert chain.violations == []
    hand.show(1)
    select(panel, 0)
    (violation,) = take_violations(chain)
    assert "row wire changed" in violation


def test_switching_row_channels_under_lit_columns_is_a_violation():
    chain, hand = bench(oe_grounded=True)
    Panel(chain, 2, 2, "channels")
    for frame in (0b0101, 0b1000, 0b1001):
        hand.show(frame)
    assert chain.violations == []
    hand.show(0b0101)
    (violation,) = take_violations(chain)
    assert "row channel changed" in violation


@pytest.mark.parametrize(
    ("words", "arguments"),
    [
        ("width=0", dict(width=0, height=1)),
        ("add chips", dict(width=8, height=3)),
        ("unknown rows", dict(width=2, height=2, rows="gpio")),
        ("needs 4", dict(width=2, height=2, channels=[0, 1])),
        ("twice", dict(width=2, height=1, channels=[1, 1])),
        ("twice", dict(width=2, height=1, rows="channels", row_channels=[1])),
        ("only for", dict(width=2, height=1, rows="pins", row_channels=[5])),
        ("negative", dict(width=2, height=1, rows="pins", switch_us=-1)),
    ],
)
def test_bad_input(words, arguments):
    with pytest.raises(ValueError, match=words):
        Panel(Chain(), **arguments)


def test_a_pixel_off_the_panel_cannot_be_broken():
    with pytest.raises(IndexError, match="column 2"):
        Panel(Chain(), 2, 2).break_led(2, 0)
