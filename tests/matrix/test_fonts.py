"""Fonts from font_to_py and adafruit_bitmap_font, as those tools really make them."""

# ruff: noqa: RUF001

import importlib.util
import io
import unicodedata
from pathlib import Path
from types import SimpleNamespace

import displayio
import pytest
import terminalio
from adafruit_bitmap_font import bdf, bitmap_font, pcf
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import ImageFont

from rigs import fonts
from rigs.bench import matrix_bench
from rigs.eye import Eye, pixels, seen
from rigs.inside import ColorCanvas, GreyCanvas, MonoCanvas, ticker_on
from rigs.micropython import run_wasm

pytestmark = pytest.mark.sampled(2)

# Importing it starts a thread whose time.sleep() would move other tests' virtual clocks.
displayio._stop_background()

MAPPINGS = ["-x", "-y", "-xr", "-yr"]
FILES = ["bdf", "pcf"]
TEXT = "FW p'°Ж"


def imported(path):
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fonts")
    (folder / "shapes.bdf").write_bytes(fonts.bdf())
    (folder / "shapes.pcf").write_bytes(fonts.pcf())
    (folder / "characters").write_text("".join(fonts.SHAPES), "utf-8")
    for mapping in MAPPINGS:
        target = folder / f"shapes_{mapping[1:]}.py"
        fonts.font_to_py(folder / "shapes.bdf", target, mapping, "-k", "characters")
    return folder


@pytest.fixture
def load(folder):
    opened = []

    def load(kind):
        if kind in MAPPINGS:
            return imported(folder / f"shapes_{kind[1:]}.py")
        opened.append(bitmap_font.load_font(str(folder / f"shapes.{kind}")))
        return opened[-1]

    yield load
    for font in opened:
        font.file.close()


def drawn(text, font, x=0, y=0, kind=MonoCanvas, size=(70, 14)):
    canvas = kind(*size)
    width = canvas.text(text, x, y, True, font)
    return pixels(canvas), width


def inside(places, width, height):
    return {(x, y) for x, y in places if 0 <= x < width and 0 <= y < height}


@pytest.mark.parametrize("kind", MAPPINGS + FILES)
def test_a_font_on_the_leds(load, kind):
    b = matrix_bench(None, width=40, height=12)
    assert b.matrix.text_width(TEXT, font=load(kind)) == fonts.width(TEXT)
    assert b.matrix.text(TEXT, 1, font=load(kind)) == fonts.width(TEXT)
    b.matrix.show()
    assert seen(b) == fonts.expected(TEXT, 1)


@pytest.mark.parametrize("canvas", [MonoCanvas, GreyCanvas, ColorCanvas])
@pytest.mark.parametrize("kind", ["-x", "bdf"])
def test_a_font_is_clipped(load, kind, canvas):
    font = load(kind)
    for x, y in [(-15, 0), (-7, -5), (0, 3), (3, -11), (12, 8), (0, -30), (0, 30)]:
        expected = inside(fonts.expected(TEXT, x, y), 13, 9)
        assert drawn(TEXT, font, x, y, canvas, (13, 9))[0] == expected


@pytest.mark.parametrize("kind", FILES)
def test_glyphs_may_overlap(load, kind):
    assert drawn("jfFpj", load(kind), 5) == (fonts.expected("jfFpj", 5), fonts.width("jfFpj"))


@pytest.mark.parametrize("kind", ["-x", *FILES])
def test_pasted_text_takes_the_fonts_own_glyph_first(load, kind):
    pasted = "\ufeff“F’\xa0c\u030c\n"
    assert drawn(pasted, load(kind)) == (fonts.expected("“F' č"), fonts.width("“F' č"))


@pytest.mark.parametrize("text", ["Z", "é", "e\u0301", "😀"])
def test_a_missing_glyph_shows(load, text):
    assert drawn(text, load("-x"))[0] == fonts.expected("?")  # the module's error character
    box = {(x, y) for x in range(6) for y in range(9) if x in (0, 5) or y in (0, 8)}
    assert drawn(text, load("bdf")) == drawn(text, load("pcf")) == (box, 7)


@pytest.mark.parametrize("step", [1, 3, 17])
@pytest.mark.parametrize(("kind", "text"), [("-y", TEXT), ("bdf", "jfFWjjf"), ("pcf", "fjcW")])
def test_a_ticker_in_a_font(load, kind, text, step):
    canvas = MonoCanvas(30, 15)
    canvas.fill(1)
    now = 0
    options = dict(x=3, y=1, width=22, value=1, speed=1000, repeat=False, font=load(kind))
    ticker = ticker_on(canvas, lambda: None, lambda: now, text, **options)
    window = {(x, y) for x in range(3, 25) for y in range(1, 13)}
    around = pixels(canvas) - window
    while ticker.update():
        assert pixels(canvas) == around | fonts.expected(text, 24 - now, 1) & window
        now += step
    reach = max(fonts.width(text), *(x + 1 for x, _ in fonts.expected(text)))
    assert now - step < 22 + reach <= now
    assert pixels(canvas) == around


def from_shapes(kind, shapes, *metrics):
    loader, data = {"bdf": (bdf.BDF, fonts.bdf), "pcf": (pcf.PCF, fonts.pcf)}[kind]
    return loader(io.BytesIO(data(shapes, *metrics)), displayio.Bitmap)


def art_of(width):
    return st.lists(st.text("#.", min_size=width, max_size=width), min_size=1, max_size=7)


# They reach beyond their line, their advance and the font's own box, on every side.
ANY_SHAPE = st.builds(
    fonts.Shape,
    advance=st.integers(-2, 9),
    left=st.integers(-6, 4),
    bottom=st.integers(-6, 7),
    rows=st.integers(1, 11).flatmap(art_of),
)


@pytest.mark.slow
@settings(max_examples=200)
@given(
    file=st.sampled_from(FILES),
    kind=st.sampled_from([MonoCanvas, GreyCanvas, ColorCanvas]),
    shapes=st.fixed_dictionaries(dict.fromkeys("abc", ANY_SHAPE)),
    ascent=st.integers(1, 6),
    descent=st.integers(0, 2),
    text=st.text("abc", min_size=1, max_size=5),
    edges=st.just([0, 19])
    | st.lists(st.integers(0, 19), min_size=2, max_size=2, unique=True).map(sorted),
    y=st.integers(-3, 10),
    step=st.sampled_from([1, 1, 2, 9]),
)
def test_moving_text_lights_the_pixels_of_still_text_in_any_font(
    file, kind, shapes, ascent, descent, text, edges, y, step
):
    font = from_shapes(file, shapes, ascent, descent)
    left, right = edges
    canvas = kind(19, 14)
    canvas.fill(True)
    everything = pixels(canvas)
    rows = {*range(y, y + ascent + descent)}
    rows |= {row for _, row in fonts.expected(text, 0, y, shapes, ascent)}
    window = {(x, row) for x in range(left, right) for row in rows} & everything
    now = 0
    ticker = ticker_on(
        canvas, lambda: None, lambda: now, text, left, y, right - left, True, 1000, False, font
    )
    moving = True
    while moving:  # it ends only when still text would light nothing either
        moving = ticker.update()
        still = fonts.expected(text, right - 1 - now, y, shapes, ascent) & everything
        assert drawn(text, font, right - 1 - now, y, size=(19, 14))[0] == still
        assert pixels(canvas) == everything - window | still & window
        now += step


TALL = {"A": fonts.Shape(3, 0, 0, ["##"] * 3), "Ä": fonts.Shape(3, 0, 0, ["#.", ".."] + ["##"] * 3)}


def test_scroll_keeps_accents_above_the_ascent():
    b = matrix_bench(None, width=4, height=6)
    eye = Eye(b.chain, b.panel)
    b.matrix.scroll("Ä", y=2, font=from_shapes("bdf", TALL, 3, 1))
    still = [inside(fonts.expected("Ä", x, 2, TALL, 3), 4, 6) for x in range(3, -2, -1)]
    assert eye.pictures(0.01) == still and (3, 0) in still[0]


@pytest.mark.parametrize("change", ["restart('A')", "text = 'A'"])
def test_a_lower_text_wipes_the_accents_of_the_last_and_then_frees_their_row(change):
    canvas, now = MonoCanvas(6, 6), 0
    font = from_shapes("bdf", TALL, 3, 1)
    ticker = ticker_on(canvas, lambda: None, lambda: now, "Ä", 0, 2, None, 1, 1000, False, font)
    ticker.update()
    assert canvas.get((5, 0))
    exec("ticker." + change, {"ticker": ticker})
    now = 0 if "restart" in change else 9
    ticker.update()
    assert pixels(canvas) == {(5, 2), (5, 3), (5, 4)}
    canvas.set((0, 0), 1)
    now += 1
    ticker.update()
    assert canvas.get((0, 0))


def test_blinkas_terminal_font_is_drawn_as_its_bdf_file():
    font = bitmap_font.load_font(str(Path(displayio.__file__).parent / "resources/ter-u12n.bdf"))
    with font.file:
        still, width = drawn("Ågy_|", font)
    assert drawn("Ågy_|", terminalio.FONT) == (still, width)
    canvas, now = MonoCanvas(width, 14), 0
    canvas.fill(1)
    ticker = ticker_on(
        canvas, lambda: None, lambda: now, "Ågy_|", 0, 0, None, 1, 1000, False, terminalio.FONT
    )
    ticker.update()
    now = width - 1
    ticker.update()
    assert pixels(canvas) == still | {(x, y) for x in range(width) for y in (12, 13)}


@pytest.mark.parametrize("nothing", [(None, 0, 0), None])
def test_a_module_may_give_none_for_a_missing_glyph(load, nothing):
    module = load("-x")
    font = SimpleNamespace(**vars(module))
    font.get_ch = lambda character: module.get_ch(character) if character in "Fc'" else nothing
    assert drawn("Fč’", font) == (fonts.expected("Fc'"), fonts.width("Fc'"))
    for missing in "ZЖ😀":
        assert drawn(f"F{missing} F", font) == drawn("FZ F", load("bdf"))


@pytest.mark.slow
def test_a_code_point_beyond_ffff_is_never_another_glyph():
    shapes = {"\uf916": fonts.SHAPES["F"]}
    font = from_shapes("pcf", shapes)
    assert drawn("\uf916", font)[0] == fonts.expected("F")
    assert drawn("\U0001f916", font) == drawn("Z", font) != drawn("\uf916", font)
    font = from_shapes("bdf", shapes | {"\U0001f916": fonts.SHAPES["W"]})
    assert drawn("\U0001f916", font)[0] == fonts.expected("W")


def test_a_font_with_only_ascii_shows_latin_1_without_its_marks(tmp_path):
    source = Path(displayio.__file__).parent / "resources/ter-u12n.bdf"
    module = imported(fonts.font_to_py(source, tmp_path / "terminus.py"))
    others = dict(zip("ÆæÐðØøÞþß", "AE ae D d O o Th th ss".split(), strict=True))  # noqa: SIM905
    for letter in filter(str.isalpha, map(chr, range(0xC0, 0x100))):
        plain = others.get(letter) or unicodedata.normalize("NFD", letter)[0]
        assert drawn(letter, module) == drawn(plain, module) != drawn("?", module), letter


def test_scroll_takes_a_font(load):
    b = matrix_bench(None, width=16, height=12)
    pictures = []
    b.chain.le.watch(lambda level: level and pictures.append(bytes(b.matrix.buffer)))
    b.matrix.scroll("FW", speed=50, font=load("bdf"))
    still = MonoCanvas(16, 12)
    still.text("FW", -1, 0, 1, load("-x"))
    assert still.buffer in pictures


def test_both_tools_agree_on_a_real_font(tmp_path):
    """Terminus comes with Blinka's displayio. Its module has a plain index, not a sparse one."""
    source = Path(displayio.__file__).parent / "resources/ter-u12n.bdf"
    module = imported(fonts.font_to_py(source, tmp_path / "terminus.py"))
    font = bitmap_font.load_font(str(source))
    with font.file:
        picture, width = drawn("Jumpy {42}'", font)
    assert drawn("Jumpy {42}’", module) == (picture, width)
    assert (width, len(picture) > 100) == (66, True)


@pytest.mark.slow
def test_more_fonts_and_glyphs_than_are_kept(load):
    canvas = MonoCanvas(70, 14)
    for kind in (MAPPINGS + FILES) * 2:
        font = load(kind)
        canvas.text("".join(map(chr, range(0x4E00, 0x4EC8))), 70, 0, 1, font)
        canvas.fill(0)
        canvas.text(TEXT, 0, 0, 1, font)
        assert pixels(canvas) == fonts.expected(TEXT)
        assert len(canvas.font(font).ready) <= 128


@pytest.mark.parametrize("mapping", MAPPINGS)
def test_font_to_py_on_micropython(folder, mapping):
    output = run_wasm(f"""
        from rigs.inside import MonoCanvas
        class Module: pass
        font, names = Module(), {{}}
        exec({(folder / f"shapes_{mapping[1:]}.py").read_text("utf-8")!a}, names)
        for name, value in names.items():
            setattr(font, name, value)
        canvas = MonoCanvas(30, 11)
        canvas.text({TEXT!a}, -2, -1, 1, font)
        print([(x, y) for x in range(30) for y in range(11) if canvas.get((x, y))])
    """)
    assert output.strip() == str(sorted(inside(fonts.expected(TEXT, -2, -1), 30, 11)))


@pytest.mark.parametrize(
    "font",
    [
        "shapes.bdf",
        Path("a.ttf"),
        8,
        False,
        b"\0",
        {},
        bitmap_font,
        bdf.BDF,
        ImageFont.load_default(),
    ],
    ids=lambda font: type(font).__name__,
)
@pytest.mark.parametrize("method", ["text", "text_width", "scroll", "ticker"])
def test_anything_else_is_refused(method, font):
    b = matrix_bench(None, width=8, height=8)
    b.matrix[1, 2] = 1
    with pytest.raises(
        TypeError, match=r"^font=.{1,40} is not a font: .*font_to_py.*load_font\(\).*$"
    ):
        getattr(b.matrix, method)("Hi", font=font)
    b.matrix.show()
    assert seen(b) == {(1, 2)}
