"""Numbers as the text that fits on some digits."""

from ..checks import integer

# A board's float has 30 or 32 bits, and its seventh figure is noise. Its int may have 31.
_FIGURES, _LIMIT = (6, 1e9) if 1 + 1e-9 == 1 else (15, 1e15)


def numeral(value: object, digits: int, point: bool) -> str:
    """Any kind of number. `point` says whether the digits can show decimals."""
    if not isinstance(value, float):
        count = integer(value)
        if count is not None:
            return str(count)
        # __float__ admits NumPy's numbers, Decimal and Fraction. An array has it too.
        if not hasattr(value, "__float__") or getattr(value, "ndim", 0) > 0:
            raise TypeError("%r cannot be printed: give an int, a float or a str" % (value,))
    return _rounded(float(value), digits, point)


def _rounded(value: float, digits: int, point: bool) -> str:
    """With as many decimals as fit. Not by "%f", which rounds differently on each platform."""
    size = abs(value)
    if not size < _LIMIT:  # nan too
        raise ValueError("%r cannot be shown: give a finite number that fits" % value)
    places = min(digits - 1, _FIGURES - len(str(int(size)).lstrip("0"))) if point else 0
    while True:
        one = 10**places if places > 0 else 1
        scaled = size * one
        units = int(scaled) + (scaled % 1 >= 0.5)
        text = ("-%d" if value < 0 and units else "%d") % (units // one)
        if places <= 0:
            return text
        if len(text) + places <= digits:
            return text + "." + (str(one + units % one)[1:].rstrip("0") or "0")
        places -= 1
