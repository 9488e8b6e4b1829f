"""Bytes through DigitalInOuts: the slowest way, which always works."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..interface import Frame, Line


class BitBang:
    def __init__(self, clk: "Line", sdi: "Line") -> None:
        clk.switch_to_output(value=False)
        sdi.switch_to_output(value=False)
        self.clk = clk
        self.sdi = sdi

    def write(self, data: "Frame") -> None:
        clk, sdi = self.clk, self.sdi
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

    def read(self, sdo: "Line", count: int) -> bytearray:
        clk = self.clk
        levels = bytearray(count)
        for at in range(count):
            # fmt: off
            clk.value = True; clk.value = False; byte = sdo.value << 7
            clk.value = True; clk.value = False; byte |= sdo.value << 6
            clk.value = True; clk.value = False; byte |= sdo.value << 5
            clk.value = True; clk.value = False; byte |= sdo.value << 4
            clk.value = True; clk.value = False; byte |= sdo.value << 3
            clk.value = True; clk.value = False; byte |= sdo.value << 2
            clk.value = True; clk.value = False; byte |= sdo.value << 1
            clk.value = True; clk.value = False; levels[at] = byte | sdo.value
            # fmt: on
        return levels
