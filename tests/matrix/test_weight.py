"""What a matrix loads, and the limits that keep a mistake from taking a board's memory."""

import itertools
import subprocess
import sys
import tracemalloc

import pytest

from rigs.bench import bench
from rigs.micropython import run_wasm
from stp16 import ColorMatrix, Matrix, RowPins


def loaded_by(code):
    program = f"""if True:
        import sys
        import stp16
        from stp16.sim import Chain
        chain = Chain(4)
        leds = stp16.STP16(**chain.pins(), chips=4)
        before = set(sys.modules)
        {code}
        matrix.text("Hi"), matrix.show(), matrix.stop()
        print(*set(sys.modules) - before)
    """
    names = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    return {name.removeprefix("stp16.") for name in names if name.startswith("stp16.")}


def test_a_direct_matrix_loads_a_canvas_a_layout_and_a_font():
    own = "matrix matrix.canvas matrix.layout"
    own += " matrix.direct display link text text.font text.plain"
    assert loaded_by("matrix = stp16.Matrix(leds, 8, 8, rotation=90)") <= set(own.split())


def test_a_one_bit_sign_loads_nothing_for_grey_or_for_maps():
    rows = "stp16.RowPins([chain.board.pin(8 + n) for n in range(8)])"
    loaded = loaded_by(f"matrix = stp16.Matrix(leds, 32, 8, rows={rows}); matrix.start()")
    assert "matrix.scanner" in loaded
    unasked = "matrix.shades matrix.pixel_map matrix.faults channel_maps"
    assert not loaded & {*unasked.split(), "refresh.plain"}


LONG_LIST = [0] * 1_000_000


@pytest.mark.parametrize(
    "many",
    [lambda: itertools.repeat(0), lambda: range(10**9), lambda: LONG_LIST],
    ids=["endless", "range", "list"],
)
@pytest.mark.parametrize(
    "make",
    [
        lambda leds, many: Matrix(leds, 2, 2, channels=many),
        lambda leds, many: ColorMatrix(leds, 2, 2, channels=many),
        lambda leds, many: ColorMatrix(leds, 2, 2, bits=4, balance=many),
        lambda leds, many: Matrix(leds, 2, 2, pixel_map=lambda x, y: many),
    ],
    ids=["channels", "colour channels", "balance", "pixel_map"],
)
def test_too_many_entries_are_refused_without_a_copy(make, many):
    b = bench()
    b.leds[7] = True
    with pytest.raises(ValueError):
        make(b.leds, [0])  # loads the code

    def guarded():  # so that a failing test cannot take the machine's memory
        for count, item in enumerate(many()):
            assert count < 100_000
            yield item

    for entries in (guarded(), *[LONG_LIST] * (many() is LONG_LIST)):
        tracemalloc.start()
        try:
            with pytest.raises((ValueError, IndexError)) as caught:
                make(b.leds, entries)
            assert tracemalloc.get_traced_memory()[1] < 50_000
        finally:
            tracemalloc.stop()
        assert len(str(caught.value)) < 120
    assert b.lit() == [7]


@pytest.mark.parametrize(
    ("width", "height", "remedy"),
    [
        (160, 100, "declare chips=1000, or pass rows="),
        (512, 512, "make it smaller, or pass rows="),
    ],
)
def test_no_remedy_asks_for_more_chips_than_a_driver_takes(width, height, remedy):
    with pytest.raises(ValueError, match=f"the chain has 32: {remedy}$"):
        Matrix(bench().leds, width, height)


def test_nor_does_it_for_a_row_that_is_too_long():
    b = bench()
    with pytest.raises(ValueError, match=r"needs 18000 channels .*: make it smaller$"):
        ColorMatrix(b.leds, 6000, 1, rows=RowPins([b.board.pin(8)]))


@pytest.mark.parametrize("matrix", ["Matrix(leds, 5, 4, rotation=90)", "ColorMatrix(leds, 3, 3)"])
def test_a_direct_show_allocates_nothing(matrix):
    output = run_wasm(f"""
        import micropython
        from stp16 import STP16, ColorMatrix, Matrix

        class Pin:  # the simulator's would allocate
            highs = 0
            def __call__(self, level):
                self.highs += 1 if level else 0

        sdi = Pin()
        leds = STP16(clk=Pin(), sdi=sdi, le=Pin(), chips=2)
        matrix = {matrix}
        matrix[1, 2] = 255
        before = sdi.highs
        micropython.heap_lock()
        matrix.show()
        micropython.heap_unlock()
        print(sdi.highs - before)
    """)
    assert output == "1\n"
