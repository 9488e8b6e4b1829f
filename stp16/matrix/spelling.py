"""Text as people type and paste it, spelt in the characters that a font has."""

# Boards have no unicodedata, so these tables stand in for it.
# ruff: noqa: RUF001

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .font import Font

_UNKNOWN = 0xFFFD

# Ranges of code points, first and last.
_INVISIBLE = (
    (0xAD, 0xAD),  # soft hyphen
    (0x34F, 0x34F),
    (0x61C, 0x61C),
    (0x180E, 0x180E),
    (0x200B, 0x200F),  # zero-width space, joiners, direction marks
    (0x202A, 0x202E),
    (0x2060, 0x206F),
    (0xFE00, 0xFE0F),  # variation selectors
    (0xFEFF, 0xFEFF),  # the byte order mark of a saved file
    (0x1F3FB, 0x1F3FF),  # an emoji's skin tone
    (0xE0000, 0xE01EF),
)
_SPACES = "\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000"  # and U+2000 to U+200A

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

# What stands in for characters that a font lacks.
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


def spell(text: str, font: "Font") -> "list[int]":
    """The code points to draw."""
    codes = []
    for code in _letters(text, font):
        if code < 128 or font.has(code):
            codes.append(code)
        else:
            codes.extend(_stand_in(code))
    return codes


def _letters(text: str, font: "Font") -> "list[int]":
    """One code point for each thing that a reader sees."""
    codes: list[int] = []
    for character in text:
        code = ord(character)
        if code < 128 or 0xAD < code < 0x300:  # the usual ones need no search
            codes.append(code)
        elif character in _SPACES or 0x2000 <= code <= 0x200A:
            codes.append(32)
        elif any(first <= code <= last for first, last in _INVISIBLE):
            pass
        elif 0x300 <= code <= 0x36F and codes:
            accented = _accented(codes[-1], code)
            if font.has(code) and (accented == _UNKNOWN or not font.has(accented)):
                codes.append(code)  # the font lays its accent over the letter
            else:
                codes[-1] = accented
        else:
            codes.append(code)
    return codes


def _accented(letter: int, accent: int) -> int:
    pairs = [ord(character) for character in _ACCENTED.get(accent, "")]
    for at in range(0, len(pairs), 2):
        if pairs[at] == letter:
            return pairs[at + 1]
    return _UNKNOWN


def _stand_in(code: int) -> "list[int]":
    if 0xFF01 <= code <= 0xFF5E:  # the full-width forms of ASCII
        return [code - 0xFEE0]
    character = chr(code)
    for characters, plain in _STAND_INS:
        if character in characters:
            return [ord(each) for each in plain]
    return [code]
