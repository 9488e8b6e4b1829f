"""examples/play_image.py on the files that cameras and icon sets give."""

import os
import subprocess
import sys

import pytest
from PIL import Image

from rigs.boards import ROOT

pytestmark = pytest.mark.sampled(1)

LEFT_HALF = {(x, y) for x in range(12, 16) for y in range(8)}


def stills(path):
    """The lit pixels of each picture that the simulator's wiring prints."""
    source = (ROOT / "examples/play_image.py").read_text().replace("STILL = 3", "STILL = 0.8")
    paths = os.pathsep.join((str(ROOT / "boards/simulator"), str(ROOT)))
    output = subprocess.run(
        [sys.executable, "-c", source, path],
        env={**os.environ, "PYTHONPATH": paths, "PYTHONIOENCODING": "ascii", "COLUMNS": "80"},
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    ).stdout
    pictures = [still.splitlines()[1:] for still in output.split("\n\n")[:-1]]
    return [
        {(x, y) for y in range(8) for x in range(32) if rows[y][2 * x] != "."} for rows in pictures
    ]


def left_half(mode, ink, ground):
    image = Image.new(mode, (64, 64), ground)
    image.paste(ink, (0, 0, 32, 64))
    return image


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["MPO", "TIFF"])
def test_a_second_picture_does_not_make_an_animation(kind, tmp_path):
    photo = left_half("RGB", "white", "black")
    photo.save(tmp_path / "a", kind, save_all=True, append_images=[photo.rotate(180)])
    seen = stills(tmp_path / "a")
    assert seen and all(still == LEFT_HALF for still in seen)


@pytest.mark.parametrize(
    ("name", "mode", "ink", "ground"),
    [
        ("a.png", "RGBA", "black", (0, 0, 0, 0)),
        ("a.png", "LA", (60, 255), (255, 0)),
        ("a.gif", "RGBA", "black", (255, 255, 255, 0)),
    ],
)
def test_a_dark_icon_lights_its_shape(name, mode, ink, ground, tmp_path):
    left_half(mode, ink, ground).save(tmp_path / name)
    assert stills(tmp_path / name)[0] == LEFT_HALF


@pytest.mark.slow
def test_black_stays_dark_beside_a_bright_colour(tmp_path):
    icon = left_half("RGBA", "white", (0, 0, 0, 0))
    icon.paste("black", (32, 0, 48, 64))
    icon.save(tmp_path / "a.png")
    assert stills(tmp_path / "a.png")[0] == LEFT_HALF
