"""The parts, as data from their datasheets. A new part is one new entry of _PARTS."""

if False:
    from typing import Any

# `_resistors` is (mA, ohms); `_dropout` is (mA, mV at 3.3 V, mV at 5 V); `_supply` is
# (mA set, most mA drawn from VDD); `_packages` is (order code suffix, name, junction to air, C/W).
_EXPOSED = "TSSOP24 exposed pad"
_PACKAGES = (
    ("MTR", "SO-24", 42.7),
    ("TTR", "TSSOP24", 55),
    ("XTTR", _EXPOSED, 37.5),
    ("PTR", "QSOP-24", 55),
)

# An entry with `like` gives only what differs from that earlier part.
_PARTS: "dict[str, dict[str, Any]]" = {
    "STP16CPC26": dict(
        detects=False, power_saving=False, dark_at_power_up=False, min_ma=5, max_ma=90,
        oe_pulse_ns=150, le_pulse_ns=20, clk_pulse_ns=20, setup_ns=5, hold_ns=10, le_setup_ns=5,
        sdo_delay_ns=(30, 20), input_high=0.8, healthy_volts=None, short_volts=None,
        max_junction_c=150,
        _resistors=((5, 4129), (10, 2005), (20, 999), (40, 471), (60, 322), (90, 217)),
        _dropout=((5, 44, 44), (10, 85, 85), (20, 170, 170), (40, 350, 330), (60, 530, 500),
                  (90, 820, 770)),
        _supply=((22, 11), (55, 15)),
        _packages=(("MTR", "SO-24", 60), ("TTR", "TSSOP24", 85), ("XTR", _EXPOSED, 37.5),
                   ("PTR", "QSOP-24", 72)),
    ),
    "STP16CPPS05": dict(
        detects=False, power_saving=True, dark_at_power_up=True, min_ma=3, max_ma=40,
        oe_pulse_ns=100, le_pulse_ns=20, clk_pulse_ns=10, setup_ns=8, hold_ns=5, le_setup_ns=8,
        sdo_delay_ns=(36, 25), input_high=0.7, healthy_volts=None, short_volts=None,
        max_junction_c=150,
        _resistors=((1, 23700), (2, 11730), (3, 6930), (5, 4090), (10, 2025), (20, 1000),
                    (30, 667), (40, 497), (60, 331)),
        _dropout=((3, 36, 37), (5, 71, 72), (10, 163, 163), (20, 346, 347), (40, 724, 724),
                  (60, 1080, 1110)),
        _supply=((20, 7.5), (40, 9.5)),
        _packages=_PACKAGES,  # SO-24 is in the thermal table, but MTR is not among the order codes
    ),
    "STP16DPS05": dict(
        detects=True, power_saving=True, dark_at_power_up=False, min_ma=5, max_ma=100,
        oe_pulse_ns=100, le_pulse_ns=6, clk_pulse_ns=8, setup_ns=10, hold_ns=5, le_setup_ns=10,
        sdo_delay_ns=(38, 25), input_high=0.7, healthy_volts=2.2, short_volts=2.4,
        max_junction_c=125,  # the top of its operating range: it gives none for the junction
        # The resistor table spans 20 to 85 mA. 5 and 10 mA are from Table 15, 100 mA from Table 7.
        _resistors=((5, 4270), (10, 2056), (20, 976), (25, 780), (30, 652), (35, 560), (40, 488),
                    (45, 433), (50, 389), (55, 354), (60, 325), (65, 300), (70, 278), (75, 259),
                    (80, 241), (85, 229), (100, 190)),
        # The first column is headed 3.0 V here, though the table's conditions say 3.3 V.
        _dropout=((3, 19.33, 22.66), (5, 36.67, 40.33), (10, 77.33, 80), (20, 158.67, 157.33),
                  (50, 406, 406), (80, 692, 668)),
        _supply=((20, 7), (80, 14.5)),
        _packages=_PACKAGES,
    ),
    "STAP16DPS05": dict(
        like="STP16DPS05", sdo_delay_ns=(40, 25), max_junction_c=150,
        _supply=((20, 8), (96, 20)), _packages=_PACKAGES[2:3],
    ),
    "STAP16DPPS05": dict(
        like="STP16CPPS05", detects=True, sdo_delay_ns=(40, 25), healthy_volts=2.3,
        short_volts=2.6,
        _dropout=((3, 36, 37), (5, 71, 72), (10, 163, 163), (20, 346, 347), (40, 724, 726),
                  (60, 1080, 1110)),
        _supply=((20, 7.5), (40, 11)), _packages=_PACKAGES[2:3],
    ),
    # Carried over, not read from its own datasheet.
    "STP16DP05": dict(like="STP16DPS05", power_saving=False),
}  # fmt: skip


def _interpolate(points: "list[tuple[float, float]]", x: float) -> float:
    """On the line through the two points around x, or through the last two at that end."""
    at = 1
    while at < len(points) - 1 and points[at][0] < x:
        at += 1
    (x0, y0), (x1, y1) = points[at - 1], points[at]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


class Part:
    """One part's limits and timings. Get it from find()."""

    detects: bool
    power_saving: bool
    dark_at_power_up: bool
    min_ma: int
    max_ma: int
    oe_pulse_ns: int
    le_pulse_ns: int
    clk_pulse_ns: int
    setup_ns: int
    hold_ns: int
    le_setup_ns: int
    sdo_delay_ns: "tuple[int, int]"
    input_high: float
    healthy_volts: "Any"
    short_volts: "Any"
    max_junction_c: int
    _resistors: "tuple[tuple[int, int], ...]"
    _dropout: "tuple[tuple[float, float, float], ...]"
    _supply: "tuple[tuple[float, float], ...]"
    _packages: "tuple[tuple[str, str, float], ...]"

    def __init__(self, name: str) -> None:
        self.name = name
        self._copy(name)

    def _copy(self, name: str) -> None:
        entry = _PARTS[name]
        if "like" in entry:
            self._copy(entry["like"])
        for key in entry:
            if key != "like":
                setattr(self, key, entry[key])

    def __repr__(self) -> str:
        return "<Part %s>" % self.name

    def current_ma(self, ohms: float) -> float:
        """The current of each output with this R-EXT, by the datasheet's table."""
        # The margin admits the standard values next to the table's ends.
        self._check(
            "ohms", ohms, self._resistors[-1][1] * 9 // 10, self._resistors[0][1] * 11 // 10
        )
        return _interpolate([(1 / r, ma) for ma, r in self._resistors], 1 / ohms)

    def resistor_ohms(self, ma: float) -> float:
        """The R-EXT that sets this current, by the datasheet's table."""
        self._check("mA", ma, self._resistors[0][0], self._resistors[-1][0])
        return 1 / _interpolate([(current, 1 / r) for current, r in self._resistors], ma)

    def dropout_volts(self, ma: float, vdd: float = 3.3) -> float:
        """The typical voltage that an output needs to hold this current."""
        self._check(
            "mA", ma, self._dropout[0][0] * 0.9, max(self._dropout[-1][0], self.max_ma) * 1.1
        )
        column = 1 + self._column(vdd)
        return _interpolate([(row[0], row[column]) for row in self._dropout], ma) / 1000

    def max_clock_hz(self, chips: int = 1, vdd: float = 3.3) -> int:
        """The fastest clock. In a cascade each bit must reach the next chip within a period."""
        self._check("chips", chips, 1, 1000)
        delay = self.sdo_delay_ns[self._column(vdd)]
        period = 2 * self.clk_pulse_ns
        if chips > 1:
            period = max(period, delay + self.setup_ns)
        return min(30_000_000, 1_000_000_000 // period)

    def _without_tables(self) -> "Any":
        """What the driver keeps. It holds nothing of this module, so a board can unload that."""
        kept = ("name", "detects", "power_saving", "oe_pulse_ns", "healthy_volts", "short_volts")
        return type("Part", (), {key: getattr(self, key) for key in kept})

    def _column(self, vdd: float) -> int:
        """0 for the datasheet's figures at 3.3 V, 1 for those at 5 V."""
        self._check("V", vdd, 3, 5.5)
        return 1 if vdd >= 4.5 else 0

    def _check(self, unit: str, value: float, low: float, high: float) -> None:
        if not isinstance(value, (int, float)):
            raise TypeError("%r is not a number: give %s as an int or a float" % (value, unit))
        if not low <= value <= high:
            raise ValueError(
                "%s %s is outside the %s's data: use %g to %g %s"
                % (value, unit, self.name, low, high, unit)
            )


def find(name: str) -> Part:
    """The part with this name or order code, in any letter case."""
    if not isinstance(name, str):
        raise TypeError('part=%r is not a name: give one such as "STP16DPS05"' % (name,))
    wanted = name.strip().upper()
    codes = []
    for known in _PARTS:
        part = Part(known)
        codes += [known] + [known + package[0] for package in part._packages]
        if wanted in codes:
            return part
    raise ValueError(
        "unknown part %r: %suse one of %s"
        % (name, _suggest(wanted, codes), ", ".join(sorted(_PARTS)))
    )


def _suggest(wanted: str, codes: "list[str]") -> str:
    try:
        from difflib import get_close_matches
    except ImportError:  # on a board
        return ""
    nearest = get_close_matches(wanted, codes, 2)
    return "did you mean %s? If not, " % " or ".join(nearest) if nearest else ""
