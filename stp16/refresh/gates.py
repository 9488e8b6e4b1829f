"""The two ways in which Python lights a frame for a time. No method allocates."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..ports.interface import Frame, Output, Port, Wait


class OeGate:
    """The frame is latched in the dark, and lit while OE is low."""

    def __init__(self, port: "Port", oe: "Output", wait_us: "Wait") -> None:
        self._port = port
        self._oe = oe
        self._wait_us = wait_us

    def prepare(self, frame: "Frame") -> None:
        self._port.send(frame)

    def open(self, frame: "Frame") -> None:
        self._oe(False)

    def shut(self) -> None:
        self._oe(True)

    def pulse(self, frame: "Frame", wait_us: int) -> None:
        self._oe(False)
        self._wait_us(wait_us)
        self._oe(True)


class LatchGate:
    """OE is tied to ground, so a frame is lit from its latch until zeros have been shifted in."""

    def __init__(self, port: "Port", wait_us: "Wait") -> None:
        self._port = port
        self._wait_us = wait_us

    def prepare(self, frame: "Frame") -> None:
        """Nothing can be latched in the dark."""

    def open(self, frame: "Frame") -> None:
        self._port.send(frame)

    def shut(self) -> None:
        self._port.send(self._port.blank)

    def pulse(self, frame: "Frame", wait_us: int) -> None:
        self._port.send(frame)
        self._wait_us(wait_us)
        self._port.send(self._port.blank)
