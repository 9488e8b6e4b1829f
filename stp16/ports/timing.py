"""Short waits and a microsecond clock."""

if False:
    from collections.abc import Callable
    from typing import Any


def on_linux(port: "Any") -> bool:
    return bool(port.module("sys").implementation.name == "cpython")


def waiter(port: "Any") -> "Callable[[int], None]":
    """A function that waits at least so many microseconds. 0 hangs CircuitPython on STM32."""
    time = port.module("time")
    if hasattr(time, "sleep_us"):
        return time.sleep_us
    if not on_linux(port):
        return port.module("microcontroller").delay_us

    def wait_us(us: int) -> None:
        end = time.monotonic_ns() + 1000 * us
        if us > 300:  # sleep() overshoots by 50 to 200 us, so the rest is spun
            time.sleep((us - 200) / 1e6)
        while time.monotonic_ns() < end:
            pass

    return wait_us


def duration_us(port: "Any", action: "Callable[[], object]") -> int:
    """How long a call takes."""
    time = port.module("time")
    if hasattr(time, "ticks_us"):
        start = time.ticks_us()
        action()
        return time.ticks_diff(time.ticks_us(), start)
    try:
        start = time.monotonic_ns()
    except NotImplementedError:  # a board without long integers, which counts milliseconds
        start = time.monotonic()
        action()
        return int((time.monotonic() - start) * 1e6)
    action()
    return (time.monotonic_ns() - start) // 1000
