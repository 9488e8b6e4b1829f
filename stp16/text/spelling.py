"""Text as people type, paste and receive it, spelt in the characters that a font has."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .font import Font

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
_SPACES = "\t\n\r\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000"  # and U+2000 to U+200A


def spell(text: str, font: "Font") -> "list[int]":
    """The code points to draw."""
    codes = []
    for code in _letters(text.replace("\r\n", " "), font):
        if code < 128 or font.has(code):
            codes.append(code)
        else:
            from .stand_ins import stand_in

            codes.extend(map(ord, stand_in(chr(code))))
    return codes


def _letters(text: str, font: "Font") -> "list[int]":
    """One code point for each thing that a reader sees."""
    codes: list[int] = []
    for character in text:
        code = ord(character)
        if 32 <= code < 128 or 0xAD < code < 0x300:  # the usual ones need no search
            codes.append(code)
        elif character in _SPACES or 0x2000 <= code <= 0x200A:
            codes.append(32)
        elif any(first <= code <= last for first, last in _INVISIBLE):
            pass
        elif 0x300 <= code <= 0x36F and codes:
            from .stand_ins import UNKNOWN, accented

            joined = accented(codes[-1], code)
            if font.has(code) and (joined == UNKNOWN or not font.has(joined)):
                codes.append(code)  # the font lays its accent over the letter
            else:
                codes[-1] = joined
        else:
            codes.append(code)
    return codes
