"""The library's own errors."""


class WiringError(RuntimeError):
    """The chain does not answer as declared."""


class UnsupportedError(RuntimeError):
    """This part, wiring or platform cannot do what was asked."""
