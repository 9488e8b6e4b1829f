"""Which background engine a platform gets."""

from .. import UnsupportedError
from ..ports import load
from ..ports.timing import on_linux

if False:
    from typing import Any


def _has(port: "Any", module: str, name: str) -> bool:
    try:
        return hasattr(port.module(module), name)
    except ImportError:
        return False


def choose(matrix: "Any", wanted: "str | None") -> "Any":
    """The engine, not yet started. The best one that exists must fit: none stands in silently."""
    port = matrix._leds._port
    if on_linux(port):
        names = ["thread"]
    else:
        pio = (
            _has(port, "rp2", "DMA") if port.name == "mp" else _has(port, "rp2pio", "StateMachine")
        )
        names = ["pio"] * pio + ["timer"] * _has(port, "machine", "Timer")
    if not names or wanted not in [None] + names:
        raise UnsupportedError(
            "this platform has no %s engine: call %s"
            % (wanted or "background", "start()" if names else "refresh() in your loop")
        )
    return load("refresh." + (wanted or names[0])).Engine(matrix)
