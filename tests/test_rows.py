"""Row selectors: RowCodes on each engine, and what all of them accept."""

import shutil

import numpy as np
import pytest

from rigs import small_ints
from rigs.bench import Bench, glowing
from rigs.inside import PACKAGE
from rigs.micropython import run_wasm
from rigs.pi import NOT_LINUX, WITH_SPI, Pi
from rigs.scans import engine_bench, exposure, on_each_engine, selector_bench, whole_pass
from stp16 import STP16, Matrix, RowChannels, RowCodes, RowDecoder, RowPins, UnsupportedError
from stp16.sim import Chain, Panel

pytestmark = pytest.mark.sampled(2)

PEGGY_CODES = [y + 1 if y < 15 else (y - 14) << 4 for y in range(25)]
SLANT = sorted((7 * y % 25, y) for y in range(25))


def peggy_row(*levels):
    """Two 74HC154, each with nothing on output 0. Between rows both may be selected."""
    low, high = (sum(level << n for n, level in enumerate(levels[at : at + 4])) for at in (0, 4))
    return low - 1 if low else high + 14 if high else None


def peggy(way, settle_us=30, codes=PEGGY_CODES, off=0, grounded=True, **options):
    b = selector_bench(way, 25, 25, range(8, 16), peggy_row, 30, grounded)
    b.chain.violations.clear()
    rows = RowCodes(b.selector_pins, codes, off=off, settle_us=settle_us)
    b.matrix = Matrix(b.connect(), 25, 25, rows=rows, **options)
    for place in SLANT:
        b.matrix[place] = 255
    b.chain.sleep(0.001)
    return b


@on_each_engine
@pytest.mark.parametrize("grounded", [True, False])
def test_peggy_2_shows_each_row_in_its_place_and_no_other(way, grounded):
    b = peggy(way, grounded=grounded)
    assert glowing(exposure(b, 0.015)) == SLANT
    b.matrix.stop()
    assert [wire.level for wire in b.wires + b.panel.row_wires] == [0] * 33


@on_each_engine
def test_too_short_a_settling_time_does_ghost(way):
    assert set(glowing(exposure(peggy(way, settle_us=0), 0.015))) > set(SLANT)


def test_rows_are_equally_bright_whatever_their_codes():
    b = engine_bench("timer", "decoder", height=8)
    b.matrix.fill(1)
    # Now and then the timer corrects its period by a microsecond, in the middle of a pass.
    assert any(len({row[0] for row in whole_pass(b)[1]}) == 1 for _ in range(3))


@pytest.mark.parametrize(("way", "bits"), [("polled", 4), ("pio", 6)])
def test_peggy_2_in_grey(way, bits):
    b = peggy(way, bits=bits, gamma=1)
    b.matrix[1, 24], b.matrix[2, 24] = 85, 255
    row = exposure(b, 0.012)[24]
    assert row[1] / row[2] == pytest.approx(1 / 3, rel=0.03)


def test_detection_finds_a_fault_behind_the_second_decoder():
    b = peggy("polled", grounded=False)
    b.panel.break_led(3, 21)
    assert b.matrix.detect() == [(3, 21)]


@on_each_engine
@pytest.mark.parametrize("off", [0b101, None])
def test_off_is_the_code_between_scans(way, off):
    codes = [0b011, 0b000, 0b110]

    def row_for(a, b, c):
        code = a | b << 1 | c << 2
        return codes.index(code) if code in codes else None

    b = selector_bench(way, 4, 3, (10, 8, 9), row_for, 5)
    b.matrix = Matrix(b.connect(), 4, 3, rows=RowCodes(b.selector_pins, codes, off=off))
    at_rest = [1, 0, 1] if off else [1, 1, 0]
    assert [wire.level for wire in b.wires] == at_rest
    b.matrix[0, 0] = b.matrix[1, 1] = b.matrix[3, 2] = 1
    assert glowing(exposure(b, 0.01)) == [(0, 0), (1, 1), (3, 2)]
    if way == "polled" and off:
        b.leds[2] = True  # no row is on, so this is safe
        assert glowing(b.panel.shares(0.001)) == []
    else:
        with pytest.raises(UnsupportedError, match=r"stop\(\) it first"):
            b.leds[2] = True
    b.matrix.stop()
    assert [wire.level for wire in b.wires] == at_rest


@pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX))
def test_codes_on_the_thread():
    chain = Chain()
    with (
        Pi(5, chain, WITH_SPI, Panel(chain, 4, 4, "decoder", switch_us=30)) as pi,
        STP16(**pi.pins()) as leds,
    ):
        matrix = Matrix(leds, 4, 4, rows=RowCodes(pi.row_pins(), [2, 0, 3, 1], settle_us=30))
        for y in range(4):
            matrix[y, y] = 1
        matrix.show()
        matrix.start("thread")
        assert glowing(pi.shares(0.03)) == [(0, 2), (1, 0), (2, 3), (3, 1)]


@pytest.mark.parametrize("kind", [np.uint8, np.int64])
def test_numpys_numbers_are_codes(kind):
    b = peggy("polled", np.uint8(30), np.array(PEGGY_CODES, kind), kind(0))
    assert glowing(exposure(b, 0.001)) == SLANT


@pytest.mark.parametrize(
    ("codes", "options", "error", "message"),
    [
        ([], {}, ValueError, "codes is empty"),
        (3, {}, TypeError, "codes=3 is not a list"),
        ({0: 1, 1: 2}, {}, TypeError, "codes is not a list"),
        ({1, 2}, {}, TypeError, "codes is not a list"),
        ([1, 2.0], {}, TypeError, "code 2.0 is not a whole number"),
        (["01", "10"], {}, TypeError, "code '01' is not a whole number"),
        ([1, None], {}, TypeError, "code None is not a whole number"),
        ([1, 4], {}, ValueError, r"code 4 does not fit 2 pin\(s\): use 0 to 3"),
        ([1, -1], {}, ValueError, "code -1 does not fit"),
        ([1, 2, 1], {}, ValueError, "row 2 has code 1, and so has row 0"),
        ([1, 2], {"off": False}, TypeError, "False is not a whole number"),
        ([1, 0], {"off": 0}, ValueError, "row 1 has code 0, and so has off="),
        ([1, 2], {"off": 4}, ValueError, "off 4 does not fit"),
        ([1, 2], {"off": "0"}, TypeError, "off '0' is not a whole number"),
        ([1, 2], {"settle_us": 2001}, ValueError, "settle_us=2001"),
        ([1, 2, 3], {}, ValueError, r"3 row\(s\) given, but the display has 2"),
    ],
)
def test_bad_codes_are_refused_before_any_pin_moves(codes, options, error, message):
    b = Bench()
    leds, pins = b.connect(), [b.board.pin(8), b.board.pin(9)]
    writes = b.count_writes()
    with pytest.raises(error, match=message):
        Matrix(leds, 4, 2, rows=RowCodes(pins, codes, **options))
    assert writes == []


@pytest.mark.parametrize(
    ("gpios", "error", "message"),
    [
        ((8, 8), ValueError, "row pin 1 is the same pin as row pin 0"),
        ((8, 5), ValueError, "row pin 1 is the same pin as le"),
        ((8, None), TypeError, "row pin 1=None is not a pin"),
    ],
)
def test_bad_pins_are_refused_before_any_pin_moves(gpios, error, message):
    b = Bench()
    leds, pins = b.connect(), [gpio and b.board.pin(gpio) for gpio in gpios]
    writes = b.count_writes()
    with pytest.raises(error, match=message):
        Matrix(leds, 4, 2, rows=RowCodes(pins, [1, 2]))
    assert writes == []


def test_a_decoder_selects_as_many_rows_as_it_has_codes():
    b = Bench()
    rows = RowDecoder([b.board.pin(8), b.board.pin(9)])
    with pytest.raises(ValueError, match=r"2 address pin\(s\) cannot select 5 rows"):
        Matrix(b.connect(), 4, 5, rows=rows)
    assert Matrix(b.leds, 4, 4, rows=rows).height == 4


def test_each_repr_shows_the_wiring():
    assert [
        repr(rows)
        for rows in (
            RowCodes("ab", np.array([1, 2]), off=3),
            RowPins("ab", np.False_),
            RowDecoder("ab"),
            RowChannels(range(2)),
        )
    ] == [
        "<RowCodes ['a', 'b'], codes [1, 2], off=3>",
        "<RowPins ['a', 'b'], active low>",
        "<RowDecoder ['a', 'b']>",
        "<RowChannels [0, 1]>",
    ]


@pytest.mark.slow
def test_forty_row_pins_and_a_refused_depth_need_no_long_integer(tmp_path):
    small_ints.write_copy(tmp_path)
    code = """
        from stp16 import STP16, Matrix, RowPins, UnsupportedError
        from stp16.sim import Chain, Panel

        chain = Chain(oe_grounded=True)
        panel = Panel(chain, 2, 40, "pins", active_high=False)
        leds = STP16(baudrate=20000, **chain.pins())
        rows = RowPins(panel.row_pins(), False)
        with Matrix(leds, 2, 40, rows=rows, bits=16) as matrix:
            try:
                matrix.refresh()
            except UnsupportedError:
                print("refused")
        matrix = Matrix(STP16(**chain.pins()), 2, 40, rows=rows)
        matrix[1, 39] = 1
        matrix.show()
        panel.reset_meter()
        matrix.refresh()
        print([y for y, row in enumerate(panel.lit_ns()) if any(row)])
    """
    assert run_wasm(code, tmp_path) == "refused\n[39]\n"


@pytest.mark.parametrize("kind", ["Pins", "Decoder", "Codes", "Channels"])
def test_a_board_loads_only_the_kind_that_it_names_even_beside_an_old_rows_py(kind, tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "stp16", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "stp16/rows.py").write_text("raise SystemError")  # mip deletes nothing
    code = f"""
        from stp16.rows import Row{kind}
        print(*[name for name in sys.modules if name.startswith("stp16.rows.")])
    """
    assert run_wasm(code, tmp_path) == f"stp16.rows.{kind.lower()}\n"
