"""Puts the figures of `stp16 design` into words, or into JSON. ASCII, for any console."""

import json
import math
import textwrap
from dataclasses import asdict

from ..parts.ratings import RATINGS
from .calculator import LOGIC_VOLTS, MAX_OUTPUT_VOLTS, OUTPUTS, Circuit, Figures

_LABEL_WIDTH = 15
_WIDTH = 80


def as_json(circuit: Circuit, figures: Figures) -> str:
    report = asdict(circuit) | {"part": circuit.part.name} | asdict(figures)
    report |= {"warnings": _warnings(circuit, figures), "notes": _notes(circuit)}
    return json.dumps(_rounded(report), indent=2)


def as_text(circuit: Circuit, figures: Figures) -> str:
    title = (
        f"{circuit.chips} x {circuit.part.name}, VDD {circuit.vdd_volts:g} V, "
        f"LED supply {circuit.led_supply_volts:g} V, forward voltage {circuit.forward_volts:g} V"
    )
    rows = [
        ("R-EXT", f"{circuit.resistor_ohms:.0f} ohms for {circuit.current_ma:.4g} mA"),
        ("  E24", f"{figures.e24.ohms:g} ohms gives {figures.e24.current_ma:.4g} mA"),
        ("  E96", f"{figures.e96.ohms:g} ohms gives {figures.e96.current_ma:.4g} mA"),
        (
            "Dropout",
            f"margin {figures.dropout_margin_volts:.2f} V: each output has "
            f"{figures.output_volts:.2f} V and needs {figures.dropout_volts:.2f} V",
        ),
        (
            "LED current",
            f"{figures.total_led_ma:.0f} mA with all {OUTPUTS * circuit.chips} outputs on",
        ),
        ("Dissipation", f"{figures.chip_watts:.2f} W in each chip with all outputs on"),
        ("Junction", f"in air at {circuit.ambient_c:g} C; the limit is {figures.max_junction_c} C"),
        *(("", line) for line in _junctions(circuit, figures)),
        *zip(("Detection", "", ""), _detection(circuit, figures)),
        ("Clock", f"up to {figures.max_clock_hz // 100_000 / 10:g} MHz"),
        (
            "3.3 V logic",
            f"{'in' if figures.logic.accepts_3v3 else 'out of'} specification: a high is "
            f"{figures.logic.min_high_volts:.2f} to {figures.logic.max_high_volts:.2f} V",
        ),
    ]
    remarks = [f"Warning: {warning}" for warning in _warnings(circuit, figures)]
    remarks += [f"Note: {note}" for note in _notes(circuit)]
    blocks = [
        [title],
        [label.ljust(_LABEL_WIDTH) + text for label, text in rows],
        [textwrap.fill(remark, _WIDTH, subsequent_indent="  ") for remark in remarks],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _rounded(value: object) -> object:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return round(value, 5) if isinstance(value, float) else value


def _at_least(volts: float) -> str:
    """A lower limit is rounded up, so that the printed value itself meets it."""
    return f"{math.ceil(round(volts * 100, 6)) / 100:.2f}"


def _at_most(volts: float) -> str:
    return f"{math.floor(round(volts * 100, 6)) / 100:.2f}"


def _junctions(circuit: Circuit, figures: Figures) -> list[str]:
    return [
        f"{heat.junction_c:4.0f} C  {heat.name}"
        + (" (your order code)" if heat.name == circuit.package else "")
        + ("" if heat.ok else ": too hot")
        for heat in figures.packages
    ]


def _detection(circuit: Circuit, figures: Figures) -> list[str]:
    window = figures.detection
    if window is None:
        return ["this part has none"]
    healthy = "healthy LEDs read good at no supply that the part allows"
    if window.min_supply_volts <= window.max_supply_volts:
        healthy = (
            f"healthy LEDs read good from {_at_least(window.min_supply_volts)} "
            f"to {_at_most(window.max_supply_volts)} V"
        )
    return [
        f"{'' if window.truthful else 'not '}truthful with the LED supply at "
        f"{circuit.led_supply_volts:g} V",
        healthy,
        f"shorted LEDs read faulty from {window.short_seen_from_volts:.2f} V",
    ]


def _warnings(circuit: Circuit, figures: Figures) -> list[str]:
    part, found = circuit.part, []
    if round(circuit.current_ma, 6) < part.min_ma:
        found.append(
            f"{circuit.current_ma:.3g} mA is below the rated {part.min_ma} mA, so it may be less "
            f"accurate: use {part.resistor_ohms(part.min_ma):.0f} ohms or less."
        )
    if figures.dropout_margin_volts < 0:
        needed = circuit.forward_volts + figures.dropout_volts
        remedy = f"raise the LED supply to {_at_least(needed)} V or more"
        if needed > MAX_OUTPUT_VOLTS:
            remedy = "put fewer LEDs in series"
        found.append(f"The outputs cannot hold {circuit.current_ma:.4g} mA: {remedy}.")
    hot = [
        heat.name
        for heat in figures.packages
        if not heat.ok and circuit.package in (None, heat.name)
    ]
    if hot:
        found.append(
            f"With all outputs on, the junction passes {figures.max_junction_c} C in "
            f"{', '.join(hot)}: lower the LED supply or the current, or put a resistor in series "
            "with each LED."
        )
    return found + _detection_warnings(circuit, figures) + _logic_warnings(circuit, figures)


def _detection_warnings(circuit: Circuit, figures: Figures) -> list[str]:
    window, supply = figures.detection, circuit.led_supply_volts
    if window is None:
        return []
    if supply > window.max_supply_volts:
        remedy = f"lower the LED supply to {_at_most(window.max_supply_volts)} V or less"
        if window.series_ohms:
            watts = window.series_ohms * (circuit.current_ma / 1000) ** 2
            remedy += (
                f", or put {window.series_ohms:g} ohms ({watts:.2g} W) in series with each LED"
            )
        return [f"Detection may call every healthy LED faulty: {remedy}."]
    if supply < window.short_seen_from_volts:
        return [
            "Detection may miss a shorted LED: raise the LED supply to "
            f"{window.short_seen_from_volts:g} V or more."
        ]
    return []


def _logic_warnings(circuit: Circuit, figures: Figures) -> list[str]:
    vdd = circuit.vdd_volts
    if vdd < LOGIC_VOLTS:
        return ["3.3 V logic is above VDD: supply the chips at the controller's voltage."]
    if not figures.logic.accepts_3v3:
        return [
            f"A 3.3 V controller cannot drive a valid high, and SDO swings to {vdd:g} V: "
            "use a VDD of 3.3 V, or level shifters both ways."
        ]
    if vdd > 3.6:  # the usual limit of a 3.3 V input
        return [f"SDO swings to {vdd:g} V: shift it down for a 3.3 V controller."]
    return []


def _notes(circuit: Circuit) -> list[str]:
    part, found = circuit.part, []
    if part.name == "STP16DP05" and part.min_ma < circuit.current_ma < 20:
        found.append("R-EXT is interpolated: the datasheet has no row between 5 and 20 mA.")
    if part.name == "STP16CPC26" and circuit.chips > 1:
        found.append("The clock limit rests on a typical SDO delay; ST gives no worst case.")
    last_row_ma = RATINGS[part.name].last_dropout_ma
    if round(circuit.current_ma, 6) > last_row_ma:
        found.append(f"The dropout is extrapolated: its table ends at {last_row_ma} mA.")
    return found
