"""Bytes shifted out through any two pins: the slowest way, which always works."""

from ...checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..interface import Frame, MachinePin


class BitBang:
    _writes = 0

    def __init__(self, clk: "MachinePin", sdi: "MachinePin") -> None:
        self._clk = clk
        self._sdi = sdi

    def write(self, data: "Frame") -> None:
        clk, sdi = self._clk, self._sdi
        for _ in range(3):
            self._writes = ours = self._writes + 1 & 0xFFFF
            clk(False)  # Ctrl-C may have left it high
            for byte in data:
                for bit in b"\x80\x40\x20\x10\x08\x04\x02\x01":
                    sdi(byte & bit > 0)
                    clk(True)
                    clk(False)
            if self._writes == ours:  # or else a callback has shifted a frame in between
                return
