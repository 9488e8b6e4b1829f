"""The driver, detection and the matrix on real MicroPython, against the simulator."""

import ast
from functools import partial

import pytest

from rigs import small_ints
from rigs.inside import PACKAGE, PLATFORMS, board_files
from rigs.micropython import NO_UNIX_PORT, MicroPythonError, compile_mpy, run_unix, run_wasm

pytestmark = pytest.mark.sampled(1)

BOARD_FILES = sorted({name for each in PLATFORMS for name in board_files(each, sim=True)})

START = """
from stp16 import STP16
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

def needs_long_integers():
    raise NotImplementedError

def connect(chips, **options):
    global board, chain
    chain = Chain(chips, power_up="ones", **options)
    if WAY == "circuitpython":
        board = CircuitPythonBoard(chain)
        board.time.monotonic_ns = needs_long_integers
    else:
        board = MicroPythonBoard(chain, "esp32" if WAY == "esp32 spi" else "rp2")
    pins = board.pins()
    if WAY.endswith("spi"):
        pins["spi"] = board.machine.SPI(1, sck=pins["clk"], mosi=pins.pop("sdi"))
    return STP16(chips=chips, part="STP16DPS05", **pins)

def lit():
    chain.sleep(0.005)
    return chain.lit()

def see(*values):
    print(repr(values))
"""
WATCHED = "wasm without long integers"
UNIX = "unix from mpy"
on_each_way = pytest.mark.parametrize(
    ("run", "way"),
    [
        ("wasm", "pins"),
        ("wasm", "rp2 spi"),
        (WATCHED, "esp32 spi"),
        (WATCHED, "circuitpython"),
        (UNIX, "pins"),
        (UNIX, "rp2 spi"),
    ],
    indirect=["run"],
)


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mpy")
    for name in BOARD_FILES:
        compile_mpy(PACKAGE / name, (folder / "stp16" / name).with_suffix(".mpy"), "-march=x64")
    return folder


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small_ints")
    small_ints.write_copy(folder)
    return folder


@pytest.fixture
def run(request):
    """Runs a program after START, and returns the arguments of each of its calls of see()."""
    if request.param == "wasm":
        interpreter = run_wasm
    elif request.param == WATCHED:
        interpreter = partial(run_wasm, folder=request.getfixturevalue("watched"))
    elif NO_UNIX_PORT:
        pytest.skip(NO_UNIX_PORT)
    else:
        interpreter = partial(run_unix, folder=request.getfixturevalue("compiled"))

    def run(way, code):
        output = interpreter(f"WAY = {way!r}" + START + code + "\nsee(chain.violations)")
        assert "long integer" not in output
        *seen, (violations,) = map(ast.literal_eval, output.splitlines())
        assert violations == []
        return seen

    return run


def test_the_rig_is_32_bit_and_reports_errors():
    assert run_wasm("print(sys.maxsize)") == f"{2**31 - 1}\n"
    with pytest.raises(MicroPythonError, match="ZeroDivisionError"):
        run_wasm("1 // 0")


def test_a_long_integer_is_noticed_even_in_passing(watched):
    code = small_ints.watched("n = 1 << 29\nn = n * 2 // 4\nn *= 4", "sample")
    assert run_wasm(code, watched).splitlines() == [
        f"long integer {2**30} at sample:2",
        f"long integer {2**30} at sample:3",
    ]


def test_mpy_cross_compiles_all_board_code(compiled):
    assert len(list(compiled.rglob("*.mpy"))) == len(BOARD_FILES) > 30


def test_no_constant_needs_a_long_integer():
    """Such a board could not even import the file."""
    for name in BOARD_FILES:
        if not name.startswith("sim/"):
            for node in ast.walk(ast.parse((PACKAGE / name).read_bytes())):
                if isinstance(node, ast.Constant) and type(node.value) is int:
                    assert node.value < 2**30, f"{name}:{node.lineno}"


@on_each_way
def test_frames_and_dimming_between_a_dark_start_and_end(run, way):
    start, alone, words, shares, off, end = run(
        way,
        """
with connect(3) as leds:
    see(lit(), sum(chain.lit_ns()))
    alone = []
    for channel in range(48):
        leds[channel] = True
        alone += lit()
        leds[channel] = False
    see(*alone)
    leds.write([0x8001, 0, 0xC000])
    leds[16:18] = [True, True]
    see(*lit())
    shares = []
    for leds.brightness in (0.25, 0.9, 1):
        lit()
        shares.append(chain.shares(0.02)[47])
    see(*shares)
    leds.brightness = 0
    see(*chain.shares(0.01))
    leds.brightness = 0.5
see(*chain.shares(0.01))
""",
    )
    assert start == ([], 0)
    assert alone == tuple(range(48))
    assert words == (0, 15, 16, 17, 46, 47)
    assert shares == pytest.approx((0.25, 0.9, 1), abs=0.005)
    assert off == end == (0,) * 48


@on_each_way
def test_detection(run, way):
    after, before = run(
        way,
        """
for first_bit in ("after", "before"):
    leds = connect(3, first_bit=first_bit)
    leds[5] = True
    leds.brightness = 0.5
    healthy = leds.detect()
    for channel, fault in ((0, "open"), (31, "short"), (47, "open")):
        chain.break_led(channel, fault)
    found = leds.detect()
    lit()
    see(leds.count_chips(), healthy, found, round(100 * chain.shares(0.02)[5]), chain.violations)
""",
    )
    assert after == before == (3, [], [0, 31, 47], 50, [])


@on_each_way
def test_a_direct_matrix(run, way):
    shown, faulty = run(
        way,
        """
from stp16.matrix import Matrix

matrix = Matrix(connect(4), 8, 8)
panel = Panel(chain, 8, 8)
matrix.text("F", 1, 0)
matrix.show()
lit()
see(panel.lit(), [(x, y) for x in range(8) for y in range(8) if matrix[x, y]])
panel.break_led(7, 6)
see(*matrix.detect())
""",
    )
    assert shown[0] == shown[1] != []
    assert faulty == ((7, 6),)


@pytest.mark.parametrize(
    ("run", "way", "engine", "bits"),
    [
        ("wasm", "pins", None, 1),
        ("wasm", "rp2 spi", None, 4),
        ("wasm", "esp32 spi", "timer", 1),
        (WATCHED, "circuitpython", None, 4),
        (WATCHED, "pins", "timer", 3),
        (UNIX, "pins", None, 4),
        (UNIX, "pins", "timer", 1),
        (UNIX, "rp2 spi", None, 1),
        (UNIX, "rp2 spi", "timer", 3),
    ],
    indirect=["run"],
)
def test_a_multiplexed_matrix(run, way, engine, bits):
    (name, shares), faulty, end = run(
        way,
        f"""
from stp16.matrix import Matrix
from stp16.rows import RowPins

leds = connect(1)
panel = Panel(chain, 16, 4, "pins", switch_us=3)
with Matrix(leds, 16, 4, rows=RowPins(panel.row_pins(board)), bits={bits}, gamma=1) as matrix:
    matrix[0, 0] = matrix[15, 3] = 255
    matrix[9, 1] = 110
    matrix.show()
    if {engine!r}:
        matrix.start()
    matrix.refresh()
    chain.sleep(0.02)
    panel.reset_meter()
    for _ in range(10):
        chain.sleep(0.012) if matrix.engine else matrix.refresh()
    see(matrix.engine, panel.lit_ns())
    panel.break_led(14, 2)
    see(*matrix.detect())
see(*panel.shares(0.02))
""",
    )
    lit = {(x, y): ns for y, row in enumerate(shares) for x, ns in enumerate(row) if ns}
    grey = 1 if bits == 1 else 110 / 255
    ratios = {place: ns / lit[0, 0] for place, ns in lit.items()}
    assert name == engine
    assert ratios == pytest.approx({(0, 0): 1, (15, 3): 1, (9, 1): grey}, abs=0.1)
    assert faulty == ((14, 2),)
    assert end == ([0] * 16,) * 4


def test_packing_sixteen_bits_needs_no_long_integer(watched):
    code = """
        from rigs.inside import Shades
        from rigs.inside import plain
        Packer = plain.Packer

        packing = Shades(16, 2.2)
        packing.rows, packing.size, packing.sources = 1, 1, [0] * 8
        target = bytearray(16)
        Packer(packing).pack(b"\\xff", target, 0, 1)
        print(target.hex())
    """
    assert run_wasm(code, watched) == "ff" * 16 + "\n"


@pytest.mark.skipif(bool(NO_UNIX_PORT), reason=NO_UNIX_PORT)
def test_the_viper_packer_gives_the_plain_ones_bytes():
    output = run_unix("""
        import random
        from array import array
        from rigs.inside import ColorShades
        from rigs.inside import Shades
        from rigs.inside import viper, viper_mono
        from rigs.inside import mono, plain

        random.seed(1)
        picture = bytearray(range(256)) + b"\\0"
        rows, size, start, stride = 5, 8, 3, 11
        colors = [ColorShades(1, 2.2, (1, 0, 1), 85), ColorShades(9, 2.2, (0.3, 1, 0.6), 85)]
        for packing in [Shades(bits, 2.2) for bits in range(1, 17)] + colors:
            cells = 256 * (1 if packing.weights else 8)
            sources = array("I", (random.randrange(cells) for _ in range(rows * size * 8)))
            for at in range(0, 160):  # bytes that stay together, in any order and with holes
                sources[at] = random.choice((cells, 5 * (at & ~7) % cells + random.randrange(8)))
            packing.rows, packing.size, packing.sources, packing.dark = rows, size, sources, cells
            for module in (plain, viper) if packing.weights else (mono, viper_mono):
                target = bytearray(b"\\xa5" * (start + rows * packing.bits * stride))
                module.Packer(packing).pack(picture, target, start, stride)
                print(target.hex())
    """).split()
    assert len(set(output)) == 18
    assert output[0::2] == output[1::2]


@on_each_way
def test_a_bool_is_a_pixel_value_and_a_brightness(run, way):
    code = """
from stp16.matrix import Matrix

leds = connect(1)
matrix = Matrix(leds, 2, 2)
matrix.fill(True)
matrix[1, 0] = False
matrix.show()
leds.brightness = False
see(lit())
leds.brightness = True
grey = Matrix(leds, 2, 1, bits=4)
grey[1, 0] = True
see(lit(), list(grey.buffer))
"""
    assert run(way, code) == [([],), ([0, 2, 3], [0, 255])]
