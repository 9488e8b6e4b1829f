"""Bytes shifted out through any two pin setters: the slowest way, which always works."""

if False:
    from collections.abc import Callable
    from typing import Any


def writer(clk: "Callable[[Any], None]", sdi: "Callable[[Any], None]") -> "Callable[[Any], None]":
    def write(data: "Any") -> None:
        clk(False)  # Ctrl-C may have left it high
        for byte in data:
            for bit in b"\x80\x40\x20\x10\x08\x04\x02\x01":
                sdi(byte & bit > 0)
                clk(True)
                clk(False)

    return write
