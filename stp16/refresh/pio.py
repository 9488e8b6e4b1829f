"""RP2040 and RP2350: a state machine plays the planes, fed in a loop by DMA."""

from struct import pack_into

from ..errors import UnsupportedError
from . import program
from .engine import Engine
from .planes import pulse_widths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from ..ports.interface import Pin
    from .scan import Scan

_FASTEST_TICK_HZ = 32_000_000  # one tick is then long enough for every part's CLK and LE
_AIM_HZ = 500
_SLOWEST_AIM_HZ = 120  # a long chain gives up rate down to this, to stay lit 80% of the time


class PioEngine(Engine):
    name = "pio"
    took_pins = False

    def __init__(self, scan: "Scan") -> None:
        super().__init__(scan)
        self.output = scan.runtime.pio()
        self.find_pins()
        self.plan_time()
        planes = self.planes
        self.gated = self.port.pins["oe"] is not None
        # Without OE, a step that latches zeros follows each frame.
        count = planes.rows * planes.bits + 1 if self.gated else 2 * planes.rows
        length = count * program.step_length(planes.size)
        self.packed = bytearray(length)
        self.buffers = [bytearray(length), bytearray(length)]
        self.format = "%ds" % length

    def refuse(self, cause: str, remedy: str) -> "NoReturn":
        others = [name for name in self.scan.runtime.engines() if name != self.name]
        other = 'start("%s")' % others[0] if others else "refresh() in your loop"
        raise UnsupportedError("the PIO engine %s: %s, or call %s" % (cause, remedy, other))

    def find_pins(self) -> None:
        port = self.port
        if port.shares_bus:
            self.refuse("cannot share an SPI bus", "pass clk= and sdi= without spi=")
        pins = port.pins
        self.side = self.group("CLK and SDI", [pins["clk"], pins["sdi"]])
        self.gates = self.group("LE and OE", [pins[n] for n in ("le", "oe") if pins[n] is not None])
        self.row_pins = self.group("the row pins", self.rows.pins)

    def group(self, name: str, pins: "list[Pin]") -> "list[tuple[Pin, int]]":
        """Each pin with its mask among its neighbours."""
        numbers = [n for n in map(self.output.gpio_number, pins) if n is not None]
        if len(numbers) < len(pins):
            self.refuse("cannot take over %s" % name, "pass the board's own pins, bare")
        if pins and (max(numbers) - min(numbers) >= min(len(pins), 16) or max(numbers) > 31):
            self.refuse("needs %s on consecutive GPIOs below 32, 16 at most" % name, "rewire them")
        return [(pin, 1 << number - min(numbers)) for pin, number in zip(pins, numbers)]

    def plan_time(self) -> None:
        planes = self.planes
        system_hz = self.output.system_hz
        wanted_hz = min(_FASTEST_TICK_HZ, program.TICKS_PER_BIT * self.port.baudrate)
        self.tick_hz = hz = system_hz // -(-system_hz // wanted_hz)  # a fraction would jitter
        self.shifting = 8 * planes.size * program.TICKS_PER_BIT
        # Shifting even one chip takes 2 us, so sleeping chips wake meanwhile. Rows may need longer.
        self.settle = max(0, self.ticks(self.rows.settle_us) - self.shifting)
        self.shortest = max(program.SHORTEST_PULSE, self.ticks(self.port.pulse_ns / 1000))
        busy = (planes.rows * planes.bits + 1) * (self.shifting + program.OTHER_TICKS)
        busy += planes.rows * self.settle
        units = planes.rows * ((1 << planes.bits) - 1)
        for_duty = min(-(-4 * busy // units), (hz // _SLOWEST_AIM_HZ - busy) // units)
        for_rate = (hz // _AIM_HZ - busy) // units
        least = max(self.shortest, busy // 4 // units)  # refuse flicker rather than go very dim
        self.unit = max(for_rate, for_duty, least)
        self.check_rate(hz / (busy + units * self.unit))

    def ticks(self, us: float) -> int:
        return int(us * (self.tick_hz / 1e6)) + 1 if us else 0

    def row_levels(self, code: int) -> int:
        return sum(mask for n, (_, mask) in enumerate(self.row_pins) if code >> n & 1)

    def begin(self) -> None:
        oe = self.gates[1][1] if self.gated else 0
        code = program.assemble(
            self.side[0][1],
            self.side[1][1],
            self.gates[0][1],
            oe,
            len(self.row_pins),
            self.planes.size,
        )
        self.took_pins = True
        self.output.open(
            code,
            self.tick_hz,
            (self.side, 0),
            (self.gates, oe),
            (self.row_pins, self.row_levels(self.rows.rest)),
        )
        self.dim()

    def dim(self) -> None:
        planes = self.planes
        size, bits = planes.size, planes.bits
        widths = pulse_widths(self.unit, bits, self.scan.brightness(), self.shortest)
        spare = max(0, self.unit * ((1 << bits) - 1) - sum(widths))
        program.write_step(self.packed, 0, size, self.row_levels(self.rows.codes[0]), 0, 0)
        for row in range(planes.rows):
            levels = self.row_levels(self.rows.codes[row])
            if self.gated:
                for plane, width in enumerate(widths):
                    dark = 0 if plane else self.settle + spare
                    program.write_step(
                        self.packed, 1 + row * bits + plane, size, levels, dark, width
                    )
            else:
                program.write_step(self.packed, 2 * row, size, levels, self.settle, 0)
                lit = max(0, self.unit - self.shifting)
                program.write_step(self.packed, 2 * row + 1, size, levels, lit, 0)
        self.load()

    def load(self, lit: bool = True) -> None:
        size = self.planes.size
        stride = program.step_length(size) * (1 if self.gated else 2)
        lit = lit and self.scan.brightness() > 0
        self.planes.pack(self.packed, program.frame_offset(size), stride, lit)
        self.output.wait()  # until then the DMA may still be reading the spare buffer
        spare = self.buffers[self.output.queued is self.buffers[0]]
        pack_into(self.format, spare, 0, self.packed)
        self.output.play(spare)

    def halt(self) -> None:
        try:
            if self.output.queued:
                # Once the second dark pass has begun, nothing lit is left in the FIFO.
                self.load(False)
                self.load(False)
                self.output.wait()
        finally:
            if self.took_pins:
                self.output.close()
                self.port.send(self.port.blank)
                self.rows.attach(self.port)
                self.took_pins = False
