"""The part of a Runtime that is alike on every platform."""

from ..checks import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .interface import (
        Borrower,
        Helper,
        Packer,
        Packing,
        Pin,
        Pio,
        Port,
        Pulser,
        Result,
        Timer,
        Wait,
    )

TICKS_MASK = (1 << 29) - 1


class BaseRuntime:
    """interface.Runtime describes the methods."""

    on_loan: "Callable[[Borrower | None], None] | None" = None
    if TYPE_CHECKING:  # a platform has those that its engines need
        timer: Callable[[], Timer]
        pulser: Callable[[], Pulser | None]
        pio: Callable[[], Pio]
        helper: Callable[[], Helper]
        deafen_thread: Callable[[], None]

    def __init__(self, port: "Port") -> None:
        self.port = port
        self.firmware = port.firmware
        self.time = port.time
        self._wait_us = port.wait_us

    def claim(self, rows: "list[Pin]") -> None:
        used = dict(self.port.pins)
        for index, pin in enumerate(rows):
            self.port.check_pin("row pin %d" % index, pin, used)
            used["row pin %d" % index] = pin

    def release(self, rows: "list[Pin]") -> None:
        pass

    def calls_to_time(self) -> int:
        return 4

    def waiter(self) -> "Wait":
        return self._wait_us

    def describe(self) -> "tuple[str, str]":
        from .describe import platform_of, transport_of

        return platform_of(self.port), transport_of(self.port)

    def find(self, module: str, name: str) -> object:
        """A member of a module that the firmware may lack, or None."""
        try:
            return getattr(self.firmware(module), name, None)
        except ImportError:
            return None

    def run_whole(self, action: "Callable[[], Result]") -> "Result":
        return action()

    def native_packer(self, packing: "Packing") -> "Packer | None":
        return None
