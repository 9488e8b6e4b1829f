"""Plainer forms of the characters that a font lacks."""

# ruff: noqa: RUF001

_STAND_INS = (
    ("‘’‚‛′‵ʹʻʼ´", "'"),
    ("“”„‟″‶ʺ«»", '"'),
    ("‐‑‒–—―−⁃﹘﹣", "-"),
    ("…", "..."),
    ("‹", "<"),
    ("›", ">"),
    ("⁄∕", "/"),
    ("∗", "*"),
    ("∶", ":"),
    ("∼˜", "~"),
    ("ˆ", "^"),
    ("×✕", "x"),
    ("•‧∙⋅・", "·"),
    ("˚", "°"),
    ("℃", "°C"),
    ("℉", "°F"),
    ("μ", "µ"),  # Greek mu, and the micro sign
    ("µ", "μ"),
    ("\u2126", "Ω"),  # the signs for ohm, kelvin and angstrom
    ("\u212a", "K"),
    ("\u212b", "Å"),
    ("™", "TM"),
    ("№", "No"),
    ("≤", "<="),
    ("≥", ">="),
    ("Œ", "OE"),
    ("œ", "oe"),
    ("ẞ", "SS"),
    ("ﬀ", "ff"),
    ("ﬁ", "fi"),
    ("ﬂ", "fl"),
    ("ﬃ", "ffi"),
    ("ﬄ", "ffl"),
)


def stand_in(code: int) -> "list[int]":
    """The code points to draw in place of this one, or itself if there are none."""
    if 0xFF01 <= code <= 0xFF5E:  # the full-width forms of ASCII
        return [code - 0xFEE0]
    character = chr(code)
    for characters, plain in _STAND_INS:
        if character in characters:
            return [ord(each) for each in plain]
    return [code]
