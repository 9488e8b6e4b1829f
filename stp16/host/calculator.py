"""The figures of `stp16 design`. docs/parts.md gives the method and limits of each."""

from dataclasses import dataclass

from ..parts import Part
from ..parts.order_codes import PACKAGES
from ..parts.ratings import RATINGS
from .eseries import E24, E96, nearest

OUTPUTS = 16
LOGIC_VOLTS = 3.3
MAX_OUTPUT_VOLTS = 20


@dataclass(frozen=True)
class Circuit:
    part: Part
    package: str | None  # known when the part was given by its order code
    current_ma: float
    resistor_ohms: float
    vdd_volts: float
    led_supply_volts: float
    forward_volts: float
    chips: int
    ambient_c: float


@dataclass(frozen=True)
class Resistor:
    ohms: float
    current_ma: float


@dataclass(frozen=True)
class Heat:
    name: str
    c_per_watt: float
    junction_c: float
    ok: bool


@dataclass(frozen=True)
class Detection:
    min_supply_volts: float
    max_supply_volts: float
    short_seen_from_volts: float
    truthful: bool
    series_ohms: float | None


@dataclass(frozen=True)
class Logic:
    min_high_volts: float
    max_high_volts: float
    accepts_3v3: bool


@dataclass(frozen=True)
class Figures:
    e24: Resistor
    e96: Resistor
    output_volts: float
    dropout_volts: float
    dropout_margin_volts: float
    total_led_ma: float
    chip_watts: float
    max_junction_c: int
    packages: list[Heat]
    detection: Detection | None
    max_clock_hz: int
    logic: Logic


def resistor_range(part: Part) -> tuple[int, int]:
    """The R-EXT values for the rated currents, and the standard values next to the largest."""
    largest = part.resistor_ohms(part.min_ma)
    return _least_ohms(part), round(max(largest, nearest(E24, largest), nearest(E96, largest)))


def calculate(circuit: Circuit) -> Figures:
    part, ma, vdd = circuit.part, circuit.current_ma, circuit.vdd_volts
    output = _tidy(circuit.led_supply_volts - circuit.forward_volts)
    dropout = _tidy(part.dropout_volts(ma, vdd))
    supply_ma = RATINGS[part.name].supply_ma(ma)
    watts = (OUTPUTS * ma * max(output, 0) + supply_ma * vdd) / 1000
    min_high = _tidy(part.input_high * vdd)
    return Figures(
        e24=_standard(circuit, E24),
        e96=_standard(circuit, E96),
        output_volts=output,
        dropout_volts=dropout,
        dropout_margin_volts=_tidy(output - dropout),
        total_led_ma=OUTPUTS * circuit.chips * ma,
        chip_watts=watts,
        max_junction_c=part.max_junction_c,
        packages=[_heat(circuit, name, rise, watts) for _, name, rise in PACKAGES[part.name]],
        detection=_detection(circuit, output, dropout),
        max_clock_hz=part.max_clock_hz(circuit.chips, vdd),
        logic=Logic(min_high, vdd, min_high <= LOGIC_VOLTS <= vdd),
    )


def _tidy(volts: float) -> float:
    """Without the float noise that would put a value at a limit on its wrong side."""
    return round(volts, 9)


def _least_ohms(part: Part) -> int:
    return round(part.resistor_ohms(part.max_ma))


def _standard(circuit: Circuit, series: tuple[int, ...]) -> Resistor:
    ohms = nearest(series, circuit.resistor_ohms, _least_ohms(circuit.part))
    return Resistor(ohms, circuit.part.current_ma(ohms))


def _heat(circuit: Circuit, package: str, c_per_watt: float, watts: float) -> Heat:
    junction = circuit.ambient_c + c_per_watt * watts
    return Heat(package, c_per_watt, junction, junction <= circuit.part.max_junction_c)


def _detection(circuit: Circuit, output: float, dropout: float) -> Detection | None:
    part, forward = circuit.part, circuit.forward_volts
    if part.healthy_volts is None or part.short_volts is None:
        return None
    low = _tidy(forward + dropout)
    high = min(_tidy(forward + part.healthy_volts), MAX_OUTPUT_VOLTS)
    series = None
    if output > part.healthy_volts:
        # Aim at the middle of the window, with E96 where no E24 value falls inside it.
        least_output = max(dropout, part.short_volts - forward)
        least, most = (
            (output - volts) * 1000 / circuit.current_ma
            for volts in (part.healthy_volts, least_output)
        )
        choices = (nearest(values, (least + most) / 2) for values in (E24, E96))
        series = next((ohms for ohms in choices if least <= ohms <= most), None)
    # A shorted LED puts the whole supply on the output, which must reach the short threshold.
    truthful = max(low, part.short_volts) <= circuit.led_supply_volts <= high
    return Detection(low, high, part.short_volts, truthful, series)
