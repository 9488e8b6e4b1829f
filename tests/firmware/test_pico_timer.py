"""The timer engine's watch on its ticks, with MicroPython's own scheduler."""

import pytest
from test_pico_refresh import matrix, only_on  # noqa: F401

from rigs.bench import glowing
from rigs.pico import BoardError

pytestmark = pytest.mark.firmware

STOP_THE_TICKS = "matrix._output.background.timer.timer.deinit(); time.sleep_ms(5)"


@pytest.fixture
def board(pico, matrix):  # noqa: F811
    only_on(pico, "micropython")
    made = matrix(16, 4, True, 1)
    made.run("import machine, time; matrix.fill(1); matrix.show(); matrix.start('timer')")
    return made


def test_the_next_show_after_the_ticks_stop_ends_dark_and_raises(board):
    board.run(STOP_THE_TICKS)
    assert len(board.lit()) == 16
    with pytest.raises(BoardError, match="stalled"):
        board.run("matrix.show()")
    assert (board.lit(), board.run("print(matrix.engine)")) == ([], "None\n")


def test_a_show_from_a_callback_notices_too(board):
    board.run(STOP_THE_TICKS)
    board.run("machine.Timer(mode=0, period=1, callback=lambda _: matrix.show())")
    board.run("for _ in range(50): time.sleep_ms(1)")
    assert board.lit() == []
    with pytest.raises(BoardError, match="stalled"):
        board.run("matrix.show()")


def test_ticks_that_are_only_held_up_raise_nothing_and_allocate_nothing(board):
    code = """
        import gc, micropython
        shown = []
        def draw(_):
            time.sleep_ms(held_ms)
            before = gc.mem_alloc()
            matrix.show()
            shown.append(gc.mem_alloc() - before)
        for held_ms in (0, 40):  # mem_alloc() is slow too; the longer one fills the queue
            machine.Timer(mode=0, period=1, callback=draw)
            time.sleep_ms(100)
        gc.collect()
        matrix.show()
        matrix.show()
        print(matrix.engine, len(shown), shown[0])
    """
    assert board.run(code) == "timer 2 0\n"
    assert len(glowing(board.passes(2)[1])) == 64
