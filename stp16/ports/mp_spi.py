"""MicroPython: frames over the caller's bus, which other devices may have reconfigured.

A board unloads connect() once it has run. See mp.py for the shape of send().
"""

if False:
    from typing import Any


def connect(port: "Any") -> None:
    def configure() -> None:
        port.spi.init(baudrate=port.baudrate, polarity=0, phase=0, bits=8)

    try:
        configure()
    except TypeError:  # not every port's init() takes a word size

        def configure() -> None:
            port.spi.init(baudrate=port.baudrate, polarity=0, phase=0)

        configure()
    name = str(port.spi)
    port.configure = configure
    write = port.write = port.spi.write
    le = port.le
    chip = getattr(port.module("sys").implementation, "_machine", "")
    if name.startswith("SPI(") and "RP2040" in chip:
        # init() takes longer than a frame, and here one register tells whether it is needed.
        machine = port.module("machine")
        address = 0x4003C + 4 * int(name[4]) << 12  # SSPCR0: mode, word size and divider
        # With the prescaler (SSPCPSR) at its least, another device can only leave that slower.
        if type(le) is machine.Pin and machine.mem32[address + 16] == 2:

            def send_rp2040(
                data: "Any",
                port: "Any" = port,
                write: "Any" = write,
                le: "Any" = le,
                mem32: "Any" = machine.mem32,
                address: int = address,
                mode: int = machine.mem32[address],
            ) -> None:
                if mem32[address] != mode:
                    port.configure()
                write(data)
                # A machine.Pin cannot raise and Ctrl-C lands only at a jump: LE cannot stay high.
                le(1)
                le(0)

            port.send = send_rp2040
            return

    def send(data: "Any") -> None:
        try:
            port.configure()
            port.write(data)
            le(1)
            le(0)
        except:  # naming the class would take a twelfth word
            le(0)
            raise

    port.send = send
