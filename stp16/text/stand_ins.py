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
    ("ẞ", "SS"),
    ("ﬀ", "ff"),
    ("ﬁ", "fi"),
    ("ﬂ", "fl"),
    ("ﬃ", "ffi"),
    ("ﬄ", "ffl"),
)


def stand_in(character: str) -> str:
    """What to draw in place of this character, or itself if there is nothing."""
    if 0xFF01 <= ord(character) <= 0xFF5E:  # the full-width forms of ASCII
        return chr(ord(character) - 0xFEE0)
    for characters, plain in _STAND_INS:
        if character in characters:
            return plain
    return character
