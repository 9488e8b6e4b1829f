"""A signal handler can run between any two of the driver's writes. Faked Pi, virtual time."""

import itertools
import sys
from contextlib import contextmanager, suppress

import pytest

from rigs.pi import NOT_LINUX, OWN_SPI, PLAIN, ROWS, WITH_SPI, Pi
from stp16 import STP16, Matrix, RowDecoder
from stp16.sim import Chain, Panel

pytestmark = [pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX)), pytest.mark.sampled(4)]

on_each_wiring = pytest.mark.parametrize(
    "wiring", [PLAIN, OWN_SPI, WITH_SPI], ids=["pins", "own bus", "shared bus"]
)
with_and_without_oe = pytest.mark.parametrize("grounded", [False, True], ids=["oe", "grounded"])


@contextmanager
def driver(wiring, grounded, with_panel=False):
    chain = Chain(oe_grounded=grounded)
    panel = Panel(chain, 16, 2, "decoder") if with_panel else None
    with Pi(5, chain, wiring, panel, rows=ROWS[:1]) as pi:
        yield pi, STP16(**pi.pins() | ({"oe": None} if grounded else {}))
    chain.violations.clear()  # a frame that is cut in two has other than 16 clocks


def each_moment(wiring):
    """For each of the first writes, a way to run a handler just before it."""
    for writes in (*range(5), *range(46, 56)) if wiring is PLAIN else range(14):

        def interrupt(pi, handler, count=itertools.count(-writes)):  # noqa: B008
            pi.kernel.on_write = lambda: next(count) or handler()

        yield interrupt


@on_each_wiring
@with_and_without_oe
@pytest.mark.parametrize("exits", [True, False], ids=["exits", "returns"])
@pytest.mark.parametrize("scanned", [True, False], ids=["refresh", "write"])
def test_deinit_in_a_handler_ends_dark_and_frees_the_pins(wiring, grounded, exits, scanned):
    def run(interrupt):
        with driver(wiring, grounded, scanned) as (pi, leds):
            step, ended = lambda: leds.write(0xFFFF), []
            if scanned:
                matrix = Matrix(leds, 16, 2, rows=RowDecoder(pi.row_pins()))
                matrix.fill(1)
                matrix.show()
                step = matrix.refresh

            def handler():
                if scanned and grounded:
                    matrix.deinit()
                leds.deinit()
                ended.append(True)
                if exits:
                    sys.exit(0)

            step()
            interrupt(pi, handler)
            with suppress(SystemExit), leds:
                while not ended:
                    step()
            assert not any(pi.chain.shares(0.01))
            assert pi.kernel.held == set()
            if wiring is WITH_SPI:
                assert pi.pins()["spi"].try_lock()
                pi.pins()["spi"].unlock()

    for interrupt in each_moment(wiring):
        run(interrupt)


@on_each_wiring
def test_a_frame_from_a_handler_has_the_last_word(wiring):
    for interrupt in each_moment(wiring):
        with driver(wiring, False) as (pi, leds):
            done = []
            interrupt(pi, lambda leds=leds, done=done: done.append(leds.write(0b110)))
            while not done:
                leds.write(0xFF00)
            assert pi.chain.lit() == [1, 2]
