"""Arguments, checked and turned into Python's plain types."""


def const(value: int) -> int:
    """As micropython.const(), which a PC lacks. A board drops code that such a value rules out."""
    return value


TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import SupportsFloat


def integer(value: object) -> "int | None":
    """`value` as a plain int, or None if it is no whole number. NumPy's would wrap or overflow."""
    if isinstance(value, int) or is_bool(value):  # on a board, a bool is not an int
        return int(value)  # type: ignore[call-overload, no-any-return]
    try:
        return int(value.__index__())  # type: ignore[attr-defined]
    except (AttributeError, TypeError):
        return None


def is_bool(value: object) -> bool:
    """Whether it is True or False, Python's or NumPy's."""
    return isinstance(value, bool) or (
        getattr(value, "dtype", None) == "bool" and not getattr(value, "shape", ())
    )


def truth(name: str, value: object) -> bool:
    if isinstance(value, (str, bytes, bytearray)):  # "0" and "off" would be true
        raise TypeError('%s=%r is text: convert it first, as in text == "on"' % (name, value))
    return bool(value)


def whole(name: str, value: object, low: int, high: int) -> int:
    """An argument that counts something."""
    count = None if is_bool(value) else integer(value)
    if count is None or not low <= count <= high:
        kind = TypeError if count is None else ValueError
        raise kind("%s=%r: give a whole number from %d to %d" % (name, value, low, high))
    return count


def number(name: str, value: "SupportsFloat", low: float, high: float, hint: str) -> float:
    plain = None
    if isinstance(value, (float, int, bool)):
        plain = value
    elif hasattr(value, "__float__") and getattr(value, "size", 1) == 1:
        plain = float(value)  # NumPy's, Decimal or Fraction, but no array
    if plain is not None:
        # Steps that are added up miss an end by a little, and by more in a board's short floats.
        noise = 1e-12
        if not (isinstance(value, float) and 1 + noise > 1):
            noise = 5e-5
        for end in (low, high):
            if end - noise <= plain <= end + noise:
                return float(end)
        if low < plain < high:
            return float(plain)
    kind = TypeError if plain is None else ValueError
    raise kind("%s=%r: give a number from %s to %s, %s" % (name, value, low, high, hint))


def fraction(name: str, value: "SupportsFloat") -> float:
    if type(value) is float and 0.0001 < value < 0.9999:
        return value
    return number(name, value, 0.0, 1.0, "where 0.5 is half")
