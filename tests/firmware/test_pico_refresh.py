"""The matrix engines on the real firmware, measured at the pins."""

import pytest

from rigs.bench import glowing
from rigs.pico import BoardError
from rigs.pico_matrix import PicoMatrix

pytestmark = pytest.mark.firmware


@pytest.fixture
def matrix(pico):
    made = []

    def make(*shape, **options):
        made.append(PicoMatrix(pico, *shape, **options))
        return made[-1]

    if pico.run("print('make' in globals())") != "True\n":  # other tests have had the board
        pico.reset()
    yield make
    for board in made:
        board.close()


def only_on(pico, family):
    if pico.family != family:
        pytest.skip(f"only {family} has this")


def claimed(pico):
    """The state machines that are enabled and the DMA channels that are busy."""
    machines = [machine.enabled for pio in pico.mcu.pio for machine in pio.machines]
    return sum(machines), sum(bool(channel.active) for channel in pico.mcu.dma.channels)


def test_pio_greyscale_rate_levels_and_brightness(matrix):
    board = matrix(32, 8, True, 10, "STP16CPC26")
    code = (
        "matrix.buffer[:] = bytes(range(256)); matrix.show(); matrix.start(); print(matrix.engine)"
    )
    assert board.run(code) == "pio\n"
    hz, shares = board.passes()
    levels = [share for row in shares for share in row]
    assert hz >= 500
    assert levels[0] == 0 and levels[255] >= 0.1
    assert levels == sorted(levels)
    assert levels == pytest.approx([levels[255] * (v / 255) ** 2.2 for v in range(256)], abs=0.001)
    assert set(board.chain.clocks_per_latch[-100:]) == {32}
    board.run("leds.brightness = 0.5")
    board.pico.sleep(0.004)
    assert board.pico.shares(5 / hz)[7][31] == pytest.approx(levels[255] / 2, rel=0.01)


def test_pio_direct_with_an_odd_chip_count(matrix):
    board = matrix(6, 8, False, 14)
    board.run("matrix[0, 0] = 255; matrix[5, 7] = 1; matrix.show(); matrix.start()")
    hz, shares = board.passes()
    assert hz >= 300
    assert glowing(shares) == [(0, 0), (5, 7)]
    assert shares[0][0] / shares[7][5] == pytest.approx(16383, rel=0.01)


def test_pio_with_oe_tied_to_ground(matrix):
    board = matrix(16, 4, True, 1, grounded=True)
    board.run("matrix[3, 0] = matrix[9, 3] = 1; matrix.show(); matrix.start()")
    assert board.lit(0.004) == [(3, 0), (9, 3)]
    board.run("matrix.stop()")
    assert board.lit(0.002) == []


def test_pio_greyscale_and_brightness_by_the_latch(matrix):
    board = matrix(32, 2, True, 6, grounded=True)
    board.run("matrix.buffer[:3] = b'\\x27\\x80\\xff'; matrix.show(); matrix.start()")
    full = board.passes()[1][0][:4]
    assert [63 * share / full[2] for share in full] == pytest.approx([1, 14, 63, 0], rel=0.02)
    board.run("matrix.brightness = 0.2")
    dimmed = board.passes()[1][0][:4]
    assert dimmed == pytest.approx([0.2 * share for share in full], rel=0.03)


def test_polled_greyscale_by_the_latch(matrix):
    board = matrix(16, 2, True, 3, grounded=True)
    board.run("matrix.buffer[:4] = bytes([105, 144, 198, 255]); matrix.show(); matrix.refresh()")
    board.panel.reset_meter()
    board.run("matrix.refresh()")
    lit_ns = board.panel.lit_ns()[0][:4]
    assert [7 * ns / lit_ns[3] for ns in lit_ns] == pytest.approx([1, 2, 4, 7], abs=0.1)


def test_a_stalled_dma_ends_dark_with_an_error(pico, matrix):
    only_on(pico, "micropython")  # test_pio.py has CircuitPython's
    board = matrix(16, 2, True, 1, grounded=True)
    board.run("matrix.fill(1); matrix.show(); matrix.start()")
    board.run("matrix._output.background.output.stop_channels()")
    assert board.lit(0.004) == []
    with pytest.raises(BoardError, match="stalled"):
        board.run("matrix.show(); matrix.show()")
    assert (board.run("print(matrix.engine)"), board.lit(0.002)) == ("None\n", [])


def test_pio_ignores_garbage_collection(pico, matrix):
    board = matrix(16, 2, True, 4)
    board.run("matrix.fill(200); matrix.show(); matrix.start()")
    before = board.passes()[1]
    pico.start("print('go')\nwhile True: gc.collect()")
    pico.wait_for("go")
    during = board.passes(2)[1]
    pico.interrupt()
    assert during[1] == pytest.approx(before[1], rel=1e-4)


def test_detect_pauses_pio_and_resumes(matrix):
    board = matrix(16, 2, True, 1)
    board.panel.break_led(4, 1)
    code = "matrix[1, 0] = 1; matrix.show(); matrix.start(); print(matrix.detect(), matrix.engine)"
    assert board.run(code) == "[(4, 1)] pio\n"
    assert board.lit(0.004) == [(1, 0)]
    with pytest.raises(BoardError, match=r"stop\(\) it first"):
        board.run("leds[0] = True")


def test_fifty_cycles_leak_nothing(pico, matrix):
    board = matrix(16, 1, True, 1)
    idle = claimed(pico)
    board.run("""
        matrix.fill(1)
        matrix.show()
        for _ in range(50):
            matrix.start()
            matrix.stop()
    """)
    assert (claimed(pico), board.lit(0.002)) == (idle, [])
    assert board.panel.row_wires[0].level == 0
    board.run("matrix.start()")
    assert claimed(pico)[0] == idle[0] + 1
    assert len(board.lit(0.004)) == 16


def test_ctrl_c_in_with_ends_dark_and_a_restart_works(pico, matrix):
    board = matrix(16, 2, True, 1)
    idle = claimed(pico)
    pico.start("""
        with leds, matrix:
            matrix.start()
            matrix.fill(1)
            print("go")
            while True:
                matrix.show()
    """)
    pico.wait_for("go")
    assert len(board.lit()) == 32
    pico.interrupt()
    assert (claimed(pico), board.lit(0.002)) == (idle, [])
    board.run("make(); matrix[2, 1] = 1; matrix.show(); matrix.start()")
    assert board.lit(0.004) == [(2, 1)]


@pytest.mark.parametrize(
    "loop", ["matrix.start(); matrix.stop()", "leds.brightness = 0.5; leds[0] = 1; matrix.detect()"]
)
def test_ctrl_c_while_pins_change_hands_loses_none(pico, matrix, loop):
    board = matrix(16, 2, True, 1)
    board.run(loop)
    for step in range(60):
        # Ctrl-C comes with a USB frame, so the loop is shifted within one too.
        pico.start(f"""
            with leds, matrix:
                print("go")
                for _ in range({7 * step % 60}): pass
                while True: {loop}
        """)
        pico.wait_for("go")
        pico.sleep(0.002 + 0.0005 * step)
        pico.interrupt()
        assert board.lit(0.002) == []
        board.run("make()")
    board.run("matrix[2, 1] = 1; matrix.show(); matrix.start()")
    assert board.lit(0.004) == [(2, 1)]


def test_a_program_that_is_run_again_takes_over(pico, matrix):
    board = matrix(16, 2, True, 1)
    board.run("matrix.fill(1); matrix.show(); matrix.start()")
    running = claimed(pico)[0]
    board.run("make(); matrix[2, 1] = 1; matrix.show(); matrix.start()")
    assert (claimed(pico)[0], board.lit(0.004)) == (running, [(2, 1)])


def test_pio_starts_again_after_a_soft_reset(pico, matrix):
    only_on(pico, "micropython")  # CircuitPython frees everything itself, and reloads slowly
    matrix(16, 2, True, 4).run("matrix.fill(255); matrix.show(); matrix.start()")
    pico.reset()
    board = matrix(16, 2, True, 1)
    board.chain.violations.clear()  # it was plugged into pins that the reset left as they were
    board.run("matrix[2, 1] = 1; matrix.show(); matrix.start()")
    assert board.lit(0.004) == [(2, 1)]


def test_polled_greyscale(matrix):
    board = matrix(16, 2, True, 4)
    board.run("matrix.buffer[:16] = bytes(range(0, 256, 17)); matrix.show(); matrix.refresh()")
    board.panel.reset_meter()
    board.run("matrix.refresh()")
    lit_ns, unlit = board.panel.lit_ns()
    assert lit_ns == sorted(lit_ns) and not any(unlit)
    assert [ns / lit_ns[15] for ns in lit_ns] == pytest.approx(
        [round(15 * (n / 15) ** 2.2) / 15 for n in range(16)], abs=0.03
    )
    assert board.lit(0.002) == []


def test_the_timer_scans_without_allocating(pico, matrix):
    only_on(pico, "micropython")
    board = matrix(16, 8, True, 1)
    board.run("matrix[3, 7] = 1; matrix.show(); matrix.start('timer')")
    hz, shares = board.passes(2)
    assert hz >= 125
    assert glowing(shares) == [(3, 7)]
    code = """
        import micropython, time
        def wait():
            micropython.heap_lock()
            time.sleep_ms(20)
            micropython.heap_unlock()
        wait()
        print(matrix.engine)
    """
    assert board.run(code) == "timer\n"
    board.run("matrix.stop()")
    assert board.lit() == []
