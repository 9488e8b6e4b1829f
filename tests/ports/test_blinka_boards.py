"""The driver on Blinka's own code for USB adapters, and for Linux boards that are no Pi."""

import pytest

from rigs.blinka_boards import blinka_on
from stp16 import STP16, Matrix, RowPins, UnsupportedError
from stp16.sim import Chain, Panel

SIGNALS = ("clk", "sdi", "le", "oe")
GREATFET = {name: name for name in ("J1_P3", "J1_P4", "J1_P5", "J1_P6")}


def wired(chain, pins, panel=None):
    wires = [getattr(chain, signal) for signal in SIGNALS] + (panel.row_wires if panel else [])
    return dict(zip(pins.values(), wires))


@pytest.mark.parametrize(
    ("name", "pins", "by_spi"),
    [
        ("ft232h", {"C0": 8, "C1": 9, "C2": 10, "C3": 11}, False),
        ("ft232h", {"SCK": "SCK", "MOSI": "MOSI", "C2": 10, "C3": 11}, True),
        ("greatfet", GREATFET, False),
        ("greatfet", {"SCK": "SCK", "MOSI": "J1_P39", "J1_P5": "J1_P5", "J1_P6": "J1_P6"}, True),
        ("u2if", {"GP2": 2, "GP3": 3, "GP4": 4, "GP5": 5}, False),
        ("u2if", {"GP18": 18, "GP3": 3, "GP4": 4, "GP5": 5}, False),
        ("u2if", {"GP18": 18, "GP19": 19, "GP4": 4, "GP5": 5}, True),
    ],
)
def test_an_adapter_sends_by_the_pins_that_were_named(name, pins, by_spi):
    chain = Chain(power_up="ones")
    with blinka_on(name, chain, wired(chain, pins)) as (board, hardware):
        with STP16(**{signal: getattr(board, pin) for signal, pin in zip(SIGNALS, pins)}) as leds:
            leds.write(0x8003)
            chain.sleep(0.001)
            assert chain.lit() == [0, 1, 15]
        assert bool(hardware.transfers) == by_spi


def test_an_adapter_is_not_shared_with_a_helper_process():
    chain = Chain()
    pins = {f"GP{number}": number for number in range(2, 8)}
    with blinka_on("u2if", chain, wired(chain, pins)) as (board, _):
        leds = STP16(clk=board.GP2, sdi=board.GP3, le=board.GP4, oe=board.GP5)
        matrix = Matrix(leds, 16, 2, rows=RowPins([board.GP6, board.GP7]))
        with leds, matrix, pytest.raises(UnsupportedError, match="no process engine"):
            matrix.start("process")


@pytest.mark.parametrize(
    ("name", "pins"),
    [
        ("periphery", {f"PA{n}": (0, n) for n in range(6)}),
        ("libgpiod", {f"PB{n}": (1, 32 + n) for n in range(6)}),
    ],
)
def test_oe_and_active_low_rows_start_off(name, pins):
    chain = Chain(power_up="ones")
    panel = Panel(chain, 16, 2, "pins", active_high=False)
    with blinka_on(name, chain, wired(chain, pins, panel)):
        import microcontroller

        *own, first, second = (getattr(microcontroller.pin, pin) for pin in pins)
        rows = RowPins([first, second], active_high=False)
        with STP16(**dict(zip(SIGNALS, own))) as leds, Matrix(leds, 16, 2, rows=rows) as matrix:
            assert [wire.level for wire in panel.row_wires] == [1, 1]
            matrix[3, 1] = 1
            matrix.show()
            matrix.refresh()
            assert chain.oe.level == 1
        lit = panel.lit_ns()
        assert [(x, y) for y in range(2) for x in range(16) if lit[y][x]] == [(3, 1)]
        assert chain.oe.level == 1
