"""A chain of chips with an LED on every output, seen from its five wires."""

from ..parts import find
from .checks import check_choice, check_count, check_index, check_volts
from .circuit import Circuit
from .clock import Clock
from .logic import Register
from .meter import set_bits
from .rules import SENSE_NS, Rules
from .wire import Wire, pwm_cut_ns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any  # for what stands in for the firmware's pins

    from .mp_board import MicroPythonBoard

_MOST_VIOLATIONS = 100
_MOST_LATCHES = 1000
_SHUTDOWN_C = 170
_RESUME_C = 155


def _garbage(seed: int, size: int) -> int:
    """The same bits on every Python, which `random` would not give."""
    data = bytearray(size // 8)
    seed = int(seed)
    for at in range(len(data)):
        seed = (seed * 6364136223846793005 + 1442695040888963407) % (1 << 64)
        data[at] = seed >> 56
    return int.from_bytes(data, "little")


class Chain:
    """Simulated chips. Channels are numbered as the driver numbers them.

    chips: how many there are.
    part: their name.
    first_bit: whether a detection result begins "after" or "before" the first clock that reads it.
    power_up: what the chips hold at power-up: "random", "ones" or "zeros".
    seed: chooses those random bits.
    vdd: the chips' supply, in volts.
    led_supply: the LEDs' supply, in volts.
    forward_voltage: the LEDs' own voltage. They stay dark on a lower supply.
    oe_grounded: True ties OE to ground.
    source_register: "near" or "far" adds an 8-bit register for rows, before or behind the chips.
    """

    def __init__(
        self,
        chips: int = 1,
        part: str = "STP16DPS05",
        *,
        first_bit: str = "after",
        power_up: str = "random",
        seed: int = 0,
        vdd: float = 3.3,
        led_supply: float = 3.3,
        forward_voltage: float = 2.0,
        oe_grounded: bool = False,
        source_register: "str | None" = None,
    ) -> None:
        self.chips = check_count("chips", chips)
        check_choice("first_bit", first_bit, ("after", "before"))
        check_choice("power_up", power_up, ("random", "ones", "zeros"))
        check_choice("source_register", source_register, (None, "near", "far"))
        vdd = check_volts("vdd", vdd)
        self.part = find(part)
        self.clock = Clock()
        self.violations: list[str] = []
        self.clocks = 0
        self.clocks_per_latch: list[int] = []
        self.clk = Wire("CLK", None, self._report)
        self.sdi = Wire("SDI", None, self._report)
        self.le = Wire("LE", 0, self._report)
        self.oe = Wire("OE", 1, self._report)
        self.sdo = Wire("SDO", None, self._report)
        if oe_grounded:
            self.oe.drive("ground", 0)
        self._circuit = Circuit(
            self.clock,
            self.part,
            self.oe,
            self._report,
            chips=self.chips,
            source_register=source_register,
            vdd=vdd,
            led_supply=check_volts("led_supply", led_supply),
            forward_voltage=check_volts("forward_voltage", forward_voltage),
            oe_grounded=oe_grounded,
        )
        stages = self._circuit.stages
        self._rules = Rules(self.clock, self.part, stages > 16, vdd, self._report)
        self._latched_at = 0
        self._stuck: int | None = None
        self._glitches: set[int] = set()  # the values of `clocks` at which SDO is inverted
        self._board: MicroPythonBoard | None = None

        if power_up == "random":
            bits = _garbage(seed, 2 * stages)
        else:
            bits = (1 << 2 * stages) - 1 if power_up == "ones" else 0
        self._register = Register(stages, bits & (1 << stages) - 1, first_bit)
        self._circuit.power_up(bits >> stages)
        self.deaf = frozenset()
        self.clk.watch(self._on_clk)
        self.sdi.watch(self._rules.sdi)
        self.le.watch(self._on_le)
        self.oe.watch(self._on_oe)
        self._drive_sdo()

    @property
    def board(self) -> "MicroPythonBoard":
        """The board behind pins(), made on first use."""
        if self._board is None:
            from .mp_board import MicroPythonBoard  # which imports this file

            self._board = MicroPythonBoard(self)
        return self._board

    def pins(self) -> "dict[str, Any]":
        """clk, sdi, le, oe and sdo, to pass to the driver."""
        return self.board.pins()

    def sleep(self, seconds: float) -> None:
        """Let virtual time pass."""
        self.clock.advance(float(seconds) * 1e9)

    def lit(self) -> "list[int]":
        """The channels that give light right now, sorted."""
        return set_bits(self._circuit.meter.mask, self._circuit.stages)

    def reset_meter(self) -> None:
        """Start lit_ns() from zero."""
        self._circuit.meter.reset()

    def lit_ns(self) -> "list[int]":
        """How long each channel was lit since power-up or reset_meter()."""
        return self._circuit.meter.totals()

    def shares(self, seconds: float) -> "list[float]":
        """Reset the meter, sleep, and give each channel's share of lit time."""
        return self._circuit.meter.shares(seconds)

    def break_led(self, channel: int, fault: "str | None" = "open") -> None:
        """Give a channel a fault, or mend it with None."""
        circuit = self._circuit
        channel = check_index("LED on channel", channel, circuit.sinks_end, circuit.first_sink)
        circuit.faults.set(channel, fault)
        circuit.update()

    def set_temperature(self, chip: int, celsius: float) -> None:
        """Set a chip's junction temperature."""
        mask = self._chip_mask(chip)
        if celsius >= _SHUTDOWN_C:
            self._circuit.hot |= mask
        elif celsius <= _RESUME_C:
            self._circuit.hot &= ~mask
        self._circuit.update()

    @property
    def detecting(self) -> "list[bool]":
        """For each chip, whether it is in detection mode."""
        mask = self._register.detecting >> self._circuit.first_sink
        return [byte != 0 for byte in list(mask.to_bytes(2 * self.chips, "little"))[::2]]

    @property
    def deaf(self) -> "Iterable[int]":
        """The chips that ignore the entry sequence."""
        return self._deaf

    @deaf.setter
    def deaf(self, chips: "Iterable[int]") -> None:
        chips = frozenset([check_index("chip", chip, self.chips) for chip in chips])
        listening = self._circuit.sinks if self.part.detects else 0
        for chip in chips:
            listening &= ~self._chip_mask(chip)
        self._register.listening = listening
        self._deaf = chips

    def miss_entries(self, chip: int, count: int = 1) -> None:
        """Make a chip ignore its next `count` entry sequences."""
        self._register.misses[self._chip_mask(chip)] = check_count("count", count, 0)

    @property
    def blank_measurements(self) -> int:
        """How many of the next measurements read all zeros."""
        return self._register.blanks

    @blank_measurements.setter
    def blank_measurements(self, count: int) -> None:
        self._register.blanks = check_count("blank_measurements", count, 0)

    @property
    def sags_above(self) -> "int | None":
        """With more LEDs conducting than this, every channel reads faulty."""
        return self._circuit.sags_above

    @sags_above.setter
    def sags_above(self, leds: "int | None") -> None:
        self._circuit.sags_above = None if leds is None else check_count("sags_above", leds, 0)

    def glitch_sdo(self, clocks: int) -> None:
        """Invert SDO for the one clock period that follows `clocks` more rising edges."""
        self._glitches.add(self.clocks + check_count("clocks", clocks, 0))
        self._drive_sdo()

    @property
    def sdo_stuck(self) -> "int | None":
        """The level at which SDO is held, or None."""
        return self._stuck

    @sdo_stuck.setter
    def sdo_stuck(self, level: "int | None") -> None:
        check_choice("level", level, (None, 0, 1))
        self._stuck = None if level is None else int(level)
        self._drive_sdo()

    @property
    def led_supply(self) -> float:
        """The LEDs' rail, in volts."""
        return self._circuit.led_supply

    @led_supply.setter
    def led_supply(self, volts: float) -> None:
        self._circuit.led_supply = check_volts("led_supply", volts)
        self._circuit.update()

    def _chip_mask(self, chip: int) -> int:
        return 0xFFFF << self._circuit.first_sink + 16 * check_index("chip", chip, self.chips)

    def _report(self, text: str) -> None:
        if len(self.violations) < _MOST_VIOLATIONS:
            self.violations.append("%s (at %d ns)" % (text, self.clock.ns))

    def _on_clk(self, level: int) -> None:
        rules = self._rules
        if not level:
            rules.clk_fell()
            return
        rules.clk_rose()
        if self._glitches:
            self._glitches.discard(self.clocks)
        self.clocks += 1
        register = self._register
        detecting = register.detecting
        if register.armed:
            rules.armed_clock(self.oe.level, any(self._circuit.latch.waking))
        sequence = register.edge(self.sdi.level, self.oe.level, self.le.level, self._sense)
        if sequence and (detecting or register.detecting):
            rules.sequence(sequence, detecting != 0)
        if self.le.level:
            self._circuit.latch.load(register.bits)
        self._drive_sdo()

    def _on_le(self, level: int) -> None:
        self._rules.le(level, self.clk.level)
        if level:
            self.clocks_per_latch.append(self.clocks - self._latched_at)
            self._latched_at = self.clocks
            if len(self.clocks_per_latch) > _MOST_LATCHES:
                self.clocks_per_latch.pop(0)
            self._circuit.latch.load(self._register.bits)

    def _on_oe(self, level: int) -> None:
        # No program can time its hand-over to a PWM's phase, so that one cut pulse is excused.
        cut = pwm_cut_ns(self.oe) >= max(self._rules.oe_ns, 0)
        circuit = self._circuit
        self._rules.oe(level, self.clk.level, not cut and circuit.latch.bits & circuit.sinks != 0)
        circuit.update()

    def _drive_sdo(self) -> None:
        level = self._stuck
        if level is None:
            level = self._register.bits >> self._circuit.stages - 1
        self.sdo.drive("chain", 1 - level if self.clocks in self._glitches else level)

    def _sense(self) -> int:
        """The detection result at this moment: a one for each channel that reads good."""
        return 0 if self.clock.ns - self._rules.oe_ns < SENSE_NS else self._circuit.healthy()


def circuit_of(chain: Chain) -> Circuit:
    return chain._circuit
