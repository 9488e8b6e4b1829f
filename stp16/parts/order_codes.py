"""Each part's packages, and the part that an order code or a loosely typed name stands for."""

_EXPOSED = "TSSOP24 exposed pad"
_FOUR = (
    ("MTR", "SO-24", 42.7),
    ("TTR", "TSSOP24", 55),
    ("XTTR", _EXPOSED, 37.5),
    ("PTR", "QSOP-24", 55),
)

# Each package is (order code suffix, name, junction to air in C/W).
PACKAGES: "dict[str, tuple[tuple[str, str, float], ...]]" = {
    "STP16CPC26": (
        ("MTR", "SO-24", 60),
        ("TTR", "TSSOP24", 85),
        ("XTR", _EXPOSED, 37.5),
        ("PTR", "QSOP-24", 72),
    ),
    "STP16CPPS05": _FOUR,  # SO-24 is in the thermal table, but MTR is not among the order codes
    "STP16DP05": _FOUR,  # its table says "to case" of the figures that the next calls "to air"
    "STP16DPS05": _FOUR,
    "STAP16DPS05": _FOUR[2:3],
    "STAP16DPPS05": _FOUR[2:3],
}


def part_name(typed: object) -> str:
    if not isinstance(typed, str):
        raise TypeError('part=%r is not a name: give one such as "STP16DPS05"' % (typed,))
    wanted = typed.strip().upper()
    codes = []
    for name, packages in PACKAGES.items():
        codes += [name] + [name + package[0] for package in packages]
        if wanted in codes:
            return name
    nearest = _nearest(wanted, codes)
    if nearest:
        otherwise = ". If it is a typo, did you mean %s?" % " or ".join(nearest)
    else:
        otherwise = ", or use one of " + ", ".join(sorted(PACKAGES))
    raise ValueError(
        "unknown part %r: leave part= out of STP16() to drive any 16-channel sink, without "
        "detection%s" % (typed, otherwise)
    )


def _nearest(wanted: str, codes: "list[str]") -> "list[str]":
    try:
        from difflib import get_close_matches
    except ImportError:  # on a board
        return []
    return get_close_matches(wanted, codes, 2)
