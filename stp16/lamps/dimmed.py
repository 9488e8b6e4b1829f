"""Lamps of more than one bit: a picture of one row, on whichever engine the board has."""

from array import array

from .. import UnsupportedError
from ..checks import const
from ..frames import frame_of
from ..loan import lender_of
from ..refresh.engine import FLICKER_HZ
from ..refresh.planes import Planes
from ..refresh.steady import SteadyScan

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..link import Link
    from ..refresh.engine import Engine

_CALM_HZ = const(100)  # a lamp is often seen from the corner of the eye, which is quicker


class Dimmed:
    def __init__(
        self, link: "Link", channels: "list[int]", bits: "int | None", gamma: float
    ) -> None:
        self.bits = 0  # until it starts
        self._link = link
        self._channels = channels
        self._wanted_bits = bits
        self._gamma = gamma
        self._levels = bytearray(len(channels))
        self._engine: Engine | None = None

    def begin(self) -> bool:
        """The first start. False if `bits` is left to us, and only one is to be had."""
        lender = lender_of(self._link)
        if not lender.scans:
            lender.recall_wires()
        try:
            if lender.scans:
                raise UnsupportedError(
                    "other Lamps or another display scan this chain, so these cannot be dimmed: "
                    "pass bits=1, and keep their channels out of those Lamps, or in its steady="
                )
            self.start(None)
        except UnsupportedError:
            if self._wanted_bits:
                raise
            return False
        return True

    def engine_name(self) -> "str | None":
        engine = self._engine
        return engine.name if engine and engine.playing() else None

    def check(self) -> None:
        """Raise what went wrong in the background."""
        engine = self._engine
        if engine and engine.error:
            engine.stop()

    def show(self, levels: "bytes | bytearray") -> None:
        self._levels[:] = levels
        engine = self._engine
        if engine:
            engine.planes.copy_drawing()
            engine.show()

    def refresh(self) -> None:
        """Make a pass, if no engine does."""
        self.check()
        engine = self._engine
        if engine and engine.playing() and not engine.name:  # playing() revives a lost tick too
            engine.refresh()  # type: ignore[attr-defined]

    def start(self, name: "str | None") -> None:
        """By the engine that it had, by the one named, or by the first that works."""
        self.check()
        old = self._engine
        if old and name in (None, old.name):
            if not old.playing():
                old.start()
            return
        names = self._link.port.runtime().engines()
        if name and name not in names:
            raise UnsupportedError("this platform has no %s engine: call start()" % name)
        playing = old and old.playing()
        self.close()
        try:
            self._start_first([name] if name else names + [None])
        except BaseException:
            if old:
                self._open(old)
                if playing:
                    old.start()
            raise

    def stop(self) -> None:
        if self._engine:
            self._engine.stop()
        self.show(bytes(len(self._levels)))  # or the next start would flash the old picture

    def close(self) -> None:
        engine = self._engine
        if engine:
            try:
                engine.stop()
            finally:
                if engine.scan.lender.borrower is not engine:  # or else Ctrl-C came first
                    engine.scan.close()
                    self._engine = None

    def _start_first(self, names: "list[str | None]") -> None:
        for name in names:
            try:
                self._start(name, self._fitting_bits(name))
                return
            except UnsupportedError:
                if name == names[-1]:
                    raise

    def _fitting_bits(self, name: "str | None") -> int:
        """Python's engines know their speed only once they have run, so one runs in the dark."""
        trial = self._make(name, 2, bytearray(len(self._levels)))
        if name != "pio":
            trial.scan.steady = None  # so it takes no channel from the driver
            try:
                trial.scan.open()
                trial.start()
            finally:
                trial.stop()
                trial.scan.close()
        least_hz = FLICKER_HZ if self._wanted_bits else _CALM_HZ
        most = 1
        while most < (self._wanted_bits or 16) and trial.plan(most + 1).hz >= least_hz:
            most += 1
        if most < (self._wanted_bits or 2):
            raise UnsupportedError(
                "lamps of %d bits would flicker here: leave out bits=, or pass at most %d"
                % (self._wanted_bits or 2, most)
            )
        return most

    def _start(self, name: "str | None", bits: int) -> None:
        engine = self._make(name, bits, self._levels)
        try:
            self._open(engine)
            engine.start()
        except BaseException:
            self.close()
            raise

    def _open(self, engine: "Engine") -> None:
        self._engine = engine
        self.bits = engine.planes.bits
        engine.planes.copy_drawing()
        engine.scan.open()

    def _make(self, name: "str | None", bits: int, levels: bytearray) -> "Engine":
        scan = LampScan(self._link, self._channels, levels, bits, self._gamma)
        if name not in ("pio", "process"):  # those two need nothing of the program
            from ..refresh.latched import latched_engine

            scan.latched = scan.by_latch = True
            return latched_engine(scan, name)
        if scan.port.is_pwm(scan.port.pins["oe"]):
            raise UnsupportedError("this engine times OE by itself: pass the pin as oe=, not a PWM")
        return scan.make_engine(name)


class _NoRows:
    """What engines ask of a Selector. That class would cost 3 KiB, and have nothing to do."""

    count, settle_us, decoded, stay_off = 1, 0, False, True

    def __init__(self) -> None:
        self.pins = self.channels = self.rest = []  # type: ignore[var-annotated]

    def _nothing(self, which: object = None) -> "tuple[()]":
        return ()

    attach = deselect = levels = select = switch = _nothing


class LampScan(SteadyScan):
    """It is also the Shades of its planes."""

    latched = False  # its engine is one of refresh/latched.py

    def __init__(
        self, link: "Link", channels: "list[int]", levels: bytearray, bits: int, gamma: float
    ) -> None:
        self.bits = bits
        self.weights = array("H", bytes(512))
        self.offsets = array("H")
        self._gamma = gamma
        self._weighed: tuple[float, int] | None = None
        count, dark = 8 * link.size, len(levels)
        sources = array("I", [dark] * count)
        for index, channel in enumerate(channels):
            sources[~channel] = index
        planes = Planes(levels, sources, dark, link.size, self, link.port.runtime())
        own = frame_of(channels, link.size)
        # All channels count as steady, so that the driver's detect() covers the lamps too.
        every = frame_of(range(count), link.size)
        super().__init__(link, planes, _NoRows(), own, every)  # type: ignore[arg-type]

    def open(self) -> None:
        if not self.latched:  # Linux's helper then has the wires
            self.runtime.claim(self.rows.pins)
        super().open()

    def close(self) -> None:
        super().close()
        if not self.latched:
            self.runtime.release(self.rows.pins)

    def refuse_wires(self) -> None:
        raise UnsupportedError(
            "dimmed Lamps have the chain: stop() them first. Beside a display with rows, make "
            "that display first, with their channels in steady="
        )

    def refuse_channel(self, channel: int) -> None:
        raise UnsupportedError("channel %d has a lamp: set it through its Lamps" % channel)

    def brightness(self) -> float:
        return 1 if self.latched else super().brightness()

    def shade(self, engine: "Engine", share: float) -> None:
        plan, least = engine.plan(self.bits), 1
        # Dimming drops the shortest pulses, and the faintest lamp must keep one.
        while plan.unit * least * self.brightness() < plan.shortest and least >> self.bits - 1 == 0:
            least *= 2
        if self._weighed != (share, least):
            self._weighed = None
            top = ((1 << self.bits) - 1) * share
            for level in range(1, 256):
                weight = max(least, round(top * (level / 255) ** self._gamma))
                self.weights[level] = weight if share else 0
            self.planes.make_packer(self.runtime)
            self.steady_in = [n for n in range(self.bits) if self.weights[255] >> n & 1]
            self._weighed = share, least
            engine.show()
