"""What the displays have in common, and how they share a chain."""

import pytest

from rigs.bench import bench, glowing, matrix_bench
from stp16 import UnsupportedError
from stp16.bar import Bar
from stp16.matrix import Matrix
from stp16.pixels import Pixels
from stp16.segments import Segments


@pytest.mark.parametrize(
    "make", [lambda leds: Matrix(leds, 2, 2), lambda leds: Segments(leds, 1), Bar, Pixels]
)
def test_brightness_is_the_drivers(make):
    b = bench()
    display = make(b.leds)
    b.leds[0] = True
    display.brightness = 0.25
    assert display.brightness == b.leds.brightness == 0.25
    assert b.share(0) == pytest.approx(0.25, abs=0.001)


@pytest.mark.parametrize("make", [lambda leds: Matrix(leds, 2, 2), lambda leds: Segments(leds, 1)])
def test_a_direct_display_ends_quietly_under_a_running_matrix(make):
    b = matrix_bench("pins")
    with make(b.leds) as direct:
        with pytest.raises(ValueError, match="engine='dma'"):
            direct.start("dma")
        b.matrix[1, 1] = True
        b.matrix.show()
        b.matrix.start()
    assert glowing(b.panel.shares(0.02)) == [(1, 1)]


@pytest.mark.parametrize("rows", ["decoder", "channels", "far"])
def test_writing_between_passes_is_refused_where_it_could_leave_a_row_on(rows):
    b = matrix_bench(rows)
    b.matrix.refresh()
    with pytest.raises(UnsupportedError, match=r"stop\(\) it first"):
        b.leds.fill(True)
    assert b.lit() == []
    b.matrix.stop()
    b.leds[0] = True
    assert b.lit() == [0]


def test_the_timer_latches_after_exactly_one_frame():
    b = matrix_bench("pins", width=32, bits=3)
    b.matrix.start()
    b.chain.clocks_per_latch.clear()
    b.chain.sleep(0.05)
    assert set(b.chain.clocks_per_latch) == {32}


@pytest.mark.parametrize("frame", [b"\xff\x01", bytearray(2), {1: 0, 2: 0}, {1, 2}])
def test_what_only_looks_like_words_is_no_frame(frame):
    b = bench()
    with pytest.raises(TypeError, match="a list of 2 word"):
        b.leds.write(frame)
    assert b.lit() == []
