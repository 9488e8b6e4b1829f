"""CircuitPython: frames over pins that the driver owns, by the fastest way that works."""

if False:
    from typing import Any


def connect(port: "Any") -> None:
    le = port.claim(port.pins["le"])
    write = _bus_writer(port) or port.extra("bitbang").writer(port)

    def send(data: "Any") -> None:
        try:
            write(data)
            le.value = True
            le.value = False
        except BaseException:
            le.value = False
            raise

    port.write = write
    port.send = send


def _bus_writer(port: "Any") -> "Any":
    clk = port.pins["clk"]
    sdi = port.pins["sdi"]
    if hasattr(clk, "switch_to_output") or hasattr(sdi, "switch_to_output"):
        return None
    for name in ("busio", "bitbangio"):
        try:
            port.bus = port.module(name).SPI(clk, sdi)
            return _set_up(port.bus, port.baudrate)
        except Exception:  # every platform refuses with an error of its own
            port.release_bus()
    return None


def _set_up(bus: "Any", baudrate: int) -> "Any":
    """The bus is ours alone, but it is never left locked: an ESP32 would hang in its deinit()."""

    def write(data: "Any") -> None:
        bus.try_lock()
        try:
            bus.write(data)
        finally:
            bus.unlock()

    bus.try_lock()
    try:
        bus.configure(baudrate=baudrate)
    finally:
        bus.unlock()
    write(b"\0")  # bitbangio raises here from CircuitPython 10.1 to 10.2.1
    return write
