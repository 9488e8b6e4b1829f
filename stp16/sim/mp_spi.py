"""The fake machine.SPI and machine.SoftSPI."""

from .spi import Shifter

if False:
    from typing import Any

_SETTINGS = ("baudrate", "polarity", "phase", "bits", "firstbit")
# Above this rate a port's SoftSPI may drop its delays, whatever the phase. It depends on the CPU's
# clock, except on the SAMD, which drops them as soon as half a period rounds up to 1 us.
_PACED_BAUDRATE = {"esp32": 500_000, "stm32": 500_000, "esp8266": 500_000, "samd": 499_999}
_REPR = {
    "rp2": "SPI(%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d, bits=8, "
    "sck=%(sck)d, mosi=%(mosi)d, miso=%(miso)s)",
    "esp32": "SPI(id=%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d, "
    "bits=8, firstbit=%(firstbit)d, sck=%(sck)d, mosi=%(mosi)d, miso=%(miso)s)",
    "stm32": "SPI(%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d, bits=8)",
    "esp8266": "HSPI(id=%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d)",
    "samd": "SPI(%(id)d, baudrate=%(baudrate)d, firstbit=%(firstbit)d, polarity=%(polarity)d, "
    'phase=%(phase)d, bits=8, sck="PA%(sck)02d", mosi="PA%(mosi)02d", miso=%(miso)s)',
}


class _Bus:
    MSB = 0
    LSB = 1
    _board: "Any"
    _shifter: Shifter

    def write(self, data: "Any") -> None:
        self._board._before_write()
        self._shifter.write(bytes(data))

    def _settings(self) -> "dict[str, Any]":
        shifter = self._shifter
        values = (shifter.baudrate, shifter.polarity, shifter.phase, 8, int(shifter.lsb_first))
        return dict(zip(_SETTINGS, values))

    def _configure(self, baudrate: "int | None", changes: "dict[str, Any]") -> bool:
        """Returns whether anything changed."""
        for name in changes:
            if name not in _SETTINGS:
                raise TypeError("extra keyword arguments given")
        old = self._settings()
        new = dict(old)
        new.update(changes)
        if baudrate is not None:
            new["baudrate"] = baudrate
        self._shifter.configure(new["baudrate"], new["polarity"], new["phase"], new["bits"])
        self._shifter.lsb_first = new["firstbit"] == self.LSB
        return new != old


class SPI(_Bus):
    _on: bool

    def __new__(cls, id: int, *settings: "Any", **named: "Any") -> "Any":
        return cls._board._buses.get(id) or object.__new__(cls)

    def __init__(
        self,
        id: int,
        baudrate: "int | None" = None,
        *,
        sck: "Any" = None,
        mosi: "Any" = None,
        miso: "Any" = None,
        **settings: int,
    ) -> None:
        board = self._board
        if id in board._buses:
            clock_pad, data_pad = self._shifter.sck, self._shifter.mosi
        else:
            clock_pad, data_pad = [board._gpio(board._wiring[name]) for name in ("clk", "sdi")]
            self._shifter = Shifter(board._clock, clock_pad, data_pad, False)
            self._miso = board._gpio(board._wiring["sdo"]) if board._platform == "rp2" else None
        clock_pad = clock_pad if sck is None else board._gpio_of(sck)
        data_pad = data_pad if mosi is None else board._gpio_of(mosi)
        self._miso = self._miso if miso is None else board._gpio_of(miso)
        board._before_write()
        self._shifter.sck, self._shifter.mosi = clock_pad, data_pad
        self._configure(baudrate, settings)
        self._id = id
        board._buses[id] = self
        self._take_pins()

    def __repr__(self) -> str:
        platform = self._board._platform
        shifter: Any = self._shifter
        miso = self._miso and self._miso.number
        if miso is None:
            miso = -1 if platform == "esp32" else None
        elif platform == "samd":
            miso = '"PA%02d"' % miso
        values = self._settings()
        values.update(id=self._id, sck=shifter.sck.number, mosi=shifter.mosi.number, miso=miso)
        return _REPR[platform] % values

    def init(self, baudrate: "int | None" = None, **settings: int) -> None:
        platform = self._board._platform
        if "bits" in settings and platform in ("esp8266", "samd"):
            raise TypeError("extra keyword arguments given")
        self._board._before_write()
        changed = self._configure(baudrate, settings)
        # The ESP32 returns early from an init() that changes nothing.
        if platform in ("stm32", "esp8266") or (platform == "esp32" and (changed or not self._on)):
            self._take_pins()
        self._on = True

    def deinit(self) -> None:
        platform = self._board._platform
        self._board._before_write()
        if platform == "esp32" and self._on:
            for gpio in (self._shifter.sck, self._shifter.mosi, self._miso):
                if gpio:
                    gpio.configure(False)
        self._on = platform in ("rp2", "esp8266")  # their deinit() does nothing

    def write(self, data: "Any") -> None:
        if not self._on:
            raise OSError("transfer on deinitialized SPI")
        super().write(data)

    def _take_pins(self) -> None:
        self._on = True
        self._shifter.take(self._shifter.sck)
        self._shifter.take(self._shifter.mosi)
        if self._miso:
            self._miso.give(self._shifter, None)


class SoftSPI(_Bus):
    def __init__(
        self,
        baudrate: int = 500_000,
        *,
        sck: "Any" = None,
        mosi: "Any" = None,
        miso: "Any" = None,
        **settings: int,
    ) -> None:
        if sck is None or mosi is None or miso is None:
            raise ValueError("must specify all of sck/mosi/miso")
        self._pads = [self._board._gpio_of(pin) for pin in (sck, mosi, miso)]
        self._shifter = Shifter(self._board._clock, self._pads[0], self._pads[1], True)
        self.init(baudrate, **settings)

    def __repr__(self) -> str:
        shifter = self._shifter
        return "SoftSPI(baudrate=%d, polarity=%d, phase=%d, sck=%d, mosi=%d, miso=%d)" % tuple(
            [shifter.baudrate, shifter.polarity, shifter.phase] + [pad.number for pad in self._pads]
        )

    def init(self, baudrate: "int | None" = None, **settings: int) -> None:
        self._board._before_write()
        self._configure(baudrate, settings)
        sck, mosi, miso = self._pads
        sck.value = self._shifter.polarity
        sck.configure(True)
        mosi.configure(True)
        miso.configure(False)

    def write(self, data: "Any") -> None:
        if self._shifter.phase:  # unlike a peripheral, it sets MOSI ahead of the leading edge
            self._board._before_write()
            self._shifter.exchange(bytes(data), self._pads[2], True)
        else:
            super().write(data)

    def read(self, nbytes: int, write: int = 0) -> bytes:
        board, shifter, miso = self._board, self._shifter, self._pads[2]
        board._before_write()
        fastest = shifter.baudrate > _PACED_BAUDRATE.get(board._platform, shifter.baudrate)
        late = shifter.phase == 1 and not fastest
        if nbytes and miso.wire is board._chain.sdo and (fastest or not (late or shifter.polarity)):
            board._chain._report("SoftSPI read SDO right after CLK rose: use phase=1 and 250 kHz")
        return shifter.exchange(bytes([write & 255]) * nbytes, miso, late)

    def deinit(self) -> None:
        """Does nothing, as on a board."""
