"""Accents, and plainer forms of the characters that a font lacks. Boards have no unicodedata."""

# ruff: noqa: RUF001

UNKNOWN = 0xFFFD

# For each combining accent, a letter and then that letter with the accent, and so on.
_ACCENTED = {
    0x300: "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝ",
    0x301: "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźΑΆΕΈΗΉΙΊΟΌΥΎΩΏαάεέηήιίοόυύωώГЃКЌгѓкќ",
    0x302: "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
    0x303: "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
    0x304: "AĀaāEĒeēIĪiīOŌoōUŪuū",
    0x306: "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў",
    0x307: "CĊcċEĖeėGĠgġIİZŻzż",
    0x308: "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёії",
    0x30A: "AÅaåUŮuů",
    0x30B: "OŐoőUŰuű",
    0x30C: "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
    0x326: "SȘsșTȚtț",
    0x327: "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
    0x328: "AĄaąEĘeęIĮiįUŲuų",
}

# The Latin letters that are no letter with an accent, and what is written for each.
_OTHERS = {
    "Æ": "AE", "æ": "ae", "Ð": "D", "ð": "d", "Đ": "D", "đ": "d", "Ħ": "H", "ħ": "h", "ı": "i",
    "Ĳ": "IJ", "ĳ": "ij", "ĸ": "k", "Ŀ": "L", "ŀ": "l", "Ł": "L", "ł": "l", "ŉ": "'n", "Ŋ": "N",
    "ŋ": "n", "Ø": "O", "ø": "o", "Œ": "OE", "œ": "oe", "ß": "ss", "ſ": "s", "Ŧ": "T", "ŧ": "t",
    "Þ": "Th", "þ": "th",
}  # fmt: skip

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
    for pairs in _ACCENTED.values():
        at = pairs.find(character)
        if at > 0 and at % 2:
            return pairs[at - 1]
    return _OTHERS.get(character, character)


def accented(letter: int, accent: int) -> int:
    """The one code point for a letter and a combining accent, or that of an unknown character."""
    pairs = [ord(character) for character in _ACCENTED.get(accent, "")]
    for at in range(0, len(pairs), 2):
        if pairs[at] == letter:
            return pairs[at + 1]
    return UNKNOWN
