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
            bus = port.bus = port.module(name).SPI(clk, sdi)
            bus.try_lock()
            bus.configure(baudrate=port.baudrate)
            bus.write(b"\0")  # bitbangio raises here from CircuitPython 10.1 to 10.2.1
            return bus.write
        except Exception:  # every platform refuses with an error of its own
            if port.bus:
                port.bus.deinit()
            port.bus = None
    return None
