"""MicroPython: frames over the caller's bus, which other devices may have reconfigured."""

if False:
    from typing import Any


def connect(port: "Any") -> None:
    spi = port.spi
    le = port.le
    write = spi.write

    def configure() -> None:
        spi.init(baudrate=port.baudrate, polarity=0, phase=0)

    configure()
    # init() takes longer than a frame. On the RP2040 one register tells whether it is needed.
    registers: Any = b"\0"
    address = 0
    ours = -1
    name = str(spi)
    chip = getattr(port.module("sys").implementation, "_machine", "")
    if name.startswith("SPI(") and "RP2040" in chip:
        registers = port.module("machine").mem32
        address = 0x4003C + 4 * int(name[4]) << 12  # SSPCR0: mode, word size and divider
        ours = registers[address]

    def send(data: "Any") -> None:
        try:
            if registers[address] != ours:
                configure()
            write(data)
            le(1)
            le(0)
        except BaseException:
            le(0)
            raise

    port.configure = configure
    port.write = write
    port.send = send
