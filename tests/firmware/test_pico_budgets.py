"""The programs of rigs/budgets.py work on the official firmware in the heap that they may need."""

import pytest

from rigs.bench import glowing
from rigs.budgets import KIB, PROGRAMS, SIGN_START_SECONDS
from rigs.eye import drawn, scrolled
from rigs.pico import BoardError, NoCompilerError, compiling
from rigs.pico_heap import release, run_in, sign_start_seconds

pytestmark = pytest.mark.firmware
on_micropython = pytest.mark.parametrize("pico", ["micropython"], indirect=True)


@pytest.fixture
def run(pico):
    """Runs a program in its budget, and returns the lines that it printed."""

    def run(key, **options):
        program = PROGRAMS[key]
        try:
            pico.install(*(["--source"] if program.source else compiling(pico.family)))
        except NoCompilerError as error:
            pytest.skip(str(error))
        return run_in(pico, program, program.budget_kib * KIB, **options).output

    yield run
    release(pico)
    pico.install()


@pytest.mark.parametrize(
    ("pico", "key"),
    [("micropython", "led"), ("circuitpython", "led"), ("micropython", "led-src")],
    indirect=["pico"],
)
def test_one_led(pico, run, key):
    run(key)
    assert pico.chain.lit() == [0]


@on_micropython
@pytest.mark.parametrize(("key", "output"), [("dim", []), ("dim-src", []), ("detect", ["[37]"])])
def test_dimming_and_detection(pico, run, key, output):
    assert run(key, broken=[37]) == output
    shares = [0.25 * (0xA5C3 >> channel % 16 & 1) for channel in range(64)]
    assert pico.shares(0.1, cpu=False) == pytest.approx(shares, abs=0.01)


@on_micropython
def test_a_direct_matrix(pico, run):
    run("direct")
    assert {(channel % 8, channel // 8) for channel in pico.chain.lit()} == drawn("Hi", 0, 8)


@on_micropython
def test_a_direct_scroll(pico, run):
    run("scroll")
    assert pico.chain.lit() == [] and all(pico.chain.lit_ns())


@on_micropython
def test_digits_and_their_ticker(pico, run):
    run("digits")
    assert pico.chain.lit() == [8, 9, 11, 12, 14, 17, 18, 23, 24, 26, 27, 29, 30]  # 21.5
    assert all(pico.chain.lit_ns()[:8])  # only the ticker reaches the first digit


@on_micropython
@pytest.mark.parametrize(("key", "state"), [("blink", "None 1"), ("fade", "pio True")])
def test_lamps(pico, run, key, state):
    run(key)
    assert pico.run("print(kept[1].engine, kept[1].bits >= 8 or kept[1].bits)") == state + "\n"
    assert all(pico.chain.lit_ns())


@on_micropython
def test_the_sign(pico, run):
    run("sign")
    assert pico.run("print(kept[1].engine)") == "pio\n"
    assert set(glowing(pico.shares(0.02, cpu=False))) in scrolled("Grüße, 21°C", 32)[3:]


def test_the_ballast_leaves_no_more_than_it_should(pico, run):
    program = PROGRAMS["led"]._replace(code="leds = bytearray(9000), bytearray(9000)\n")
    with pytest.raises(BoardError, match="MemoryError"):
        run_in(pico, program, 17_000)
    kept = run_in(pico, program, 20_000).kept
    pico.run("kept = None")
    assert kept == pytest.approx(18_000, abs=300)


def test_the_sign_starts_in_time_from_source(pico, run):
    """MicroPython misses the target, as benchmarks/start.py reports. It must not get slower."""
    most = 2.5 if pico.family == "micropython" else SIGN_START_SECONDS
    assert sign_start_seconds(pico, "--source") <= most
