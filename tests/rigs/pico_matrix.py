"""A matrix on the emulated Pico, measured at its pins."""

from rigs.bench import glowing
from stp16.sim import Chain, Panel

_IMPORTS = {
    "micropython": "from machine import Pin as gp\nfrom time import ticks_us as now_us",
    "circuitpython": (
        "import board, time\n"
        "gp = lambda number: getattr(board, 'GP%d' % number)\n"
        "now_us = lambda: time.monotonic_ns() // 1000"
    ),
}


class PicoMatrix:
    """On the board, make() makes `leds` and `matrix`; it has been called once."""

    def __init__(self, pico, width, height, rows, bits, part="STP16DPS05", grounded=False):
        self.pico = pico
        self.run = pico.run
        chips = ((width if rows else width * height) + 15) // 16
        self.chain = Chain(chips, part, oe_grounded=grounded)
        self.panel = Panel(self.chain, width, height, "pins" if rows else None, switch_us=4)
        self.bits = bits
        pico.attach(self.chain, self.panel)
        # The rig must see the state machine start before its first edge, to time that exactly.
        self._lookout = pico.mcu.clock.create_alarm(self._look_for_pio)
        self._look_for_pio()
        self.run(_IMPORTS[pico.family])
        row_pins = f"RowPins([gp(8 + row) for row in range({height})])" if rows else None
        self.run(f"""
            import gc
            from stp16 import STP16
            from stp16.matrix import Matrix
            from stp16.rows import RowPins
            def make():
                global leds, matrix
                leds = STP16(clk=gp(2), sdi=gp(3), sdo=gp(4), le=gp(5), chips={chips},
                             oe={None if grounded else "gp(6)"}, part={part!r})
                matrix = Matrix(leds, {width}, {height}, rows={row_pins}, bits={bits})
            make()
        """)

    def _look_for_pio(self):
        self.pico._on_pin()
        self._lookout.schedule(100_000)

    def passes(self, count=1):
        """The rate in Hz and each pixel's share of lit time, over whole passes."""
        marks = []
        pulses = []

        def mark():
            if len(marks) <= count:
                marks.append((self.chain.clock.ns, self.panel.lit_ns()))

        def on_oe(level):
            if not level:
                pulses.append(level)
                if len(pulses) % self.bits == 0:
                    mark()

        self.pico.sleep(0.004)  # what was shown last begins
        if self.panel.row_wires:
            self.panel.row_wires[0].watch(lambda level: level and mark())
        else:
            self.chain.oe.watch(on_oe)
        for _ in range(100 * count):
            if len(marks) > count:
                break
            self.pico.sleep(0.001)
        (start, before), (end, after) = marks[0], marks[count]
        shares = [[(b - a) / (end - start) for a, b in zip(*rows)] for rows in zip(before, after)]
        return count * 1e9 / (end - start), shares

    def pause_ms(self):
        """For how long matrix.detect() keeps the program, from its second call on."""
        code = """
            matrix.detect()
            gc.collect()
            start = now_us()
            faults = matrix.detect()
            print(now_us() - start, faults)
        """
        us, faults = self.run(code).split(None, 1)
        assert faults == "[]\n", faults
        return int(us) / 1000

    def lit(self, seconds=0.01):
        """The pixels that give any light."""
        self.pico.sleep(seconds / 2)
        return glowing(self.pico.shares(seconds))

    def close(self):
        self.run("leds.deinit()")
        self._lookout.cancel()
        self.pico.attach(None)
        if self.pico.family == "micropython":  # its pins stay outputs, and the next OE may be tied
            self.run("gp(6, gp.IN)")
