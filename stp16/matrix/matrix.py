"""An LED matrix: direct or multiplexed, on-off or greyscale."""

from array import array
from struct import pack_into

from ..checks import number, require_driver, whole
from ..display import Scannable
from ..ports import load
from ..rows import _Rows
from .canvas import Canvas
from .layout import Layout

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..driver import STP16


class Matrix(Canvas, Scannable):
    """Drawing waits for show(). With rows or greyscale it also needs start() or refresh()."""

    def __init__(
        self,
        leds: "STP16",
        width: int,
        height: int,
        *,
        rows: "_Rows | None" = None,
        bits: int = 1,
        gamma: float = 2.2,
        rotation: int = 0,
        flip_x: bool = False,
        flip_y: bool = False,
        serpentine: bool = False,
        channels: "Any" = None,
    ) -> None:
        require_driver(leds)
        whole("width", width, 1, 16000)
        whole("height", height, 1, 16000)
        whole("bits", bits, 1, 16)
        number("gamma", gamma, 0.1, 10, "where 1 is linear")
        if rows is not None:
            if not isinstance(rows, _Rows):
                raise TypeError(
                    "rows= takes a RowPins, RowDecoder or RowChannels: wrap yours in one"
                )
            rows._check(height)
        options = (rotation, flip_x, flip_y, serpentine)
        self._layout = layout = Layout(len(leds), width, height, rows, channels, options)
        super().__init__(layout.width, layout.height, bits > 1)
        self._leds = leds
        self._rows = rows or _Rows(0)
        self._bits = bits
        self._gamma = gamma
        self._player: Any = None
        # The picture as last shown, then a dark and a lit pixel for channels that have none.
        self._shown = bytearray(len(self._buffer) + 2)
        self._shown[-1] = 255
        self._format = "%ds" % len(self._buffer)
        self._scanned = bool(rows) or bits > 1
        if self._scanned:
            load("refresh.wiring").claim(leds, self._rows, bits)
        else:
            self._channels = array("H", (pixel[3] for pixel in layout.pixels()))

    @property
    def engine(self) -> "str | None":
        """What refreshes the matrix in the background: "pio", "timer", "thread" or None."""
        player = self._player
        return player.name if player and player.playing() else None

    def show(self) -> None:
        """Show what was drawn, all at once."""
        self._check_open()
        pack_into(self._format, self._shown, 0, self._buffer)
        if not self._scanned:
            self._send(self._shown_values())
        elif self._player:
            self._player.raise_error()
            if self._player.playing():
                self._player.load()

    def scroll(self, text: object, *, y: int = 0, value: int = 255, speed: float = 20) -> None:
        """Move text across from the right at `speed` pixels a second. Returns when it has left."""
        load("matrix.scrolling").scroll(self, str(text), y, value, speed)

    def refresh(self) -> None:
        """Light each row and bit plane once, and end dark. Does nothing if that is not needed."""
        self._check_open()
        if self._player:
            self._player.raise_error()
        if self._scanned and not self.engine:
            if not self._player or self._player.name:
                self._player = load("refresh.polled").Polled(self)
            self._player.refresh()

    def start(self, engine: "str | None" = None) -> None:
        """Refresh in the background, by the platform's best engine or by the one named."""
        self._check_open(engine)
        if not self._scanned:
            self._send(self._shown_values())
        elif not self.engine or engine not in (None, self.engine):
            player = load("refresh.choice").choose(self, engine)
            self.stop()
            self._player = player
            player.start()

    def stop(self) -> None:
        """Stop refreshing, and go dark."""
        if self._player:
            self._player.stop()
            self._player = None
        elif not self._scanned:
            self._darken()

    def detect(self) -> "list[tuple[int, int]]":
        """The faulty pixels as sorted (x, y). The refresh pauses meanwhile."""
        self._check_open()
        return load("matrix.faults").find(self)

    def deinit(self) -> None:
        """Stop, and free the row pins. The driver stays usable."""
        try:
            self.stop()
        finally:
            if self._scanned and not self._closed and self._leds._port:
                load("refresh.wiring").release(self._leds._port, self._rows._pins)
            self._closed = True

    def _hold(self, us: int) -> None:
        load("matrix.scrolling").hold(self, us)

    def _shown_values(self) -> "Iterable[int]":
        return (
            self._shown[line + (x >> 3)] & 128 >> (x & 7)
            for line in range(0, len(self._buffer), self._stride >> 3)
            for x in range(self._width)
        )
