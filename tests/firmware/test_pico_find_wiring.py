"""find_wiring() on the real firmware, with the answers typed over USB, and wrong wirings."""

import pytest

from rigs.bench import glowing
from rigs.person import as_pixel, as_segment, telling_pictures
from stp16.sim import Chain, Panel

pytestmark = pytest.mark.firmware

PINS = {
    "micropython": "from machine import Pin as gp",
    "circuitpython": "import board\ngp = lambda number: getattr(board, 'GP%d' % number)",
}
COLUMNS = [3, 0, 6, 1, 7, 4, 2, 5]


@pytest.fixture
def wire(pico):
    def wire(chips, *panel, **options):
        chain = Chain(chips)
        pico.reset()
        pico.attach(chain, Panel(chain, *panel, **options))
        pico.run(PINS[pico.family])
        pico.run(f"""
            from stp16 import STP16, Matrix, RowPins, Segments
            from stp16.selftest import find_wiring
            leds = STP16(clk=gp(2), sdi=gp(3), sdo=gp(4), le=gp(5), oe=gp(6), chips={chips},
                         part="STP16DPS05")
            pins = [gp(8), gp(9)]
        """)

    yield wire
    pico.run("leds.deinit()")
    pico.attach(None)


def converse(pico, display, words, slips=()):
    """Answer every question. Returns how many there were, and the longest wait for one."""
    pico.start(f"plain = {display}\nsource = find_wiring(plain)\nprint('Done? ')")
    waits = []
    while True:
        before = pico.mcu.clock.nanos
        said = prompt(pico)
        waits.append((pico.mcu.clock.nanos - before) / 1e9)
        if said.endswith("Done"):
            break
        ((x, y),) = seen(pico)
        type_in(pico, words(x, y ^ (len(waits) in slips)).upper() + "\r")
    pico.finish()
    assert seen(pico) == []
    pico.run("plain.deinit()\nexec(source)")
    return len(waits) - 1, max(waits)


def prompt(pico):
    return pico._read_until(b"? ").decode()


def type_in(pico, text):
    pico._send(text.encode())


def seen(pico):
    return glowing(pico.shares(0.003, cpu=False))


def test_a_tiled_panel_with_a_slip(pico, wire):
    def place(x, y):
        x, y = (x, y) if y < 8 else (31 - x, 23 - y)
        return 0, 256 * (y // 8) + 64 * (x // 8) + 8 * (x % 8) + y % 8

    wire(32, 32, 16, pixel_map=place)
    questions, longest = converse(pico, "Matrix(leds, 32, 16)", as_pixel, slips=[5])
    assert questions <= 40 and longest < 10
    places = [(x, y) for x in range(32) for y in range(16)]
    for bit, picture in enumerate(telling_pictures(places)):
        pico.run(f"""
            for at in range(512):
                display[divmod(at, 16)] = at + 1 >> {bit} & 1
            display.show()
        """)
        assert seen(pico) == picture


def test_scanned_digits_stay_lit_while_it_waits(pico, wire):
    wire(1, 8, 2, "pins", pixel_map=lambda x, y: (1 - y, COLUMNS[x]))
    questions, _ = converse(pico, "Segments(leds, 2, rows=RowPins(pins))", as_segment)
    assert questions == 16
    pico.run("display.print('1.7')\ndisplay.start()")
    assert seen(pico) == [(0, 1), (1, 0), (1, 1), (2, 0), (2, 1), (7, 0)]


def test_ctrl_c_at_a_question_ends_dark(pico, wire):
    wire(1, 8, 2, "pins")
    pico.start("find_wiring(Matrix(leds, 8, 2, rows=RowPins(pins)))")
    prompt(pico)
    assert len(seen(pico)) == 1
    pico.interrupt()
    assert seen(pico) == []


def test_a_wrong_active_high(pico, wire):
    wire(1, 8, 2, "pins", active_high=False)
    said = pico.run("""
        try:
            Matrix(leds, 8, 2, rows=RowPins(pins)).detect()
        except RuntimeError as error:
            print(error)
    """)
    assert "pass active_high=False" in said


@pytest.mark.parametrize(
    ("pins", "cause"),
    [
        ("clk=gp(3), sdi=gp(2), le=gp(5)", "CLK and SDI"),
        ("clk=gp(5), sdi=gp(3), le=gp(2)", "CLK and LE"),
        ("clk=gp(2), sdi=gp(5), le=gp(3)", "SDI and LE"),
    ],
)
def test_the_self_test_finds_swapped_wires(pico, wire, pins, cause):
    wire(1, 16, 1)
    said = pico.run(f"""
        from stp16.selftest import selftest
        leds.deinit()
        leds = STP16({pins}, oe=gp(6), sdo=gp(4))
        leds.brightness = 0  # this spares the walk
        selftest(leds)
        leds.deinit()
    """)
    assert f"The cause: {cause} are swapped" in said
    pico.chain.violations.clear()
