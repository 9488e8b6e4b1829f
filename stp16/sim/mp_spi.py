"""The fake machine.SPI and machine.SoftSPI."""

from .spi import Shifter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .gpio import Gpio
    from .mp_mcu import MicroPythonMcu

_SETTINGS = ("baudrate", "polarity", "phase", "bits", "firstbit")
# Above this rate a port's SoftSPI may drop its delays, whatever the phase. It depends on the CPU's
# clock, except on the SAMD, which drops them as soon as half a period rounds up to 1 us.
_PACED_BAUDRATE = {"esp32": 500_000, "stm32": 500_000, "esp8266": 500_000, "samd": 499_999}
_UNDIVIDED_HZ = {"esp32": 80_000_000, "esp8266": 40_000_000, "samd": 24_000_000}
_REPR = {
    "rp2": "SPI(%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d, bits=8, "
    "sck=%(sck)d, mosi=%(mosi)d, miso=%(miso)s)",
    "esp32": "SPI(id=%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d, "
    "bits=8, firstbit=%(firstbit)d, sck=%(sck)d, mosi=%(mosi)d, miso=%(miso)s)",
    "stm32": "SPI(%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d, bits=8)",
    "esp8266": "HSPI(id=%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d)",
    "nrf": "SPI(%(id)d, baudrate=%(baudrate)d, polarity=%(polarity)d, phase=%(phase)d)",
    "samd": "SPI(%(id)d, baudrate=%(baudrate)d, firstbit=%(firstbit)d, polarity=%(polarity)d, "
    'phase=%(phase)d, bits=8, sck="PA%(sck)02d", mosi="PA%(mosi)02d", miso=%(miso)s)',
}


class _Bus:
    MSB = 0
    LSB = 1
    mcu: "MicroPythonMcu"
    shifter: Shifter

    def write(self, data: bytes) -> None:
        self.mcu.before_write()
        self.shifter.write(bytes(data))

    def _real_rate(self, baudrate: int) -> int:
        return baudrate

    def _settings(self) -> "dict[str, int]":
        shifter = self.shifter
        values = (shifter.baudrate, shifter.polarity, shifter.phase, 8, int(shifter.lsb_first))
        return dict(zip(_SETTINGS, values))

    def _configure(self, baudrate: "int | None", changes: "dict[str, int]") -> bool:
        """Returns whether anything changed."""
        for name in changes:
            if name not in _SETTINGS:
                raise TypeError("extra keyword arguments given")
        old = self._settings()
        new = dict(old)
        new.update(changes)
        if baudrate is not None:
            new["baudrate"] = self._real_rate(baudrate) if baudrate > 0 else baudrate
        self.shifter.configure(new["baudrate"], new["polarity"], new["phase"], new["bits"])
        self.shifter.lsb_first = new["firstbit"] == self.LSB
        return new != old


class SPI(_Bus):
    _on: bool
    _miso: "Gpio | None"

    def __new__(cls, id: int, *settings: object, **named: object) -> "SPI":
        return cls.mcu.buses.get(id) or object.__new__(cls)

    def __init__(
        self,
        id: int,
        baudrate: "int | None" = None,
        *,
        sck: object = None,
        mosi: object = None,
        miso: object = None,
        **settings: int,
    ) -> None:
        mcu = self.mcu
        if id in mcu.buses:
            clock_pad, data_pad = self.shifter.sck, self.shifter.mosi
        else:
            clock_pad, data_pad = [mcu.gpio(mcu.wiring[name]) for name in ("clk", "sdi")]
            self.shifter = Shifter(mcu.clock, clock_pad, data_pad, False)
            self._miso = mcu.gpio(mcu.wiring["sdo"]) if mcu.platform == "rp2" else None
        clock_pad = clock_pad if sck is None else mcu.gpio_of(sck)
        data_pad = data_pad if mosi is None else mcu.gpio_of(mosi)
        self._miso = self._miso if miso is None else mcu.gpio_of(miso)
        mcu.before_write()
        self.shifter.sck, self.shifter.mosi = clock_pad, data_pad
        self._configure(baudrate, settings)
        self._id = id
        mcu.buses[id] = self
        self._take_pins()

    def __repr__(self) -> str:
        platform = self.mcu.platform
        if self._miso is None:
            miso = "-1" if platform == "esp32" else "None"
        else:
            miso = ('"PA%02d"' if platform == "samd" else "%d") % self._miso.number
        values: dict[str, object] = dict(self._settings())
        sck, mosi = self.shifter.sck, self.shifter.mosi
        values.update(id=self._id, sck=sck.number, mosi=mosi and mosi.number, miso=miso)
        return _REPR[platform] % values

    def init(self, baudrate: "int | None" = None, **settings: int) -> None:
        platform = self.mcu.platform
        if "bits" in settings and platform in ("esp8266", "samd"):
            raise TypeError("extra keyword arguments given")
        self.mcu.before_write()
        changed = self._configure(baudrate, settings)
        # The ESP32 returns early from an init() that changes nothing.
        restarts = platform == "esp32" and (changed or not self._on)
        if restarts or platform in ("stm32", "esp8266", "nrf"):
            self._take_pins()
        self._on = True

    def deinit(self) -> None:
        platform = self.mcu.platform
        self.mcu.before_write()
        if platform == "esp32" and self._on:
            for gpio in (self.shifter.sck, self.shifter.mosi, self._miso):
                if gpio:
                    gpio.configure(False)
        self._on = platform in ("rp2", "esp8266")  # their deinit() does nothing

    def write(self, data: bytes) -> None:
        if not self._on:
            raise OSError("transfer on deinitialized SPI")
        super().write(data)

    def _real_rate(self, baudrate: int) -> int:
        """Only rounding up is modelled. The other ports round down, which is harmless."""
        platform = self.mcu.platform
        if platform == "nrf":
            rates = [125_000 << doublings for doublings in range(9)]
            return min([rate for rate in rates if rate >= baudrate] or [1_000_000])
        if platform not in _UNDIVIDED_HZ:
            return baudrate
        source = _UNDIVIDED_HZ[platform]
        divider = max(1, source // baudrate)
        above, below = source // divider, source // (divider + 1)
        return below if platform == "esp32" and baudrate - below < above - baudrate else above

    def _take_pins(self) -> None:
        self._on = True
        self.shifter.take(self.shifter.sck)
        self.shifter.take(self.shifter.mosi)
        if self._miso:
            self._miso.give(self.shifter, None)


class SoftSPI(_Bus):
    def __init__(
        self,
        baudrate: int = 500_000,
        *,
        sck: object = None,
        mosi: object = None,
        miso: object = None,
        **settings: int,
    ) -> None:
        if sck is None or mosi is None or miso is None:
            raise ValueError("must specify all of sck/mosi/miso")
        self._pads = [self.mcu.gpio_of(pin) for pin in (sck, mosi, miso)]
        self.shifter = Shifter(self.mcu.clock, self._pads[0], self._pads[1], True)
        self.init(baudrate, **settings)

    def __repr__(self) -> str:
        shifter = self.shifter
        return "SoftSPI(baudrate=%d, polarity=%d, phase=%d, sck=%d, mosi=%d, miso=%d)" % tuple(
            [shifter.baudrate, shifter.polarity, shifter.phase] + [pad.number for pad in self._pads]
        )

    def init(self, baudrate: "int | None" = None, **settings: int) -> None:
        self.mcu.before_write()
        self._configure(baudrate, settings)
        sck, mosi, miso = self._pads
        sck.value = self.shifter.polarity
        sck.configure(True)
        mosi.configure(True)
        miso.configure(False)

    def write(self, data: bytes) -> None:
        if self.shifter.phase:  # unlike a peripheral, it sets MOSI ahead of the leading edge
            self.mcu.before_write()
            self.shifter.exchange(bytes(data), self._pads[2], True)
        else:
            super().write(data)

    def read(self, nbytes: int, write: int = 0) -> bytes:
        mcu, shifter, miso = self.mcu, self.shifter, self._pads[2]
        mcu.before_write()
        fastest = shifter.baudrate > _PACED_BAUDRATE.get(mcu.platform, shifter.baudrate)
        late = shifter.phase == 1 and not fastest
        if nbytes and miso.wire is mcu.chain.sdo and (fastest or not (late or shifter.polarity)):
            mcu.report("SoftSPI read SDO right after CLK rose: use phase=1 and 250 kHz")
        return shifter.exchange(bytes([write & 255]) * nbytes, miso, late)

    def deinit(self) -> None:
        """Does nothing, as on a board."""
