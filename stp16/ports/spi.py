"""The errors of the caller's SPI bus, which are alike on every platform."""

from ..errors import UnsupportedError

SECOND_GPIO = "wire a second GPIO to CLK and pass it as clk= beside spi="


def check_bus(spi: object, method: str) -> None:
    if isinstance(spi, type) or not hasattr(spi, method):
        raise TypeError(
            "spi=%r is not an SPI bus of the same platform as le: pass what board.SPI(), "
            "busio.SPI(...) or machine.SPI(...) returns" % (spi,)
        )


def no_clocks(cause: str, remedy: str) -> UnsupportedError:
    return UnsupportedError(
        "detection needs single clocks, but %s: %s (see docs/platforms.md)" % (cause, remedy)
    )
