"""What a user's editor sees."""

import subprocess
import sys

import pytest

from rigs.boards import ROOT

pytestmark = pytest.mark.slow

PROGRAM = """
from typing_extensions import assert_type

from stp16 import STP16, Alphanumeric, ColorMatrix, Matrix, Pixels, RowPins, Segments
from stp16.sim import Chain

with STP16(**Chain().pins()) as leds:
    assert_type(leds[3], bool)
    assert_type(leds[:3], list[bool])
    assert_type(leds.detect(), list[int])
    assert_type(Pixels(leds)[0], tuple[int, int, int])
    with Matrix(leds, 4, 4, rows=RowPins([object()])) as matrix:
        assert_type(matrix, Matrix)
        assert_type(matrix[0, 0], int)
        assert_type(matrix.detect(), list[tuple[int, int]])
        assert_type(matrix.ticker("a").update(), bool)
    with ColorMatrix(leds, 2, 2) as panel:
        assert_type(panel, ColorMatrix)
        assert_type(panel[0, 0], tuple[int, int, int])
    with Segments(leds, 1) as digits, Alphanumeric(leds, 1) as letters:
        assert_type(digits, Segments)
        assert_type(letters, Alphanumeric)
    leds.write("ab")  # type: ignore[arg-type]
"""


def test_a_program_gets_real_types(tmp_path):
    pytest.importorskip("mypy", reason="mypy comes with the lint extra")
    (tmp_path / "program.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path, tmp_path / "program.py"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
