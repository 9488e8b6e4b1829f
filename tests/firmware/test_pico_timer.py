"""The timer engine's watch on its ticks, with MicroPython's own scheduler."""

import pytest
from test_pico_refresh import matrix, only_on  # noqa: F401

from rigs.bench import glowing

pytestmark = pytest.mark.firmware

DROP_A_TICK = """
    def flood(_):
        try:
            while True:
                micropython.schedule(id, None)
        except RuntimeError:
            time.sleep_ms(5)
    micropython.schedule(flood, None)
    time.sleep_ms(1)
"""


@pytest.fixture
def board(pico, matrix):  # noqa: F811
    only_on(pico, "micropython")
    made = matrix(16, 4, True, 1)
    made.run("import machine, micropython, time")
    made.run("matrix.fill(1); matrix.show(); matrix.start('timer')")
    return made


def test_a_slow_callback_leaves_the_program_seven_places(board):
    code = """
        events = []
        def slow(_):
            time.sleep_ms(20)
            for event in range(7):
                micropython.schedule(events.append, event)
        micropython.schedule(slow, None)
        for _ in range(10):
            time.sleep_ms(1)
        print(len(events))
    """
    assert board.run(code) == "7\n"
    assert len(glowing(board.passes(2)[1])) == 64


@pytest.mark.parametrize("then", ["matrix.show()", "time.sleep_ms(1050)"])
def test_the_scan_comes_back_after_a_dropped_tick(board, then):
    board.run(DROP_A_TICK)
    assert len(board.lit(0.01)) == 16
    board.run(then)
    assert len(glowing(board.passes(2)[1])) == 64


def test_ticks_that_are_only_held_up_raise_nothing_and_allocate_nothing(board):
    code = """
        import gc
        shown = []
        def draw(_):
            time.sleep_ms(held_ms)
            before = gc.mem_alloc()
            matrix.show()
            shown.append(gc.mem_alloc() - before)
        for held_ms in (0, 40):  # mem_alloc() is slow too; the longer one looks like a stall
            machine.Timer(mode=0, period=1, callback=draw)
            time.sleep_ms(100)
        gc.collect()
        matrix.show()
        matrix.show()
        print(matrix.engine, len(shown), shown[0])
    """
    assert board.run(code) == "timer 2 0\n"
    assert len(glowing(board.passes(2)[1])) == 64
