"""Polled passes in a helper process, which a busy program cannot hold up."""

from struct import calcsize, pack, unpack_from

from .polled import Polled
from .scan import Scan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..ports.interface import Helper

_BRIGHTNESS = "d"  # a message is this, and then the planes


class _HelpersScan(Scan):
    posted: "float | None" = None  # the helper's copy of the driver never changes

    def brightness(self) -> float:
        return super().brightness() if self.posted is None else self.posted


class ProcessEngine(Polled):
    name = "process"
    scan: _HelpersScan

    def __init__(self, scan: Scan) -> None:
        self.helper: Helper = scan.runtime.helper()
        super().__init__(_HelpersScan(scan.link, scan.planes, scan.rows))

    def begin(self) -> None:
        super().begin()
        self.helper.start(self._message(), self._play_message, self.darken)

    def load(self) -> None:
        super().load()
        self.helper.post(self._message())

    def dim(self) -> None:
        super().dim()
        self.helper.post(self._message())

    def halt(self) -> None:
        self.helper.stop()
        self.darken()

    def _message(self) -> bytes:
        return pack(_BRIGHTNESS, self.scan.brightness()) + self.ready

    def _play_message(self, message: bytes) -> None:
        """One pass, in the helper."""
        (brightness,) = unpack_from(_BRIGHTNESS, message)
        if brightness != self.scan.posted:
            self.scan.posted = brightness
            super().dim()
        self.ready[:] = message[calcsize(_BRIGHTNESS) :]
        self.one_pass()
