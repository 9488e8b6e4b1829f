"""RP2040 and RP2350: a state machine plays the planes, fed in a loop by DMA."""

from struct import pack_into

from .. import UnsupportedError
from ..checks import const
from . import program
from .engine import Engine, Plan
from .planes import pulse_widths

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import NoReturn

    from ..ports.interface import Pin
    from . import Scan

_FASTEST_TICK_HZ = const(32_000_000)  # one tick is then long enough for every part's CLK and LE
_AIM_HZ = const(500)
_SLOWEST_AIM_HZ = const(120)  # a long chain gives up rate down to this, to stay lit 80% of the time
# Where an interrupt restarts each pass, a shorter one could starve the program.
_DARK_PASS_US = const(250)


class PioEngine(Engine):
    name = "pio"
    took_pins = False

    def __init__(self, scan: "Scan") -> None:
        super().__init__(scan)
        self.output = scan.runtime.pio()
        self.find_pins()
        self.plan_time()
        planes = self.planes
        self.rest_mask = self.row_mask(self.rows.rest)
        self.row_masks = [self.row_mask(self.rows.levels(row)) for row in range(planes.rows)]
        self.oe_mask = 0 if scan.by_latch else self.gates[1][1]
        (_, clk), (_, sdi), (_, le) = self.side[0], self.side[1], self.gates[0]
        self.code = program.assemble(clk, sdi, le, self.oe_mask, len(self.row_pins), planes.size)
        length = (planes.rows * planes.bits + 1) * program.step_length(planes.size)
        self.packed = bytearray(length)
        self.buffers = [bytearray(length), bytearray(length)]
        self.format = "%ds" % length

    def refuse(self, cause: str, remedy: str) -> "NoReturn":
        others = [name for name in self.scan.runtime.engines() if name != self.name]
        other = 'start("%s")' % others[0] if others else "refresh() in your loop"
        raise UnsupportedError("the PIO engine %s: %s, or call %s" % (cause, remedy, other))

    def find_pins(self) -> None:
        port = self.port
        if port.spi is not None:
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
        planes, rows = self.planes, self.rows
        system_hz = self.output.system_hz
        wanted_hz = min(_FASTEST_TICK_HZ, program.TICKS_PER_BIT * self.port.baudrate)
        self.tick_hz = hz = system_hz // -(-system_hz // wanted_hz)  # a fraction would jitter
        shifting = 8 * planes.size * program.TICKS_PER_BIT
        # Shifting even one chip takes 2 us, so sleeping chips wake meanwhile. Rows may need longer,
        # and a decoder whose enable is OE must have let go of one before the next is latched.
        self.settle = max(0, self.ticks(rows.settle_us) - (0 if rows.decoded else shifting))
        # By how many ticks a pulse's light outlasts its count.
        self.overhead = program.pulse_overhead(planes.size, self.scan.by_latch)
        self.overhead -= round(self.scan.lost_ns * (hz / 1e9))
        self.shortest = max(self.overhead + 1, self.ticks(self.scan.shortest_ns / 1000))
        plan = self.plan(planes.bits)
        self.hz, self.unit = plan.hz, plan.unit
        self.check_rate(self.hz)

    def plan(self, bits: int) -> Plan:
        rows, hz = self.planes.rows, self.tick_hz
        shifting = 8 * self.planes.size * program.TICKS_PER_BIT
        busy = (rows * bits + 1) * (shifting + program.OTHER_TICKS)
        busy += rows * (self.settle + bits * self.ticks(self.scan.lost_ns / 1000))
        units = rows * ((1 << bits) - 1)
        for_duty = min(-(-4 * busy // units), (hz // _SLOWEST_AIM_HZ - busy) // units)
        for_rate = (hz // _AIM_HZ - busy) // units
        least = max(self.shortest, busy // 4 // units)  # refuse flicker rather than go very dim
        unit = max(for_rate, for_duty, least)
        ticks = busy + units * float(unit)  # may not fit a small integer
        return Plan(hz / ticks, unit, self.shortest)

    def ticks(self, us: float) -> int:
        return int(us * (self.tick_hz / 1e6)) + 1 if us else 0

    def row_mask(self, levels: "list[bool]") -> int:
        return sum(mask for (_, mask), level in zip(self.row_pins, levels) if level)

    def begin(self) -> None:
        self.catch_up()
        self.took_pins = True
        self.output.open(
            self.code,
            self.tick_hz,
            (self.side, 0),
            (self.gates, self.oe_mask),
            (self.row_pins, self.rest_mask),
        )
        self.queue(self.packed)

    def dim(self) -> None:
        rows, bits, size = self.planes.rows, self.planes.bits, self.planes.size
        brightness = self.scan.brightness()
        slower = self.slowdown()
        widths = pulse_widths(self.unit, bits, brightness * slower, self.shortest)
        room = self.unit * ((1 << bits) - 1) + int((slower - 1) * self.tick_hz / self.hz / rows)
        spare = max(0, room - sum(widths))
        # Row pins settle before the next frame is latched, and row channels after it.
        hold, dark = (self.settle, spare) if self.row_pins else (0, self.settle + spare)
        self.brightness = None
        program.write_step(self.packed, 0, size, 0, 0, self.row_masks[0], hold)
        for row in range(rows):
            for plane, width in enumerate(widths):
                switch = plane == bits - 1 and row < rows - 1
                program.write_step(
                    self.packed,
                    1 + row * bits + plane,
                    size,
                    0 if plane else dark,
                    width - self.overhead if width else 0,
                    self.row_masks[row + 1 if switch else row],
                    hold if switch else 0,
                )
        self.brightness = brightness
        self.update()

    def load(self) -> None:
        size = self.planes.size
        length = program.step_length(size)
        # The first step gives no pulse. OE lights the frame of the step before, a latch its own.
        start = program.frame_offset(size) + (length if self.scan.by_latch else 0)
        self.planes.pack(self.packed, start, length)
        self.update()

    def update(self) -> None:
        """Play what is packed from the next pass on, if the engine is playing."""
        if self.output.queued:
            try:
                self.queue(self.packed)
            except UnsupportedError:  # the stream has stalled
                self.stop()
                raise

    def queue(self, stream: "bytes | bytearray") -> None:
        self.output.wait()  # until then the DMA may still be reading the spare buffer
        first, second = self.buffers
        spare = second if self.output.queued is first else first
        pack_into(self.format, spare, 0, stream)
        self.output.play(spare)

    def dark_pass(self) -> bytes:
        """As many steps as ever, with zeros, and over quickly."""
        size = self.planes.size
        step = bytearray(program.step_length(size))
        count = len(self.packed) // len(step)
        program.write_step(step, 0, size, self.ticks(_DARK_PASS_US) // count, 0, self.rest_mask, 0)
        return bytes(step) * count  # a board's bytearray has no *

    def halt(self) -> None:
        try:
            if self.output.queued:
                dark = self.dark_pass()
                self.queue(dark)
                self.queue(dark)  # once this one has begun, nothing lit is left in the FIFO
                self.output.wait()
        finally:
            if self.took_pins:
                self.output.close()
                self.port.send(self.port.blank)
                self.rows.attach(self.port)
                self.took_pins = False
