"""With every row off, nothing may conduct. A row that does would hide the others' open LEDs."""

import pytest

from rigs.bench import Bench, glowing, matrix_bench
from stp16 import Alphanumeric, Matrix, RowChannels, RowCodes, RowPins, Segments, WiringError
from stp16.selftest import selftest
from stp16.sim import Panel

DISPLAYS = {
    "matrix": lambda leds, rows: Matrix(leds, 16, 4, rows=rows),
    "steady": lambda leds, rows: Matrix(leds, 8, 4, rows=rows, steady=[20]),
    "digits": lambda leds, rows: Segments(leds, 4, rows=rows),
    "letters": lambda leds, rows: Alphanumeric(leds, 4, rows=rows),
}


def wired(built, declared, kind="matrix", wiring="mp pins", **chain):
    b = Bench(wiring, **chain)
    b.panel = Panel(b.chain, 16, 4, "pins", active_high=built)
    b.row_pins = b.panel.row_pins(b.board)
    b.display = DISPLAYS[kind](b.connect(), RowPins(b.row_pins, active_high=declared))
    return b


@pytest.mark.parametrize("kind", DISPLAYS)
@pytest.mark.parametrize("wiring", ["mp pins", "cp SPI"])
@pytest.mark.parametrize("built", [True, False])
def test_a_wrong_active_high_is_named_with_its_remedy(built, wiring, kind):
    b = wired(built, not built, kind, wiring, first_bit="before" if built else "after")
    b.panel.break_led(2, 1)
    for _ in range(2):
        with pytest.raises(WiringError, match=f"pass active_high={built}"):
            b.display.detect()
    assert not glowing(b.panel.shares(0.01)) and not any(b.chain.detecting)
    assert [wire.level for wire in b.panel.row_wires] == [built] * 4  # at rest, as declared


@pytest.mark.parametrize("at_once", [None, 1])
def test_shorted_leds_do_not_hide_it(at_once):
    b = wired(False, True)
    for x in range(12):
        b.panel.break_led(x, x % 4, "short")
    with pytest.raises(WiringError, match="active_high"):
        b.display.detect(at_once=at_once)


def test_the_self_test_does_not_call_it_good(capsys):
    display = wired(False, True).display
    display.brightness = 0  # this spares the walk
    selftest(display)
    said = capsys.readouterr().out
    assert "pass active_high=False" in said and "read good" not in said


@pytest.mark.parametrize("fault", ["open", "short", "short to ground", "short to supply"])
@pytest.mark.parametrize("built", [True, False])
def test_a_broken_led_is_only_that(built, fault):
    b = wired(built, built)
    b.panel.break_led(2, 1, fault)
    assert b.display.detect() == [(2, 1)]


def jam(b, row, level):
    """As a switch that has failed: the row no longer follows its pin."""
    b.display.deinit()
    b.row_pins[row].init(b.row_pins[row].OUT, value=level)
    b.row_pins[row] = b.board.pin(20)
    return Matrix(b.leds, 16, 4, rows=RowPins(b.row_pins))


def test_a_stuck_row_is_not_blamed_on_active_high():
    assert jam(wired(True, True), 2, 0).detect() == [(x, 2) for x in range(16)]
    with pytest.raises(WiringError, match="a row is stuck on") as raised:
        jam(wired(True, True), 2, 1).detect()
    assert "active_high" not in str(raised.value)


def test_other_rows_that_are_never_all_off():
    b = wired(True, True)
    b.display.deinit()
    with pytest.raises(WiringError, match="off= selects no row"):
        Matrix(b.leds, 16, 4, rows=RowCodes(b.row_pins, [1, 2, 4, 8], off=3)).detect()

    b = Bench(chips=1, source_register="far")
    Panel(b.chain, 8, 4, "channels", active_high=False)
    with pytest.raises(WiringError, match="only while its channel is"):
        Matrix(b.connect(), 8, 4, rows=RowChannels(range(16, 20))).detect()


@pytest.mark.slow
def test_one_wrong_reading_raises_no_alarm():
    b = matrix_bench("pins", width=2, height=2)
    b.matrix.detect()
    for clocks in range(150):
        b.chain.glitch_sdo(clocks)
        assert b.matrix.detect() == []


@pytest.mark.parametrize("rows", ["pins", "channels"])
def test_the_check_is_one_dark_measurement(rows):
    def measurements(kind):
        b = matrix_bench(kind, width=8, height=4)
        b.matrix.detect()
        flashes = []
        b.chain.oe.watch(lambda level: level or flashes.append(bool(b.panel.lit())))
        b.matrix.detect()
        return flashes

    checked, unchecked = measurements(rows), measurements("decoder")
    assert len(checked) - len(unchecked) == 3  # OE falls to leave, to enter and to measure
    assert sum(checked) == sum(unchecked)
