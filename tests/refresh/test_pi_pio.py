"""The Pi 5's PIO: what the processes send to /dev/pio0, played on rp2040py's state machine."""

import os
from signal import SIGCONT, SIGKILL, SIGSTOP, SIGTERM

import pytest

from rigs.pi import NOT_LINUX, WITH_SPI
from rigs.pi_program import DIAGONAL, Program, state, until

pytestmark = [pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX)), pytest.mark.sampled(1)]

ROWS = tuple(range(16, 24))
ON_SPI_PINS = {"clk": 11, "sdi": 10, "le": 5, "oe": 6}
ON_PLAIN_PINS = {"clk": 12, "sdi": 13, "le": 6, "oe": 5, "sdo": 24}
on_both_wirings = pytest.mark.parametrize(
    "wiring", [ON_SPI_PINS, ON_PLAIN_PINS], ids=["spi", "pins"]
)


@pytest.fixture
def program():
    with Program(ON_SPI_PINS, ROWS) as program:
        program.run("sign(); matrix.start('pio')")
        yield program


def until_seen(program, pixels):
    """The helper takes a new picture when its transfer is over, in real time."""
    until(lambda: program.seen() == pixels)


@pytest.mark.slow
def test_32_by_8_at_10_bits_runs_at_450_hz_or_more():
    with Program(ON_SPI_PINS, ROWS, width=32) as program:
        program.run("""
            sign(bits=10, gamma=1)
            for x in range(32):
                matrix[x, 2] = 8 * x + 7
            matrix.show()
            matrix.start("pio")
        """)
        starts = []
        program.panel.row_wires[3].watch(lambda on: on and starts.append(program.chain.clock.ns))
        shares = program.shares(0.04)
        assert 450 < 15e9 / (starts[-1] - starts[-16]) < 550
        assert shares[0][0] == pytest.approx(0.1, abs=0.01)
        assert [share / shares[2][31] for share in shares[2]] == pytest.approx(
            [(8 * x + 7) / 255 for x in range(32)], abs=0.002
        )
        assert [x for x in range(32) if shares[5][x]] == [5]
        assert not program.chain.violations


@pytest.mark.slow
@on_both_wirings
def test_stop_gives_the_pins_back_and_start_takes_them_again(wiring):
    with Program(wiring, ROWS) as program:
        program.run("sign(); matrix.refresh(); matrix.stop()")
        files = program.ask("os.listdir('/proc/self/fd')")
        for engine in ("pio", "thread", "pio", "process"):
            program.run(f"matrix.start({engine!r})")
            assert (program.ask("matrix.engine"), program.seen()) == (engine, DIAGONAL)
        program.run("matrix.start('pio'); matrix.stop()")
        assert program.dark()
        assert program.ask("os.listdir('/proc/self/fd')") == files
        assert program.wires_held(program.helper()) == []
        assert not program.chain.violations


def test_pictures_and_brightness_reach_it(program):
    program.run("matrix.fill(0); matrix[9, 1] = 1; matrix.show()")
    until_seen(program, [(9, 1)])
    full = program.shares(0.02)[1][9]
    program.run("leds.brightness = 0.25")
    until(lambda: program.shares(0.02)[1][9] == pytest.approx(full / 4, rel=0.05))


@pytest.mark.slow
def test_detect_pauses_and_resumes():
    with Program(ON_PLAIN_PINS, ROWS) as program:
        program.run("sign(); matrix.start('pio'); pi.panel.break_led(15, 0, 'open')")
        assert program.ask("matrix.detect(), matrix.engine") == ([(15, 0)], "pio")
        assert program.seen() == DIAGONAL


@pytest.mark.slow
def test_a_pause_in_the_feed_is_dark(program):
    helper = program.helper()
    assert program.seen() == DIAGONAL
    os.kill(helper, SIGSTOP)
    until(lambda: state(helper) == "T")
    assert program.dark()
    os.kill(helper, SIGCONT)
    assert program.seen() == DIAGONAL


@pytest.mark.slow
@pytest.mark.parametrize("number", [SIGTERM, SIGKILL])
def test_the_programs_death_leaves_the_pins_at_rest(program, number):
    helper = program.helper()
    assert program.seen() == DIAGONAL
    os.kill(program.pid, number)
    assert program.status() == -number
    until(lambda: not state(helper))
    assert program.dark()
    assert not any(wire.level for wire in program.panel.row_wires)


@pytest.mark.slow
def test_the_helpers_death_ends_dark_and_reaches_the_next_show(program):
    assert program.seen() == DIAGONAL
    os.kill(program.helper(), SIGKILL)
    until(lambda: program.ask("threading.active_count()") == 1)
    assert program.dark()
    assert not any(wire.level for wire in program.panel.row_wires)
    assert program.ask("matrix.show()").startswith("ChildProcessError")
    program.run("matrix.start('pio')")
    assert program.seen() == DIAGONAL


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("os.open = refuse(os.open, '/dev/pio0', 2)", "update the kernel"),
        ("os.open = refuse(os.open, '/dev/pio0', 13)", 'GROUP="gpio"'),
    ],
)
def test_a_missing_or_forbidden_device_gives_the_remedy_and_changes_nothing(fault, words):
    with Program(ON_SPI_PINS, ROWS) as program:
        program.run("""
            def refuse(real, path, number):
                def call(first, *rest, **named):
                    if first == path:
                        raise OSError(number, os.strerror(number))
                    return real(first, *rest, **named)

                return call

            sign()
            matrix.start()
        """)
        program.run(fault)
        error = program.ask("matrix.start('pio')")
        assert error.startswith("UnsupportedError") and words in error and "\n" not in error
        assert (program.ask("matrix.engine"), program.seen()) == ("process", DIAGONAL)


@pytest.mark.slow
def test_a_busy_pio_gives_the_remedy_and_leaves_the_pins_usable():
    with Program(ON_SPI_PINS, ROWS) as program:
        program.run("""
            import fcntl

            def busy(file, request, *rest, real=fcntl.ioctl):
                if request >> 8 & 255 == 102:
                    raise OSError(16, os.strerror(16))
                return real(file, request, *rest)

            sign()
            fcntl.ioctl = busy
        """)
        assert "no free state machine" in program.ask("matrix.start('pio')")
        program.run("matrix.start()")
        assert program.seen() == DIAGONAL


@pytest.mark.slow
def test_the_callers_bus_is_refused():
    with Program(WITH_SPI) as program:
        program.run("sign()")
        assert "without spi=" in program.ask("matrix.start('pio')")


@pytest.mark.slow
def test_with_oe_grounded_a_pause_and_the_programs_death_are_dark():
    with Program({"clk": 11, "sdi": 10, "le": 5}, ROWS[:3], kind="decoder") as program:
        program.run("sign(); matrix.start('pio')")
        helper = program.helper()
        assert program.seen() == DIAGONAL
        os.kill(helper, SIGSTOP)
        until(lambda: state(helper) == "T")
        assert program.dark()
        os.kill(program.pid, SIGKILL)
        os.kill(helper, SIGCONT)
        until(lambda: not state(helper))
        assert program.dark()


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["process", "thread", "pio"])
def test_steady_channels_follow_writes_and_go_dark_with_the_program(engine):
    def steady_ones_are(channels):
        program.catch_up()
        program.chain.reset_meter()
        program.play(0.03)
        return [channel for channel in range(8, 16) if program.chain.lit_ns()[channel]] == channels

    with Program(ON_SPI_PINS, ROWS) as program:
        program.run(f"""
            leds = STP16(**pi.pins(), part="STP16DPS05")
            matrix = Matrix(leds, 8, 8, rows=RowPins(pi.row_pins()), steady=range(8, 16))
            leds[9] = True
            matrix.start({engine!r})
        """)
        until(lambda: steady_ones_are([9]))
        program.run("leds[9] = False; leds[15] = True")
        until(lambda: steady_ones_are([15]))
        helper = program.helper()
        os.kill(program.pid, SIGKILL)
        until(lambda: not state(helper))
        assert (program.dark(), program.chain.lit()) == (True, [])
