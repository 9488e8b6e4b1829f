"""Which background engine a platform gets."""

from .. import UnsupportedError
from ..ports import engines, load

if False:
    from typing import Any


def choose(matrix: "Any", wanted: "str | None") -> "Any":
    """The engine, not yet started. The best one that exists must fit: none stands in silently."""
    names = engines.names(matrix._leds._port)
    if not names or wanted not in [None] + names:
        raise UnsupportedError(
            "this platform has no %s engine: call %s"
            % (wanted or "background", "start()" if names else "refresh() in your loop")
        )
    return load("refresh." + (wanted or names[0])).Engine(matrix)
