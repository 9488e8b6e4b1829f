"""The PIO engine and its program, on an emulated state machine with no firmware."""

import random
from itertools import pairwise

import pytest

from rigs.bench import ROWS, Bench, glowing, matrix_bench, pose_as
from rigs.micropython import run_wasm
from rigs.pio import add_pio, add_rp2
from stp16 import UnsupportedError
from stp16.matrix import Matrix
from stp16.rows import RowPins
from stp16.sim import Chain, CircuitPythonBoard, Panel

pytestmark = pytest.mark.sampled(1)


def pio_bench(rows, wiring="cp busio", **options):
    b = matrix_bench(rows, wiring, **options)
    b.machines = add_pio(b.board)
    return b


def one_pass(b):
    """Each pixel's share of lit time."""
    b.matrix.show()
    b.matrix.start()
    b.machines[0].wait_for_swap()
    b.chain.sleep(0.001)
    start = b.chain.clock.ns
    while len(b.machines[0].starts) < 2 or b.machines[0].starts[0] < start:
        b.chain.sleep(0.0005)
    return b.panel.shares(b.machines[0].pass_seconds)


@pytest.mark.parametrize(
    ("rows", "width", "height", "bits", "hz", "duty"),
    [("pins", 32, 8, 10, 500, 0.8), (None, 8, 8, 14, 300, 0.9)],
)
def test_rate_and_duty(rows, width, height, bits, hz, duty):
    b = pio_bench(rows, width=width, height=height, bits=bits, chain={"part": "STP16CPC26"})
    b.matrix.fill(255)
    grid = one_pass(b)
    assert b.matrix.engine == "pio"
    assert 1 / b.machines[0].pass_seconds >= hz
    assert min(map(min, grid)) * (height if rows else 1) >= duty
    assert set(b.chain.clocks_per_latch[-30:]) == {len(b.leds)}


@pytest.mark.parametrize("brightness", [1, 0.3])
@pytest.mark.parametrize("bits", [8, 10])
def test_all_levels_rise_and_follow_gamma(bits, brightness):
    b = pio_bench("pins", width=32, height=8, bits=bits)
    b.matrix.fill(255)
    full = one_pass(b)[0][0]
    b.leds.brightness = brightness
    b.matrix.buffer[:] = bytes(range(256))
    levels = [share / full for row in one_pass(b) for share in row]
    assert levels == sorted(levels)
    assert levels[0] == 0
    assert levels == pytest.approx([brightness * (v / 255) ** 2.2 for v in range(256)], abs=0.01)


@pytest.mark.parametrize("bits", range(2, 15))
def test_every_depth_weighs_its_planes(bits):
    top = 2**bits - 1
    values = random.Random(bits).sample(range(256), 47) + [255]
    b = pio_bench(None, width=48, height=1, bits=bits, gamma=1)
    b.matrix.buffer[:] = bytes(values)
    (levels,) = one_pass(b)
    assert [round(top * level / levels[-1]) for level in levels] == [
        max(round(top * value / 255), value > 0 and bits >= 7) for value in values
    ]


@pytest.mark.parametrize("rows", ROWS)
@pytest.mark.parametrize(("bits", "grounded"), [(1, False), (1, True), (4, False)])
def test_slow_rows_leave_no_ghost(rows, bits, grounded):
    b = pio_bench(rows, switch_us=20, settle_us=20, bits=bits, chain={"oe_grounded": grounded})
    for pixel in [(2, 0), (7, 3)]:
        b.matrix.fill(0)
        b.matrix[pixel] = True
        grid = one_pass(b)
        assert glowing(grid) == [pixel]
        assert 0.19 < grid[pixel[1]][pixel[0]] < 0.25
    b.leds.brightness = 0
    assert glowing(one_pass(b)) == []


def test_level_1_beside_dark_pixels_is_as_bright_as_beside_lit_ones():
    b = pio_bench("pins", width=16, height=2, bits=12)
    b.matrix[0, 0] = b.matrix[0, 1] = 1
    b.matrix[1, 1] = 255
    latches, pulses = [], []
    b.chain.le.watch(lambda level: latches.append(b.chain.clock.ns))
    b.matrix.start()
    b.chain.oe.watch(lambda level: level or pulses.append(b.chain.clock.ns - latches[-1]))
    grid = one_pass(b)
    assert grid[0][0] == grid[1][0] > 0
    assert min(pulses) >= 2000  # twice the wake-up time that ST measured


def test_pins_in_any_order_within_their_groups():
    b = Bench()
    b.chain = Chain()
    b.board = CircuitPythonBoard(b.chain, wiring={"clk": 21, "sdi": 20, "le": 27, "oe": 26})
    b.pins, b.machines = b.board.pins(), add_pio(b.board)
    b.panel = Panel(b.chain, 4, 3, "pins")
    for gpio, wire in zip((12, 10, 11), b.panel.row_wires):
        b.board.connect(gpio, wire)
    rows = RowPins([b.board.pin(gpio) for gpio in (12, 10, 11)])
    b.matrix = Matrix(b.connect(chips=1), 4, 3, rows=rows)
    b.matrix[0, 0] = b.matrix[3, 1] = True
    assert glowing(one_pass(b)) == [(0, 0), (3, 1)]


def test_the_clock_keeps_to_the_baudrate():
    b = Bench("cp busio")
    b.machines = add_pio(b.board)
    b.panel = Panel(b.chain, 2, 1)
    b.matrix = Matrix(b.connect(baudrate=1_000_000), 2, 1, bits=2)
    b.matrix.start()
    rises = []
    b.chain.clk.watch(lambda level: level and rises.append(b.chain.clock.ns))
    one_pass(b)
    assert 1000 <= min(after - before for before, after in pairwise(rises)) < 1050


def test_show_swaps_whole_frames():
    b = pio_bench("pins")
    lit = []
    b.chain.oe.watch(lambda level: lit.extend(b.panel.lit()))
    b.matrix.start()
    for step in range(40):
        b.matrix.fill(0)
        b.matrix.text("|", step % 8)
        b.matrix.show()
        b.chain.sleep(step % 3 * 0.0007)
    passes = [lit[at : at + 4] for at in range(0, len(lit) - 3, 4)]
    assert len(passes) > 30
    assert all(each == [(each[0][0], y) for y in range(4)] for each in passes)


@pytest.mark.parametrize("grounded", [False, True])
@pytest.mark.parametrize("after_us", range(0, 2000, 170))
def test_a_stalled_dma_is_dark(after_us, grounded):
    b = pio_bench("pins", bits=3, chain={"oe_grounded": grounded})
    b.matrix.fill(255)
    one_pass(b)
    b.chain.sleep(after_us / 1e6)
    b.machines[0].stalled = True
    b.chain.sleep(0.001)
    assert glowing(b.panel.shares(0.001)) == []


@pytest.mark.slow
@pytest.mark.parametrize("grounded", [False, True])
@pytest.mark.parametrize("fault", ["stalled", "frozen"])
@pytest.mark.parametrize(
    "call", ["show(); matrix.show()", "brightness = 0; matrix.show()", "stop()"]
)
def test_a_stall_ends_dark_with_an_error_and_a_restart_works(call, fault, grounded):
    b = pio_bench("decoder", chain={"oe_grounded": grounded})
    b.matrix.fill(1)
    one_pass(b)
    while not b.panel.lit():
        b.chain.sleep(0.0001)
    setattr(b.machines[0], fault, True)
    start = b.chain.clock.ns
    with pytest.raises(UnsupportedError, match=r"stalled.*call start\(\) again"):
        exec("matrix." + call, vars(b))
    assert 17e6 < b.chain.clock.ns - start < 200e6
    assert (b.machines, b.matrix.engine, b.lit()) == ([], None, [])
    # A frozen machine leaves its pins in mid-pulse, so they are let go with LEDs lit.
    b.chain.violations[:] = [] if fault == "frozen" else b.chain.violations
    b.leds.brightness = 1
    assert len(glowing(one_pass(b))) == 32


@pytest.mark.parametrize(
    ("version", "works"), [((8, 2, 10, ""), False), ((9, 1, 4, ""), False), ((9, 2, 0, ""), True)]
)
def test_circuitpython_before_9_2_is_refused(version, works):
    b = pio_bench("pins")
    b.board.sys.implementation.version = version
    b.matrix[1, 1] = 1
    if works:
        assert glowing(one_pass(b)) == [(1, 1)]
        return
    writes = b.count_writes()
    with pytest.raises(UnsupportedError, match=r"before 9.2.*update it, or call refresh\(\)"):
        b.matrix.start()
    assert writes == []
    b.matrix.show()
    b.matrix.refresh()
    assert glowing(b.panel.lit_ns()) == [(1, 1)]


def test_stopping_takes_one_pass_and_two_short_dark_ones():
    b = pio_bench("pins", height=8, bits=13)
    one_pass(b)
    machine, start = b.machines[0], b.chain.clock.ns
    seconds = machine.pass_seconds
    b.matrix.stop()
    assert (b.chain.clock.ns - start) / 1e9 < seconds + 0.002
    assert machine.pass_seconds > 200e-6  # or CircuitPython's interrupt would come too often


@pytest.mark.slow
@pytest.mark.parametrize("grounded", [False, True])
def test_fifty_cycles_leak_nothing_and_hand_the_pins_back(grounded):
    b = pio_bench("pins", chain={"oe_grounded": grounded})
    b.matrix.fill(1)
    b.matrix.show()
    for cycle in range(50):
        b.matrix.start()
        b.chain.sleep(cycle * 50e-6)
        b.matrix.stop()
        assert (b.machines, b.chain.lit()) == ([], [])
        assert not any(wire.level for wire in b.panel.row_wires)
    b.leds[3] = True
    assert b.lit() == [3]


@pytest.mark.parametrize("grounded", [False, True])
def test_the_pins_go_back_with_zeros_latched(grounded):
    """A decoder always has a row on, and OE may blip low when it changes hands."""
    b = pio_bench("decoder", chain={"oe_grounded": grounded})
    b.matrix.fill(1)
    b.matrix.show()
    lit = []

    def blip():
        if not b.machines:
            b.board.on_write = None
            b.chain.oe.drive(blip, 0)
            lit.append(glowing(b.panel.shares(2e-6)))
            b.chain.oe.drive(blip, None)

    for after_us in (0, 3, 6, 300, 900):
        b.matrix.start()
        b.chain.sleep(after_us / 1e6)
        b.board.on_write = blip
        b.matrix.stop()
    assert lit == [[]] * 5


@pytest.mark.slow
def test_ctrl_c_at_any_write_ends_dark():
    def program(b):
        b.matrix.start()
        b.chain.sleep(0.001)
        b.matrix.stop()

    def prepare():
        b = pio_bench("pins", height=2)
        b.matrix.fill(1)
        b.leds.brightness = 0.5
        return b

    b = prepare()
    writes = b.count_writes()
    program(b)
    for number in range(len(writes)):
        b = prepare()
        b.matrix.show()
        b.raise_at_write(number)
        with pytest.raises(KeyboardInterrupt):
            program(b)
        assert (b.machines, b.lit()) == ([], []), number
        assert len(glowing(one_pass(b))) == 16, number


def test_detect_pauses_and_resumes():
    b = pio_bench("decoder", bits=4)
    b.matrix[1, 2] = 255
    one_pass(b)
    b.panel.break_led(4, 3)
    assert b.matrix.detect() == [(4, 3)]
    assert (b.matrix.engine, glowing(b.panel.shares(0.004))) == ("pio", [(1, 2)])


@pytest.mark.parametrize(
    ("wiring", "bits", "message"),
    [
        ("cp SPI", 2, "without spi="),
        ("cp DigitalInOut", 2, "own pins, bare"),
        ("cp bitbangio", 2, "CLK and SDI on consecutive GPIOs"),
        ("cp busio", 16, "would flicker"),
    ],
)
def test_what_does_not_suit_is_refused_before_any_pin_moves(wiring, bits, message):
    b = pio_bench("pins", wiring, height=8, bits=bits)
    writes = b.count_writes()
    with pytest.raises(UnsupportedError, match=message):
        b.matrix.start()
    assert (writes, b.matrix.engine) == ([], None)


def test_the_engine_runs_on_micropython_itself():
    """With a state machine that only counts the ones in each stream."""
    code = """
        from stp16 import STP16, Matrix, RowPins
        from rigs.inside import Runtime
        from stp16.sim import Chain, Panel

        class Pio:
            system_hz, queued = 125_000_000, None
            def gpio_number(self, pin):
                return [board.pin(n) for n in range(10)].index(pin)
            def open(self, *arguments):
                pass
            def play(self, stream):
                self.queued = stream
                print(bytes(stream).count(b"\\xff\\xff"), end=" ")
            def wait(self):
                pass
            def close(self):
                self.queued = None

        Runtime.engines, Runtime.pio = lambda _: ["pio"], lambda _: Pio()
        for grounded in (False, True):
            chain = Chain(oe_grounded=grounded)
            board, rows = chain.board, RowPins(Panel(chain, 16, 2, "pins").row_pins())
            with Matrix(STP16(**chain.pins()), 16, 2, rows=rows, bits=3) as matrix:
                matrix.start()
                matrix.fill(255)
                matrix.show()
                matrix.brightness = 0.5
    """
    assert run_wasm(code).split() == ["0", "6", "6", "0", "0"] * 2


def test_no_free_state_machine(monkeypatch):
    def all_in_use(*_, **__):
        raise RuntimeError("All state machines in use")

    b = pio_bench("pins")
    monkeypatch.setattr(b.board.import_module("rp2pio"), "StateMachine", all_in_use)
    with pytest.raises(UnsupportedError, match="no state machine"):
        b.matrix.start()
    b.leds[3] = True
    assert b.lit() == [3]


def pico(blocks, release):
    b = matrix_bench("pins")
    pose_as(b.board, release)
    b.blocks = add_rp2(b.board, blocks)
    b.blocks[0].room = b.blocks[1].room = False
    return b


def test_a_pico_2_whose_first_two_blocks_are_full_uses_the_third():
    b = pico(3, 26)
    b.matrix.start()
    assert (b.matrix.engine, b.blocks[2].running) == ("pio", {11})
    b.matrix.stop()
    assert (b.blocks[2].running, b.blocks[2].programs) == (set(), [])


@pytest.mark.parametrize(("blocks", "release"), [(3, 25), (2, 26)])
def test_but_not_before_1_26_and_a_pico_has_none(blocks, release):
    with pytest.raises(UnsupportedError, match="no state machine with room"):
        pico(blocks, release).matrix.start()


def test_a_state_machine_whose_init_fails_leaves_no_program():
    b = pico(2, 26)
    b.blocks[0].room = b.blocks[1].room = b.blocks[1].refuses = True
    b.matrix.start()
    assert [len(block.programs) for block in b.blocks] == [1, 0]
    b.matrix.stop()
    b.blocks[0].refuses = True
    with pytest.raises(UnsupportedError, match="no state machine"):
        b.matrix.start()
    assert [block.programs for block in b.blocks] == [[], []]
