"""Fonts, spelling and moving text. They know of no display."""


def as_text(text: object) -> str:
    """Anything as print() shows it, but bytes, as a UART or a socket gives them, as their text."""
    if not isinstance(text, (bytes, bytearray, memoryview)):
        return str(text)
    data = bytes(text)
    try:
        return str(data, "utf-8")
    except UnicodeError:
        return "".join([chr(byte) for byte in data])  # Latin-1
