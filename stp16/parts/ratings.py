"""The datasheets' curves: current against R-EXT, dropout voltage and supply current."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Sequence

    Curve = Sequence[tuple[float, float]]


class Ratings:
    """One part's tables. Each span is the range that Part lets a caller ask about."""

    def __init__(
        self,
        resistors: "Curve",  # (mA, ohms)
        dropout: "Sequence[tuple[float, float, float]]",  # (mA, mV at 3.3 V, mV at 5 V)
        supply: "Curve",  # (mA set, most mA drawn from VDD)
    ) -> None:
        self._resistors = resistors
        self._dropout = dropout
        self._supply = supply
        self.last_dropout_ma = dropout[-1][0]
        self.ma_span = resistors[0][0], resistors[-1][0]
        # The margins admit the standard resistors next to the table's ends, and their currents.
        self.ohms_span = resistors[-1][1] * 9 // 10, resistors[0][1] * 11 // 10
        self.dropout_span = dropout[0][0] * 0.9, max(dropout[-1][0], resistors[-1][0]) * 1.1

    def current_ma(self, ohms: float) -> float:
        return _interpolate([(1 / r, ma) for ma, r in self._resistors], 1 / ohms)

    def resistor_ohms(self, ma: float) -> float:
        return 1 / _interpolate([(current, 1 / r) for current, r in self._resistors], ma)

    def dropout_volts(self, ma: float, at_5v: bool) -> float:
        return _interpolate([(row[0], row[2 if at_5v else 1]) for row in self._dropout], ma) / 1000

    def supply_ma(self, ma: float) -> float:
        """The most that the chip itself draws. Below the table, its first row holds."""
        return _interpolate(self._supply, max(ma, self._supply[0][0]))


def _interpolate(points: "Curve", x: float) -> float:
    """On the line through the two points around x, or through the last two at that end."""
    at = 1
    while at < len(points) - 1 and points[at][0] < x:
        at += 1
    (x0, y0), (x1, y1) = points[at - 1], points[at]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


# fmt: off
_TABLE_10 = (
    (20, 976), (25, 780), (30, 652), (35, 560), (40, 488), (45, 433), (50, 389), (55, 354),
    (60, 325), (65, 300), (70, 278), (75, 259), (80, 241), (85, 229),
)
# 5 and 10 mA are from the STP16DPS05's Table 15 (Table 7 has 3900 for 5 mA), and 100 mA from its
# Table 7. Table 15's other rows are up to 4% off Table 10, and are not used.
_RESISTORS_100MA = ((5, 4270), (10, 2056)) + _TABLE_10 + ((100, 190),)
# The table has no unit. Its first column is headed 3.0 V, though its conditions say 3.3 V.
_DROPOUT_100MA = (
    (3, 19.33, 22.66), (5, 36.67, 40.33), (10, 77.33, 80), (20, 158.67, 157.33), (50, 406, 406),
    (80, 692, 668),
)
_RESISTORS_40MA = (
    (1, 23700), (2, 11730), (3, 6930), (5, 4090), (10, 2025), (20, 1000), (30, 667), (40, 497),
    (60, 331),
)

RATINGS = {
    "STP16CPC26": Ratings(
        ((5, 4129), (10, 2005), (20, 999), (40, 471), (60, 322), (90, 217)),
        ((5, 44, 44), (10, 85, 85), (20, 170, 170), (40, 350, 330), (60, 530, 500), (90, 820, 770)),
        ((22, 11), (55, 15)),
    ),
    "STP16CPPS05": Ratings(
        _RESISTORS_40MA,
        ((3, 36, 37), (5, 71, 72), (10, 163, 163), (20, 346, 347), (40, 724, 724),
         (60, 1080, 1110)),
        ((20, 7.5), (40, 9.5)),
    ),
    "STP16DP05": Ratings(
        ((5, 3900),) + _TABLE_10 + ((90, 215), (100, 190)),  # the two ends are from Table 7
        _DROPOUT_100MA,
        ((20, 7), (80, 14.5)),
    ),
    "STP16DPS05": Ratings(_RESISTORS_100MA, _DROPOUT_100MA, ((20, 7), (80, 14.5))),
    "STAP16DPS05": Ratings(_RESISTORS_100MA, _DROPOUT_100MA, ((20, 8), (96, 20))),
    "STAP16DPPS05": Ratings(
        _RESISTORS_40MA,
        ((3, 36, 37), (5, 71, 72), (10, 163, 163), (20, 346, 347), (40, 724, 726),
         (60, 1080, 1110)),
        ((20, 7.5), (40, 11)),
    ),
}
# fmt: on
