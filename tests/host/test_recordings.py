import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageSequence

from rigs.inside import events_of
from stp16 import STP16, UnsupportedError
from stp16.host import painter, record_image, record_vcd
from stp16.matrix import Matrix
from stp16.rows import RowPins
from stp16.sim import Chain, Panel

IMAGES = Path(__file__).parents[2] / "docs" / "images"


def led(image, x, y):
    """The colour in the middle of an LED."""
    middle = painter._MARGIN + painter._PITCH // 2
    return image.convert("RGB").getpixel((middle + painter._PITCH * x, middle + painter._PITCH * y))


def glow(image, x, y):
    """An LED's red, from 0 for dark to 1 for full."""
    return (led(image, x, y)[0] - painter._DARK_LED[0]) / (255 - painter._DARK_LED[0])


@pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="sigrok-cli is not installed")
@pytest.mark.parametrize("bus", [False, True])
def test_sigrok_reads_our_frames_back(tmp_path, bus):
    chain = Chain(2)
    pins = chain.pins()
    if bus:
        spi = chain.board.machine.SPI(0, sck=pins.pop("clk"), mosi=pins.pop("sdi"))
        pins["spi"] = spi
    leds = STP16(**pins, chips=2)
    with record_vcd(chain, tmp_path / "run.vcd"):
        leds.write([0xA5C3, 0x1001])
        leds.write([0x8000, 0x7FFE])
    decoder = "spi:clk=CLK:mosi=SDI:cs=LE:wordsize=16"
    decoded = subprocess.run(
        ["sigrok-cli", "-I", "vcd", "-i", "run.vcd", "-P", decoder, "-A", "spi=mosi-transfer"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
        timeout=60,
    )
    frames = [line.split()[1:] for line in decoded.stdout.splitlines()]
    assert frames == [["1001", "A5C3"], ["7FFE", "8000"]]  # the farthest chip's word goes first


def test_a_vcd_holds_the_block_alone_with_its_times_and_rows(tmp_path):
    chain = Chain(power_up="zeros")
    panel = Panel(chain, 4, 2, "pins")
    chain.sleep(1)
    with pytest.raises(KeyboardInterrupt), record_vcd(panel, tmp_path / "run.vcd"):
        chain.clock.advance(750)
        panel.row_wires[1].drive("test", 1)
        raise KeyboardInterrupt
    panel.row_wires[1].drive("test", 0)  # it would raise if it still reached the closed file
    lines = (tmp_path / "run.vcd").read_text().splitlines()
    codes = {line.split()[4]: line.split()[3] for line in lines if line.startswith("$var")}
    assert list(codes) == ["CLK", "SDI", "LE", "OE", "SDO", "ROW0", "ROW1"]
    assert "$timescale 1 ns $end" in lines and "1" + codes["OE"] in lines
    assert lines[-3:] == ["#750", "1" + codes["ROW1"], "#751"]


def test_a_gif_follows_virtual_time_whatever_resets_the_meter(tmp_path):
    chain = Chain()
    panel = Panel(chain, 4, 4)
    leds = STP16(**chain.pins())
    with record_image(panel, tmp_path / "run.gif"):
        for channel in (0, 5, 15):
            leds.write(1 << channel)
            chain.sleep(0.19)
            panel.reset_meter()
            chain.sleep(0.01)
    with Image.open(tmp_path / "run.gif") as gif:
        frames = [
            (
                tuple(n for n in range(16) if glow(frame, n % 4, n // 4) > 0.9),
                frame.info["duration"],
            )
            for frame in ImageSequence.Iterator(gif)
        ]
    assert list(dict(frames)) == [(0,), (5,), (15,)]
    assert sum(ms for lit, ms in frames if lit == (5,)) == 200
    assert sum(ms for _, ms in frames) == 600
    assert not events_of(chain.clock).due


def test_a_png_shows_a_scanned_matrix_as_the_eye_would(tmp_path):
    chain = Chain()
    panel = Panel(chain, 4, 2, "pins")
    leds = STP16(**chain.pins())
    matrix = Matrix(leds, 4, 2, rows=RowPins(panel.row_pins()), bits=6)
    matrix[0, 0] = matrix[3, 1] = 255
    matrix[1, 1] = 128
    matrix.show()
    panel.break_led(3, 1)
    with record_image(panel, tmp_path / "run.PNG"):
        matrix.refresh()
    with Image.open(tmp_path / "run.PNG") as image:
        seen = [glow(image, x, y) for y in range(2) for x in range(4)]
    assert seen == pytest.approx([1, 0, 0, 0, 0, 0.5, 0, 0], abs=0.06)


@pytest.mark.parametrize("name", ["now.png", "now.gif"])
def test_an_empty_block_gives_that_instant(tmp_path, name):
    chain = Chain()
    panel = Panel(chain, 2, 1)
    STP16(**chain.pins()).write(2)
    chain.sleep(0.001)
    with record_image(panel, tmp_path / name):
        pass
    with Image.open(tmp_path / name) as image:
        assert [glow(image, 0, 0), glow(image, 1, 0)] == [0, 1]


@pytest.mark.parametrize(
    ("record", "name", "module", "extra"),
    [(record_vcd, "a.vcd", "vcd.writer", "vcd"), (record_image, "a.gif", "PIL.Image", "images")],
)
def test_refusals_come_before_the_run(tmp_path, monkeypatch, record, name, module, extra):
    def attempt(source, path):
        with record(source, path):
            pytest.fail("the run started")

    panel = Panel(Chain(), 4, 4)
    with pytest.raises(TypeError, match="Panel"):
        attempt("leds", tmp_path / name)
    with pytest.raises(ValueError, match="end the name in"):
        attempt(panel, tmp_path / "a.txt")
    with pytest.raises(ValueError, match="no folder"):
        attempt(panel, tmp_path / "missing" / name)
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(UnsupportedError, match=rf"pip install .*\[{extra}\]"):
        attempt(panel, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_the_timing_diagram_is_that_of_today_s_driver(tmp_path):
    subprocess.run([sys.executable, IMAGES / "detection.py", tmp_path / "new.png"], check=True)

    def traces(file):  # not the lettering, which changes with Pillow's version
        with Image.open(file) as image:
            red, _, blue = image.convert("RGB").split()
        return ImageChops.subtract(blue, red).point(lambda more: 255 * (more > 150)).tobytes()

    drawn = traces(tmp_path / "new.png")
    assert any(drawn)
    assert drawn == traces(IMAGES / "detection.png"), "run: python docs/images/detection.py"
