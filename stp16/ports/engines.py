"""What a platform has to refresh a matrix with."""

from .timing import on_linux

if False:
    from collections.abc import Callable
    from typing import Any


def _find(port: "Any", module: str, name: str) -> "Any":
    try:
        return getattr(port.module(module), name, None)
    except ImportError:
        return None


def names(port: "Any") -> "list[str]":
    """The background engines, best first."""
    if on_linux(port):
        return ["thread"]
    if port.name == "cp":
        return ["pio"] if _find(port, "rp2pio", "StateMachine") else []
    # DMA can write to a StateMachine from 1.23. The nRF's Timer is of another kind.
    pio = _find(port, "rp2", "DMA") and port.module("sys").implementation.version >= (1, 23)
    timer = hasattr(_find(port, "machine", "Timer"), "init")
    return ["pio"] * bool(pio) + ["timer"] * timer


def timer_ticks(port: "Any") -> "tuple[int, int]":
    """A MicroPython timer's shortest useful period and its resolution, in microseconds."""
    return (500, 1) if port.module("sys").platform in ("rp2", "esp32") else (1000, 1000)


def make_timer(port: "Any") -> "Any":
    return port.module("machine").Timer(0 if port.module("sys").platform == "esp32" else -1)


def start_timer(timer: "Any", period_us: int, callback: "Callable[[Any], None]") -> None:
    if period_us % 1000:
        timer.init(mode=timer.PERIODIC, freq=1e6 / period_us, callback=callback)
    else:
        timer.init(mode=timer.PERIODIC, period=period_us // 1000, callback=callback)
