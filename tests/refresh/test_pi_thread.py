"""The "thread" engine on the faked Pi."""

import errno
import sys
import threading
from contextlib import contextmanager

import pytest

from rigs.pi import NOT_LINUX, PLAIN, WITH_SPI, Pi, run_to_exit
from stp16 import STP16, UnsupportedError
from stp16.matrix import Matrix
from stp16.rows import RowPins
from stp16.sim import Chain, Panel

pytestmark = [pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX)), pytest.mark.sampled(1)]
on_both_wirings = pytest.mark.parametrize("wiring", [PLAIN, WITH_SPI], ids=["pins", "spi"])
DIAGONAL = [(n, n) for n in range(8)]


@contextmanager
def running(wiring=WITH_SPI, model=5, **options):
    """A started 16x8 matrix that shows DIAGONAL."""
    chain = Chain(power_up="ones")
    with Pi(model, chain, wiring, Panel(chain, 16, 8, "pins", switch_us=3)) as pi:
        leds = STP16(**pi.pins(), part="STP16DPS05")
        matrix = Matrix(leds, 16, 8, rows=RowPins(pi.row_pins()), **options)
        for place in DIAGONAL:
            matrix[place] = 255
        matrix.show()
        matrix.start()
        pi.sleep(0.02)
        yield pi, leds, matrix


def seen(pi, seconds=0.03):
    shares = pi.shares(seconds)
    return [(x, y) for x in range(16) for y in range(8) if shares[y][x]]


def assert_stopped(pi):
    assert seen(pi) == []
    assert not any(wire.level for wire in pi.panel.row_wires)
    assert "stp16" not in [thread.name for thread in threading.enumerate()]


@on_both_wirings
@pytest.mark.parametrize("model", [4, 5])
def test_mono_pixels_are_equally_bright_and_the_rest_are_dark(wiring, model):
    with running(wiring, model) as (pi, _, matrix):
        assert matrix.engine == "thread"
        assert seen(pi) == DIAGONAL
        shares = pi.shares(0.2)
        assert [shares[y][x] for x, y in DIAGONAL] == pytest.approx([0.11] * 8, abs=0.015)
        assert set(pi.panel._chain.clocks_per_latch[-100:]) == {16}


@on_both_wirings
def test_greyscale_shares_follow_the_levels(wiring):
    with running(wiring, bits=4, gamma=1) as (pi, _, matrix):
        for x in range(16):
            matrix[x, 2] = 17 * x
        matrix.show()
        pi.sleep(0.03)
        row = pi.shares(0.2)[2]
        assert row[0] == 0
        assert row == sorted(set(row))
        assert [share / row[15] for share in row] == pytest.approx(
            [x / 15 for x in range(16)], abs=0.04
        )


def test_brightness_scales_a_running_matrix():
    with running() as (pi, leds, _):
        full = sum(map(sum, pi.shares(0.1)))
        leds.brightness = 0.25
        pi.sleep(0.02)
        assert sum(map(sum, pi.shares(0.1))) / full == pytest.approx(0.25, abs=0.02)
        leds.brightness = 0
        pi.sleep(0.02)
        assert seen(pi) == []


def test_no_pass_mixes_two_pictures():
    with running() as (pi, _, matrix):
        matrix.fill(0)
        matrix.show()
        pi.sleep(0.02)
        pulses = []
        pi.chain.oe.watch(lambda level: level or pulses.append(pi.panel.lit()))

        def slow_line(frame, event, argument):
            if "stp16" in frame.f_globals["__name__"].split("."):
                pi.sleep(20e-6)  # the engine runs between any two lines of drawing and show()
                return slow_line

        tracer = sys.gettrace()
        sys.settrace(slow_line)
        try:
            for x in range(16):
                matrix.fill(0)
                for y in range(8):
                    matrix[x, y] = 1
                matrix.show()
        finally:
            sys.settrace(tracer)
        pi.sleep(0.02)
    pixels = [pixel for pulse in pulses for pixel in pulse]
    passes = [pixels[at : at + 8] for at in range(0, len(pixels) - 7, 8)]
    assert len({one[0] for one in passes}) > 8
    for one in passes:
        assert one == [(one[0][0], y) for y in range(8)]


@on_both_wirings
def test_stop_ends_dark_and_start_resumes(wiring):
    with running(wiring) as (pi, _, matrix):
        for _ in range(5):
            matrix.stop()
            assert matrix.engine is None
            assert_stopped(pi)
            matrix.start()
            assert seen(pi) == DIAGONAL


@pytest.mark.parametrize("first", ["matrix", "driver"])
def test_deinit_ends_dark_and_frees_every_line(first):
    with running() as (pi, leds, matrix):
        for part in (matrix, leds) if first == "matrix" else (leds, matrix):
            part.deinit()
            assert_stopped(pi)
        assert not pi.kernel.held


@on_both_wirings
@pytest.mark.parametrize("writes", range(0, 60, 7))
def test_an_error_in_the_thread_ends_dark_and_reaches_the_next_show(wiring, writes):
    with running(wiring) as (pi, _, matrix):
        left = iter(range(writes))

        def fail():
            if next(left, None) is None:
                pi.kernel.on_write = None
                raise OSError(errno.EIO, "the bus broke")

        pi.kernel.on_write = fail
        pi.sleep(0.02)
        assert (seen(pi), matrix.engine) == ([], None)
        with pytest.raises(OSError, match="the bus broke"):
            matrix.show()
        assert_stopped(pi)
        matrix.start()
        assert seen(pi) == DIAGONAL


def test_ctrl_c_in_with_ends_dark():
    with running() as (pi, leds, matrix):
        with pytest.raises(KeyboardInterrupt), leds, matrix:
            raise KeyboardInterrupt
        assert_stopped(pi)


def test_a_second_ctrl_c_while_stop_waits_for_the_thread_ends_dark(monkeypatch):
    with running() as (pi, _, matrix):

        def interrupted(thread):
            # After that, some versions of Python take the thread for finished.
            monkeypatch.setattr(threading.Thread, "join", lambda thread: None)
            raise KeyboardInterrupt

        monkeypatch.setattr(threading.Thread, "join", interrupted)
        with pytest.raises(KeyboardInterrupt):
            matrix.stop()
        assert seen(pi) == []


def test_ctrl_c_as_the_thread_starts_ends_dark(monkeypatch):
    with running() as (pi, _, matrix):
        matrix.stop()
        start = threading.Thread.start

        def interrupted(thread):
            start(thread)
            pi.sleep(0.002)
            raise KeyboardInterrupt

        monkeypatch.setattr(threading.Thread, "start", interrupted)
        with pytest.raises(KeyboardInterrupt):
            matrix.start()
        assert seen(pi) == []


@pytest.mark.parametrize(
    "write",
    [
        lambda leds: leds.__setitem__(0, True),
        lambda leds: leds.fill(True),
        lambda leds: leds.write(0xFFFF),
        STP16.show,
        STP16.detect,
        STP16.count_chips,
    ],
    ids=["set", "fill", "write", "show", "detect", "count_chips"],
)
def test_writes_under_a_running_matrix_are_refused(write):
    with running() as (pi, leds, _):
        remedy = r"own detect\(\)" if write is STP16.detect else r"stop\(\)"
        with pytest.raises(UnsupportedError, match=remedy):
            write(leds)
        assert seen(pi) == DIAGONAL


def test_a_row_on_a_pin_of_the_kernels_spi_is_refused():
    with Pi(5, Chain(), PLAIN) as pi, STP16(**pi.pins()) as leds:
        with pytest.raises(UnsupportedError, match=r"row pin 1=8 .*SPI"):
            Matrix(leds, 16, 2, rows=RowPins([pi.pin(12), pi.pin(8)]))
        assert 12 not in pi.kernel.held


@on_both_wirings
def test_detect_pauses_and_resumes(wiring):
    with running(wiring) as (pi, _, matrix):
        pi.panel.break_led(15, 0, "open")
        pi.panel.break_led(0, 7, "short")
        assert matrix.detect() == [(0, 7), (15, 0)]
        assert (seen(pi), matrix.engine) == (DIAGONAL, "thread")


@pytest.mark.parametrize("ending", ["pass", "raise KeyboardInterrupt"])
def test_exit_without_stop_leaves_no_row_lit(ending):
    code = f"""
        from stp16.matrix import Matrix
        from stp16.rows import RowPins

        leds = STP16(**pi.pins())
        leds.brightness = 0.5
        matrix = Matrix(leds, 16, 8, rows=RowPins(pi.row_pins()))
        matrix.fill(1)
        matrix.show()
        matrix.start()
        while not panel.lit():
            time.sleep(0.0001)
        {ending}
    """
    after = run_to_exit(code, 5, WITH_SPI, multiplexed=True)
    assert not any(after.shares + after.rows)
    assert after.stderr.splitlines()[-1:] == ([] if ending == "pass" else ["KeyboardInterrupt"])
