"""The check of the caller's SPI bus, which is alike on every platform."""


def check_bus(spi: object, method: str) -> None:
    if isinstance(spi, type) or not hasattr(spi, method):
        raise TypeError(
            "spi=%r is not an SPI bus of the same platform as le: pass what board.SPI(), "
            "busio.SPI(...) or machine.SPI(...) returns" % (spi,)
        )
