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
    try:
        near = float(value)
    except OverflowError:  # a huge Fraction
        near = float("inf")
    if not abs(near) < _LIMIT:  # nan too
        raise ValueError("%r cannot be shown: give a finite number that fits" % near)
    # As a float, Decimal("10.155") would fall just short of its half.
    if near and not isinstance(value, float) and hasattr(value, "as_integer_ratio"):
        top, bottom = value.as_integer_ratio()
        return _rounded(int(top), int(bottom), digits, point)
    return _rounded(near, 1, digits, point)


def _rounded(top: float, bottom: int, digits: int, point: bool) -> str:
    """top / bottom with as many decimals as fit. "%f" would round differently on each platform."""
    size = abs(top)
    figures = len(str(int(size // bottom)).lstrip("0"))
    places = min(digits - 1, _FIGURES - figures) if point else 0
    while True:
        one = 10**places if places > 0 else 1
        scaled = size * one
        units = int(scaled // bottom) + (scaled % bottom * 2 >= bottom)
        text = ("-%d" if top < 0 and units else "%d") % (units // one)
        if places <= 0:
            return text
        if len(text) + places <= digits:
            return text + "." + (str(one + units % one)[1:].rstrip("0") or "0")
        places -= 1
