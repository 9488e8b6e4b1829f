"""Colour panels in the terminal and in image files."""

import io
import re

import pytest
from PIL import Image
from test_recordings import led

from rigs.inside import Picture, Terminal, seen_levels
from stp16 import STP16
from stp16.host import record_image
from stp16.sim import Chain, Panel


@pytest.fixture
def circuit():
    """Dark, red, green, yellow, blue, magenta, cyan and white."""
    chain = Chain(2)
    panel = Panel(chain, 8, 1, order="RGB")
    STP16(**chain.pins(), chips=2).write(sum(x << 3 * x for x in range(8)))
    chain.sleep(0.001)
    return chain, panel


def printed(circuit, monkeypatch, tty, **environment):
    for name, value in ({"TERM": "xterm", "NO_COLOR": "", "COLORTERM": ""} | environment).items():
        monkeypatch.setenv(name, value)
    chain, panel = circuit
    panel.reset_meter()
    chain.sleep(0.001)
    stream = io.StringIO()
    stream.isatty = lambda: tty
    Terminal(stream, 1).print(Picture(seen_levels(panel, panel.lit_ns(), 1_000_000), 1))
    return stream.getvalue().strip()


def test_a_terminal_gets_colours(circuit, monkeypatch):
    inks = re.findall(r"38;5;(\d+)m", printed(circuit, monkeypatch, True))
    assert inks == ["235", "196", "46", "226", "21", "201", "51", "231"]
    inks = re.findall(r"38;2;([\d;]+)m", printed(circuit, monkeypatch, True, COLORTERM="truecolor"))
    assert inks[:4] == ["255;38;38", "38;255;38", "255;255;38", "38;38;255"]


@pytest.mark.parametrize(("columns", "text"), [("80", ". R@G@Y@B@M@C@W@"), ("10", ".RGYBMCW")])
def test_a_pipe_gets_a_letter_for_each_colour(circuit, monkeypatch, columns, text):
    assert printed(circuit, monkeypatch, False, COLUMNS=columns) == text


@pytest.mark.parametrize("name", ["a.gif", "a.png"])
def test_an_image_file_gets_colours(circuit, tmp_path, name):
    chain, panel = circuit
    with record_image(panel, tmp_path / name):
        chain.sleep(0.1)
    with Image.open(tmp_path / name) as image:
        seen = [[part == 255 for part in led(image, x, 0)] for x in range(8)]
    assert seen == [[bool(x & bit) for bit in (1, 2, 4)] for x in range(8)]


def test_full_brightness_is_all_of_a_scan_rows_turn():
    panel = Panel(Chain(), 1, 4, "pins", order="G", pixel_map=lambda x, y: (y % 2, y // 2))
    assert seen_levels(panel, [[(0, 500, 0)]], 1000) == [[(0, 1, 0)]]
