"""Bytes through DigitalInOuts: the slowest way, which always works."""

from ...checks import const

TYPE_CHECKING = const(0)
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
