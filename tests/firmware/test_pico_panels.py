"""Mapped and colour panels on the real firmware's PIO engine, measured at the pins."""

import pytest

from rigs.pico_matrix import PicoMatrix

pytestmark = pytest.mark.firmware


@pytest.fixture
def panel(pico):
    made = []

    def make(*shape, **options):
        made.append(PicoMatrix(pico, *shape, **options))
        return made[-1]

    if pico.run("print('make' in globals())") != "True\n":  # other tests have had the board
        pico.reset()
    yield make
    for board in made:
        board.close()


def test_a_mapped_greyscale_panel(panel):
    """The simulated panel is the plain 32x2 strip that the map folds into 8x8."""
    board = panel(32, 2, True, 8)
    output = board.run("""
        matrix.deinit()
        def fold(x, y):
            return (y % 2, 8 * (y // 2) + (7 - x if y & 2 else x)) if x or y else None
        matrix = Matrix(leds, 8, 8, rows=RowPins([gp(8), gp(9)]), bits=8, gamma=1, pixel_map=fold)
        matrix.buffer[:] = bytes(range(3, 256, 4))
        matrix.show()
        matrix.start()
        print(matrix.engine)
    """)
    assert output == "pio\n"
    hz, (even, odd) = board.passes()
    lines = [
        even[:8], odd[:8], even[15:7:-1], odd[15:7:-1],
        even[16:24], odd[16:24], even[:23:-1], odd[:23:-1],
    ]  # fmt: skip
    levels = [255 * share / odd[24] for line in lines for share in line]
    assert hz >= 500
    assert levels == pytest.approx([0, *range(7, 256, 4)], abs=0.5)
    board.panel.break_led(9, 1)
    assert board.run("print(matrix.detect(), matrix.engine)") == "[(6, 3)] pio\n"


def test_an_rgb_panel_at_eight_bits_for_each_colour(panel):
    """The simulated panel has a column for each of the 24 channels."""
    board = panel(24, 8, True, 8, "STP16CPC26")
    output = board.run("""
        from stp16 import ColorMatrix
        matrix.deinit()
        rows = RowPins([gp(8 + row) for row in range(8)])
        matrix = ColorMatrix(leds, 8, 8, order="GRB", balance=(1, 0.8, 0.5), rows=rows, bits=8)
        matrix.buffer[:] = bytes(range(255, 63, -1))
        matrix.show()
        matrix.start()
        print(matrix.engine)
    """)
    assert output == "pio\n"
    hz, shares = board.passes()
    full = shares[0][1]
    seen = [line[at + n] / full for line in shares for at in range(0, 24, 3) for n in (1, 0, 2)]
    expected = [(1, 0.8, 0.5)[at % 3] * (1 - at / 255) ** 2.2 for at in range(192)]
    assert hz >= 500 and 8 * full >= 0.8
    assert seen == pytest.approx(expected, abs=0.003)
