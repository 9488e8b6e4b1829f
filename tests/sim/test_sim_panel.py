"""The panel, driven at its wires."""

import numpy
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


def test_a_colour_pixel_has_neighbouring_channels_in_its_order():
    chain, hand = bench()
    panel = Panel(chain, 2, 2, order="grb")
    hand.show(0b100_000_011_001)
    assert panel.lit() == [(0, 0, "G"), (1, 0, "G"), (1, 0, "R"), (1, 1, "B")]
    assert panel.shares(0.001) == [[(0, 1, 0), (1, 1, 0)], [(0, 0, 0), (0, 0, 1)]]
    assert panel.lit_ns()[1][1] == (0, 0, 1_000_000)
    panel.break_led(1, 0, color="R")
    panel.break_led(0, 1)
    assert hand.detect() == [4, 6, 7, 8]


def test_a_multiplexed_two_colour_panel_has_its_row_channels_after_the_columns():
    chain, hand = bench()
    panel = Panel(chain, 4, 3, "channels", order="RG")
    hand.show(1 << 10 | 0b1000_0001)
    assert panel.lit() == [(0, 2, "R"), (3, 2, "G")]
    panel.break_led(0, 2, color="r")
    assert panel.shares(0.001)[2] == [(0, 0, 0)] * 3 + [(0, 1, 0)]


def test_a_mapped_panel_has_as_many_rows_as_its_map_names():
    chain, hand = bench()
    panel = Panel(chain, 2, 4, "pins", pixel_map=lambda x, y: (y % 2, 8 * (y // 2) + 1 - x))
    assert len(panel.row_wires) == 2
    select(panel, 0b10)
    hand.show(0x0201)
    assert panel.lit() == [(0, 3), (1, 1)]


def test_a_mapped_colour_panel():
    chain, hand = bench(2)
    panel = Panel(chain, 8, 8, "decoder", order="RGB", pixel_map=lambda x, y: (y, 16 + x, 8 + x, x))
    select(panel, 5)
    hand.show(1 << 17 | 1 << 2)
    assert panel.lit() == [(1, 5, "R"), (2, 5, "B")]


def test_a_hole_is_dark_and_reads_as_open():
    chain, hand = bench()
    panel = Panel(chain, 2, 2, "pins", pixel_map=lambda x, y: None if x and y else (y, x))
    select(panel, 0b10)
    assert hand.detect() == [1]
    hand.show(0b11)
    assert (panel.lit(), panel.shares(0.001)) == ([(0, 1)], [[0, 0], [1, 0]])
    with pytest.raises(ValueError, match=r"no LED at \(1, 1\)"):
        panel.break_led(1, 1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"order": "RGG"}, "at most once"),
        ({"order": "RGBW"}, "at most once"),
        ({"order": ""}, "at most once"),
        ({"order": 3}, "at most once"),
        ({"order": "RGB", "channels": range(4)}, "needs 12"),
        ({"channels": range(4), "pixel_map": divmod}, "only one"),
        ({"pixel_map": [1]}, "not a function"),
        ({"pixel_map": lambda x, y: x}, r"\(0, 0\) gave 0: return \(row, channel\) or None"),
        ({"pixel_map": lambda x, y: (0, x / 2)}, r"return \(row, channel\)"),
        ({"pixel_map": lambda x, y: (0, x), "order": "RG"}, r"\(row, channel, channel\)"),
        ({"pixel_map": lambda x, y: (0, x)}, r"twice, at pixel \(0, 1\)"),
        ({"pixel_map": lambda x, y: (y, x)}, r"\(0, 1\) gave \(1, 0\): use row 0"),
        ({"pixel_map": lambda x, y: (y - 1, x), "rows": "pins"}, "use a row from 0"),
        ({"pixel_map": lambda x, y: (0, 16 * x)}, r"\(1, 0\) gave \(0, 16\): .* 0 to 15"),
    ],
)
def test_a_bad_order_or_map_leaves_the_chain_free(options, words):
    chain = Chain()
    with pytest.raises((TypeError, ValueError), match=words):
        Panel(chain, 2, 2, **options)
    assert len(Panel(chain, 2, 2, "pins").row_wires) == 2


@pytest.mark.parametrize(("order", "words"), [(None, "no colours"), ("RG", "unknown color 'B'")])
def test_only_a_colour_that_is_there_can_break(order, words):
    with pytest.raises(ValueError, match=words):
        Panel(Chain(), 2, 2, order=order).break_led(0, 0, color="B")


@pytest.mark.parametrize("whole", [numpy.uint8, numpy.int64])
def test_numpys_numbers_do_what_pythons_do(whole):
    def run(whole, real):
        chain, hand = bench(whole(5), power_up="random", seed=whole(3), vdd=real(5))
        MicroPythonBoard(chain, wiring={"sdo": whole(9)}).pin(whole(9))
        lines = numpy.arange(72, 76, dtype=whole) if whole is not int else range(72, 76)
        panel = Panel(chain, whole(4), whole(4), "pins", channels=lines, switch_us=real(1))
        direct = Panel(chain, 2, 1, pixel_map=lambda x, y: (whole(0), whole(66 + x)))
        select(panel, 0b1000)
        panel.break_led(whole(1), whole(3))
        chain.break_led(whole(67))
        chain.led_supply = real(3.5)
        chain.sags_above = whole(200)
        chain.miss_entries(whole(1), whole(0))
        chain.set_temperature(whole(2), real(180))
        chain.deaf = [whole(0)]
        hand.show(-1)
        chain.sleep(real(0.5))
        chain.clock.advance(whole(200))
        seen = chain.lit_ns(), panel.shares(real(0.25)), direct.lit(), chain.clock.ns
        return repr((seen, hand.detect(), chain.deaf))

    assert run(whole, numpy.float32) == run(int, float)
