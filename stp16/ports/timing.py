"""Short waits and a microsecond clock."""

if False:
    from collections.abc import Callable
    from typing import Any


def on_linux(port: "Any") -> bool:
    return bool(port.module("sys").implementation.name == "cpython")


def waiter(port: "Any") -> "Callable[[int], None]":
    """A function that waits at least so many microseconds."""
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
    # Boards without long integers have only monotonic().
    now, per_us = (
        (time.monotonic_ns, 1000) if hasattr(time, "monotonic_ns") else (time.monotonic, 1e-6)
    )
    start = now()
    action()
    return int((now() - start) // per_us)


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
