"""find_wiring() with a simulated person. solve() runs the printed source, and checks each pixel."""

import re
from random import Random

import pytest

from rigs import wirings
from rigs.bench import glowing
from rigs.boards import ROOT
from rigs.micropython import NO_UNIX_PORT, run_unix
from rigs.person import Person, Unknown, as_segment, made_by
from rigs.pi import NOT_LINUX, PLAIN, Pi
from stp16 import (
    STP16,
    Alphanumeric,
    ColorMatrix,
    Matrix,
    RowCodes,
    RowPins,
    Segments,
    UnsupportedError,
    WiringError,
)
from stp16.selftest import find_wiring
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

pytestmark = pytest.mark.sampled(2)

COLUMNS, ROWS = [3, 0, 6, 1, 7, 4, 2, 5], [2, 0, 3, 1]


def bare(x, y):
    return ROWS[y], COLUMNS[x]


def in_lines(x, y):
    return 0, 8 * y + x


def call_in(source):
    return re.sub(r"\s+", " ", source.partition("display = ")[2]).replace("( ", "(").strip()


def few_and_many(count):
    return [0, *(slow(seed) for seed in range(1, count))]


def slow(value):
    return pytest.param(value, marks=pytest.mark.slow)


# Each kind: its generator, its rows, and the most questions that it may take.
KINDS = {
    "direct snake": (lambda random: wirings.plain(random, (32, 16), False), None, 40),
    "direct 5x7": (lambda random: wirings.plain(random, (5, 7), False), None, 20),
    "direct tiles": (lambda random: wirings.tiled(random, (32, 16), False), None, 40),
    "odd tiles": (lambda random: wirings.tiled(random, (15, 10), False, (5, 5)), None, 40),
    "snake": (lambda random: wirings.plain(random, (32, 16)), "decoder", 40),
    "tiles": (lambda random: wirings.tiled(random, (32, 16)), "pins", 40),
    "blocks": (lambda random: wirings.in_blocks(random, (32, 16)), "decoder", 40),
    "bare": (lambda random: wirings.bare(random, (8, 8)), "active low", 20),
    "bare on channels": (lambda random: wirings.bare(random, (5, 7)), "channels", 20),
    "bare on a decoder": (lambda random: wirings.bare(random, (8, 8)), "decoder", 20),
    "two swapped": (lambda random: wirings.two_swapped(random, (32, 4)), "pins", 40),
}
QUICK = ("direct 5x7", "odd tiles", "tiles", "bare")


@pytest.mark.parametrize("seed", few_and_many(12))
@pytest.mark.parametrize("kind", [kind if kind in QUICK else slow(kind) for kind in KINDS])
def test_a_regular_panel_takes_few_questions_and_no_table(kind, seed):
    generate, rows, most = KINDS[kind]
    unknown = Unknown(*generate(Random(seed)), rows)
    source = unknown.solve(unknown.matrix())
    assert unknown.person.questions <= most
    assert "table" not in source and len(source) < 400


@pytest.mark.parametrize("seed", few_and_many(12))
@pytest.mark.parametrize("rows", [None, "pins", "decoder", "channels"])
def test_four_scrambled_digits_take_twenty_questions(rows, seed):
    unknown = Unknown(*wirings.digits(Random(seed), 4, bool(rows)), rows)
    source = unknown.solve(unknown.digits())
    assert unknown.person.questions <= 20
    assert ("channels=" in source) <= (rows is None)


@pytest.mark.parametrize("seed", few_and_many(30))
@pytest.mark.parametrize("kind", [slow("direct tiles"), slow("blocks"), "bare"])
def test_two_slips_and_a_dead_led_change_nothing(kind, seed):
    generate, rows, most = KINDS[kind]
    random = Random(seed)
    unknown = Unknown(*generate(random), rows)
    unknown.kill(random.choice(unknown.places))
    first, second = random.sample(range(1, 20), 2)
    slips = {first: lambda answer: "1" + answer, second: "2 3"}
    source = unknown.solve(unknown.matrix(), slips=slips)
    assert unknown.person.questions <= most + 10 and "table" not in source


@pytest.mark.parametrize(
    ("size", "place", "rows", "arguments"),
    [
        ((8, 4), in_lines, None, "8, 4"),
        ((8, 4), lambda x, y: (0, 8 * y + 7 - x), None, "8, 4, flip_x=True"),
        ((8, 4), lambda x, y: (0, 31 - 8 * y - x), None, "8, 4, rotation=180"),
        ((8, 4), lambda x, y: (0, 8 * y + (7 - x if y % 2 else x)), None, "8, 4, serpentine=True"),
        ((4, 8), lambda x, y: (x, 7 - y), "pins", "8, 4, rows=rows, rotation=90"),
        ((3, 2), lambda x, y: (0, (4, 0, 2, 5, 3, 1)[3 * y + x]), None,
         "3, 2, channels=[4, 0, 2, 5, 3, 1]"),
        ((8, 4), lambda x, y: (y, COLUMNS[x]), "decoder", f"8, 4, rows=rows, channels={COLUMNS}"),
        ((8, 4), lambda x, y: (y, x + 5), "pins", "8, 4, rows=rows, channels=range(5, 13)"),
        ((8, 4), lambda x, y: (ROWS[y], x), "decoder", f"8, 4, rows=RowCodes(pins, {ROWS})"),
        ((8, 4), lambda x, y: (ROWS[y], x), "channels", "8, 4, rows=RowChannels([10, 8, 11, 9])"),
        ((8, 4), lambda x, y: (ROWS[y], x), "active low",
         f"8, 4, rows=RowPins([pins[n] for n in {ROWS}], active_high=False), "),
    ],
)  # fmt: skip
def test_our_own_arguments_are_used_where_they_suffice(capsys, size, place, rows, arguments):
    unknown = Unknown(size, place, rows)
    source = unknown.solve(unknown.matrix())
    assert call_in(source) == f"Matrix(leds, {arguments})"
    assert source in capsys.readouterr().out


def test_the_manuals_panel_gets_the_manuals_function():
    page = (ROOT / "docs/recipes.md").read_text("utf-8")
    function = re.search(r"def one_in_four(.*\n.*\n)", page)
    names = {}
    exec(function[0], names)
    unknown = Unknown((32, 16), names["one_in_four"], "decoder")
    first = []
    source = unknown.solve(
        unknown.matrix(), slips={1: lambda answer: first.append(answer) or answer}
    )
    assert function[1] in source and f"1. x y? {first[0]}\n" in page
    assert f"about {unknown.person.questions} questions" in page


def test_digits_get_an_order():
    unknown = Unknown((8, 4), lambda x, y: (y, COLUMNS[x]), "pins")
    assert call_in(unknown.solve(unknown.digits())) == (
        'Segments(leds, 4, rows=rows, order="bdgaf.ce")'
    )


@pytest.mark.parametrize("rows", [None, "pins"])
def test_digits_without_points(rows):
    def place(x, y):
        return None if x == 7 else (y, COLUMNS[x]) if rows else (0, 8 * y + COLUMNS[x])

    unknown = Unknown((8, 4), place, rows)
    assert 'order="bdgafce"' in unknown.solve(unknown.digits())
    assert unknown.person.questions <= 20


def test_digits_that_are_each_wired_in_their_own_way():
    unknown = Unknown(*wirings.anyhow(Random(0), (8, 3)))
    unknown.kill((2, 1))
    unknown.leds.auto_write = False
    unknown.solve(unknown.digits())


def test_the_half_digit_of_a_meter():
    unknown = Unknown(
        (8, 4),
        lambda x, y: (0, 8 * y + x - 6) if y else (0, x - 1) if x in (1, 2) else None,
        channels=32,
    )
    assert "channels=[None, 0, 1, None, None" in unknown.solve(unknown.digits())


def test_digits_that_no_segments_can_describe():
    unknown = Unknown((8, 2), lambda x, y: (y, 7 - x if y else x), "pins")
    with pytest.raises(UnsupportedError, match="as a Matrix"):
        unknown.solve(unknown.digits())


def test_what_else_the_display_was_given_is_kept():
    unknown = Unknown((8, 4), bare, "pins")
    unknown.rows = RowPins(unknown.pins, settle_us=9)
    source = unknown.solve(unknown.digits(colon=12, steady=[14, 15]))
    assert "settle_us=9" in source and "colon=[12]" in source and "steady=[14, 15]" in source

    unknown = Unknown((8, 4), bare, "pins")
    unknown.rows = RowCodes(unknown.pins, [1, 2, 4, 8], off=0)
    assert "off=0" in unknown.solve(unknown.matrix())


def test_other_leds_on_the_chain_stay_lit():
    unknown = Unknown((4, 3), lambda x, y: (0, 3 * x + y))
    unknown.leds[15] = True
    unknown.solve(unknown.matrix())
    assert 15 in unknown.chain.lit()


@pytest.mark.slow
@pytest.mark.parametrize("rows", [None, "pins"])
def test_without_a_pattern_it_offers_to_ask_about_every_led(capsys, rows):
    size, place = wirings.anyhow(Random(1), (8, 5), 2 if rows else 1)
    unknown = Unknown(size, place, rows)
    unknown.kill((3, 3))
    source = unknown.solve(unknown.matrix(), slips={3: "30 2", 30: "0 0"})
    assert ("table" in source) == bool(rows)
    assert re.search(r"No pattern.*\n.*every LED, which takes \d+ more", capsys.readouterr().out)

    unknown = Unknown(size, place, rows)
    assert Person(unknown.look, slips={30: "Quit"}).find_wiring(unknown.matrix()) is None
    assert not unknown.look()


def test_a_guess_that_fails_its_check_is_dropped():
    """The first LED that is asked about after the guess trades places with another."""
    unknown, asked = Unknown((8, 8), in_lines), []
    Person(lambda: asked.extend(unknown.look()) or asked[-1:]).find_wiring(unknown.matrix())
    other = min(set(unknown.places) - set(asked))
    traded = {asked[-1]: other, other: asked[-1]}
    unknown = Unknown((8, 8), lambda *place: in_lines(*traded.get(place, place)))
    unknown.solve(unknown.matrix())


@pytest.mark.parametrize(
    "dead", [[(0, 0)], [(0, 0), (0, 1)], [(7, 3), (0, 3)], [(4, y) for y in range(4)]], ids=str
)
@pytest.mark.parametrize("rows", [None, "pins"])
def test_dead_leds_keep_their_places(rows, dead):
    unknown = Unknown((8, 4), bare if rows else in_lines, rows)
    unknown.kill(*dead)
    assert "table" not in unknown.solve(unknown.matrix())


def test_a_salvaged_panel_with_many_dead_leds():
    unknown = Unknown((16, 16), lambda x, y: (0, 16 * x + y))
    unknown.kill(*Random(0).sample(unknown.places, 50))
    unknown.solve(unknown.matrix())
    assert unknown.person.questions <= 45


@pytest.mark.slow
@pytest.mark.parametrize("rows", [None, "pins"])
def test_a_few_unused_channels_do_not_stretch_the_panel(rows):
    size = (62, 2) if rows else (4, 15)
    unknown = Unknown(size, lambda x, y: (y, x) if rows else (0, 4 * y + x), rows, channels=64)
    unknown.solve(unknown.matrix())
    assert unknown.person.questions < 80


@pytest.mark.slow
def test_unused_channels_are_left_out(capsys):
    """Each of two modules takes five of a chip's outputs."""
    unknown = Unknown((10, 4), lambda x, y: (y, 16 * (x // 5) + x % 5), "pins", channels=32)
    assert "channels=[0, 1, 2, 3, 4, 16, 17, 18, 19, 20]" in unknown.solve(unknown.matrix())
    assert "Dead or unused" in capsys.readouterr().out

    unknown = Unknown((8, 6), in_lines, channels=80)
    assert call_in(unknown.solve(unknown.matrix())) == "Matrix(leds, 8, 6)"


@pytest.mark.parametrize("form", ["{},{}", " ({}, {}) ", "[{} ; {}]\r", "{}\t{}.", "'0{}  {}'"])
def test_answers_as_people_type_them(form):
    unknown = Unknown((8, 4), in_lines)
    unknown.kill((0, 0))
    slips = {n: lambda answer: form.format(*answer.split()) for n in range(2, 99)} | {1: " None. "}
    unknown.solve(unknown.matrix(), slips=slips)
    assert unknown.person.questions == 20


@pytest.mark.parametrize("form", ["{}{}", "({}, '{}')", " {} : {} "])
@pytest.mark.parametrize("point", [".", "DP"])
def test_segments_as_people_type_them(form, point):
    unknown = Unknown((8, 4), in_lines)
    typed = lambda answer: form.format(*answer.upper().replace(".", point).split())  # noqa: E731
    unknown.solve(unknown.digits(), slips=dict.fromkeys(range(99), typed))
    assert unknown.person.questions == 18


NONSENSE = ["?", "3", "1 2 3", "-1 2", "1.5 2", "a", "9" * 5000 + " 1", "² 1", "4 a", "0 h", "0 ab"]


@pytest.mark.parametrize("kind", ["matrix", "digits"])
def test_nonsense_is_asked_again(capsys, kind):
    unknown = Unknown((8, 4), in_lines)
    unknown.solve(getattr(unknown, kind)(), slips=dict(enumerate(["", *NONSENSE], 3)))
    assert capsys.readouterr().out.count("I did not understand") == len(NONSENSE)


def test_counting_from_one_is_pointed_out(capsys):
    unknown = Unknown((8, 4), in_lines)
    person = Person(unknown.look, lambda x, y: f"{x + 1} {y + 1}", {25: "q"})
    assert person.find_wiring(unknown.matrix()) is None
    assert "If you counted from 1" in capsys.readouterr().out


def test_many_gets_advice(capsys):
    unknown = Unknown((8, 4), bare, "pins")
    unknown.solve(unknown.matrix(), slips={2: "MANY"})
    assert "solder bridge" in capsys.readouterr().out

    unknown = Unknown((8, 4), bare, "active low")
    unknown.rows = RowPins(unknown.pins)
    with pytest.raises(WiringError, match="active_high"):
        unknown.solve(unknown.matrix())
    assert not unknown.look()


def test_a_panel_that_stays_dark():
    unknown = Unknown((8, 4), in_lines, led_supply=0)
    with pytest.raises(WiringError, match="run selftest"):
        unknown.solve(unknown.matrix())
    assert unknown.person.questions == 12


def test_two_leds_in_one_place_give_no_map():
    unknown = Unknown((8, 4), in_lines)
    with pytest.raises(WiringError, match="the same place"):
        Person(unknown.look, lambda x, y: f"{x // 2} {y}").find_wiring(unknown.matrix())


@pytest.mark.parametrize("error", [KeyboardInterrupt, EOFError])
@pytest.mark.parametrize("kind", ["matrix", "digits"])
@pytest.mark.parametrize("rows", [None, "decoder"])
def test_ctrl_c_ends_dark(rows, kind, error):
    unknown = Unknown((8, 4), bare if rows else in_lines, rows)
    display = getattr(unknown, kind)()
    with pytest.raises(error):
        unknown.solve(display, slips={3: error})
    assert not unknown.look()
    display.start()
    assert not unknown.look()


@pytest.mark.parametrize("platform", [slow("rp2"), "esp32", slow("esp8266")])
def test_the_led_stays_lit_at_its_usual_duty(platform):
    unknown = Unknown((8, 4), bare, "pins", board=lambda chain: MicroPythonBoard(chain, platform))
    unknown.leds.brightness = 0.5
    shares = []

    def wait(answer):
        unknown.chain.sleep(0.1)
        shares.append(max(map(max, unknown.panel.shares(0.1))))
        return answer

    unknown.solve(unknown.matrix(), slips={2: wait})
    assert 0.25 / 4 < shares[0] < 0.52 / 4


@pytest.mark.slow
def test_without_an_engine_it_shows_the_led_and_then_asks(capsys):
    unknown = Unknown((3, 2), lambda x, y: (1 - y, x), "pins", board=CircuitPythonBoard)
    glimpses = []

    def look():
        lit_ns = unknown.panel.lit_ns()
        glimpses.append((glowing(lit_ns), max(map(max, lit_ns)) / 1e9))
        assert not glowing(unknown.panel.shares(0.01))
        return glimpses[-1][0]

    display = unknown.matrix()
    source = Person(look, slips={1: ""}).find_wiring(display)
    assert glimpses[0][0] == glimpses[1][0] != glimpses[2][0]
    assert all(0.5 < seconds < 1.1 for _, seconds in glimpses)
    assert "see it again" in capsys.readouterr().out
    unknown.check(made_by(source, unknown.leds, unknown.rows), source)  # beside the plain one


@pytest.mark.skipif(bool(NOT_LINUX), reason=str(NOT_LINUX))
def test_on_a_pi():
    chain = Chain()
    panel = Panel(chain, 8, 2, "pins", pixel_map=lambda x, y: (1 - y, COLUMNS[x]))
    with Pi(5, chain, PLAIN, panel) as pi, STP16(**pi.pins()) as leds:

        def look():
            return glowing(pi.shares(0.017))

        pins = pi.row_pins()
        source = Person(look, as_segment).find_wiring(Segments(leds, 2, rows=RowPins(pins)))
        assert not look()
        display = made_by(source, leds, pins=pins)
        display.print("1.7")
        display.start()
        assert look() == [(0, 1), (1, 0), (1, 1), (2, 0), (2, 1), (7, 0)]


def test_it_refuses_what_it_cannot_ask_about():
    leds = STP16(**Chain(4).pins(), chips=4)
    closed = Matrix(leds, 2, 2)
    closed.deinit()
    for subject, error, words in [
        (leds, TypeError, "plain Matrix or Segments"),
        (Alphanumeric(leds, 1), TypeError, "Matrix or Segments"),
        (ColorMatrix(leds, 2, 2), ValueError, "one colour"),
        (Matrix(leds, 2, 1, pixel_map=lambda x, y: (0, x)), ValueError, "no pixel_map"),
        (closed, ValueError, "deinitialised"),
    ]:
        with pytest.raises(error, match=words):
            find_wiring(subject)
    leds.brightness = 0
    with pytest.raises(ValueError, match="brightness is 0"):
        find_wiring(Matrix(leds, 2, 2))


@pytest.mark.skipif(bool(NO_UNIX_PORT), reason=NO_UNIX_PORT)
@pytest.mark.parametrize("display", ["Matrix(leds, 64, 1)", slow("Segments(leds, 8)")])
def test_the_same_words_on_micropython(capsys, monkeypatch, display):
    program = f"""if True:
        import builtins
        from stp16 import STP16, Matrix, Segments
        from stp16.selftest import find_wiring
        from stp16.sim import Chain, Panel
        chain = Chain(4)
        place = lambda x, y: (0, 16 * (y // 2) + 2 * {COLUMNS}[x] + (y + x) % 2)
        panel = Panel(chain, 8, 8, pixel_map=place)
        slips = ["7 7", "(?)"]
        def answer(prompt):
            chain.sleep(1e-5)
            x, y = panel.lit()[0]
            text = "%d, %d" % (x, y) if "x y" in prompt else "%d%s" % (y, "ABCDEFG."[x])
            print(prompt, text)
            return slips.pop() if slips else text
        builtins.input = answer
        leds = STP16(chips=4, **chain.pins())
        find_wiring({display})
    """
    monkeypatch.setattr("builtins.input", input)  # so that it is put back
    exec(program, {})
    expected = capsys.readouterr().out
    assert "display = " in expected
    assert run_unix(program) == expected
