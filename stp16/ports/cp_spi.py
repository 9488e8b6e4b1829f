"""CircuitPython: frames over the caller's bus, locked from the first bit to the latch."""

from . import refuse

if False:
    from typing import Any


def connect(port: "Any") -> None:
    from adafruit_bus_device.spi_device import SPIDevice

    spi = port.spi
    le = port.claim(port.pins["le"])
    device = SPIDevice(spi, baudrate=port.baudrate)
    try_lock = spi.try_lock
    unlock = spi.unlock

    def wait_for_bus() -> None:
        """SPIDevice would spin for ever. On Linux another thread may soon be done."""
        for _ in range(1000):
            port.module("time").sleep(0.001)
            if try_lock():
                unlock()
                return
        refuse("locked")

    after_probe = (wait_for_bus, unlock)  # indexed, because a jump is slow on CircuitPython

    def send(data: "Any") -> None:
        after_probe[try_lock()]()
        held = True  # SPIDevice keeps the lock when configure() raises
        try:
            with device as bus:
                held = False
                try:
                    bus.write(data)
                    le.value = True
                    le.value = False
                    return
                except BaseException:
                    le.value = False
                    raise
        except BaseException:
            if held:
                after_probe[True]()  # unlock; a closure with one more cell would allocate
            raise

    after_probe[try_lock()]()
    if hasattr(port.pins["clk"], "switch_to_input"):
        port.pins["clk"].switch_to_input()  # a second clock GPIO must not fight the bus
    port.write = spi.write
    port.send = send
    port.wait_for_bus = wait_for_bus
