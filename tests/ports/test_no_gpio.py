import pytest

from stp16 import STP16, UnsupportedError
from stp16.sim import Chain, CircuitPythonBoard


def test_a_digitalio_that_does_not_load_names_the_remedy():
    board = CircuitPythonBoard(Chain(), missing=("digitalio",))
    board.sys.implementation.name = "cpython"  # on a board it is always there
    with pytest.raises(UnsupportedError, match=r"le=.* needs digitalio.*the pi extra"):
        STP16(**board.pins())
