"""Letters and their accents. Boards have no unicodedata, so this table stands in for it."""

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


def accented(letter: int, accent: int) -> int:
    """The one code point for a letter and a combining accent, or that of an unknown character."""
    pairs = [ord(character) for character in _ACCENTED.get(accent, "")]
    for at in range(0, len(pairs), 2):
        if pairs[at] == letter:
            return pairs[at + 1]
    return UNKNOWN
