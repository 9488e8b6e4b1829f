"""CircuitPython: bytes shifted out through two DigitalInOuts."""

if False:
    from typing import Any


def writer(port: "Any") -> "Any":
    clk = port.claim(port.pins["clk"], "clk")
    sdi = port.claim(port.pins["sdi"], "sdi")
    clk.switch_to_output(value=False)
    sdi.switch_to_output(value=False)

    def write(data: "Any") -> None:
        clk.value = False  # Ctrl-C may have left it high
        for byte in data:
            # Unrolled: every jump runs CircuitPython's background tasks and costs a bit's time.
            # fmt: off
            sdi.value = byte > 127; clk.value = True; clk.value = False
            sdi.value = byte & 64 > 0; clk.value = True; clk.value = False
            sdi.value = byte & 32 > 0; clk.value = True; clk.value = False
            sdi.value = byte & 16 > 0; clk.value = True; clk.value = False
            sdi.value = byte & 8 > 0; clk.value = True; clk.value = False
            sdi.value = byte & 4 > 0; clk.value = True; clk.value = False
            sdi.value = byte & 2 > 0; clk.value = True; clk.value = False
            sdi.value = byte & 1 > 0; clk.value = True; clk.value = False
            # fmt: on

    return write
