"""The wires between the emulated Pico's GPIOs and a simulated chain.

GP2 is CLK, GP3 SDI, GP4 SDO, GP5 LE, GP6 OE, and GP8 to GP15 are a panel's row wires. GP7 is a
second clock: while it is an output it overrides GP2, as through a series resistor on GP2.
The pads' weak pulls are left out: the wires' own resistors decide a released pin.
"""

from functools import partial

_CLK, _SDI, _SDO, _LE, _OE, _SECOND_CLK, _FIRST_ROW = range(2, 9)
_FUNCTION_SPI = 1
_CLK_PERI_CTRL = 0x40008048
_FROM_USB_PLL = 2


class Pins:
    def __init__(self, mcu, on_change):
        self._mcu = mcu
        self._on_change = on_change
        self._chain = None
        self._wires = {}
        self._epoch = 0
        self._spi_levels = {_CLK: 0, _SDI: 0}
        self._spi_steps = iter(())
        self._half_period_ns = 0
        self._spi_alarm = mcu.clock.create_alarm(self._step_spi)
        mcu.spi[0].on_transmit = self._transmit
        for gpio in range(_CLK, _FIRST_ROW + 8):
            mcu.gpio[gpio].add_listener(partial(self._changed, gpio))

    def attach(self, chain, panel):
        self._chain = chain
        self._wires = {}
        if chain is None:
            return
        self._epoch = self._mcu.clock.nanos - chain.clock.ns
        self._wires = {_OE: chain.oe, _LE: chain.le, _SDI: chain.sdi, _CLK: chain.clk}
        self._wires.update(enumerate(panel.row_wires if panel else (), _FIRST_ROW))
        for gpio in self._wires:
            self._drive(gpio)

        def read_sdo(level):
            if chain is self._chain:
                self._mcu.gpio[_SDO].set_input_value(bool(level))

        chain.sdo.watch(read_sdo)
        read_sdo(chain.sdo.level)

    def catch_up(self):
        """Bring the chain's clock to the Pico's."""
        if self._chain is not None:
            now = round(self._mcu.clock.nanos - self._epoch)
            if now > self._chain.clock.ns:
                self._chain.clock.advance_to(now)

    def _changed(self, gpio, new, old):
        self._drive(_CLK if gpio == _SECOND_CLK else gpio)
        self._on_change()

    def _level(self, gpio):
        pin = self._mcu.gpio[gpio]
        if pin.function_select == _FUNCTION_SPI:
            return self._spi_levels.get(gpio)
        return int(pin.output_value) if pin.output_enable else None

    def _drive(self, gpio):
        if gpio in self._wires:
            level = self._level(_SECOND_CLK) if gpio == _CLK else None
            self.catch_up()
            self._wires[gpio].drive(self, self._level(gpio) if level is None else level)

    def _transmit(self, word):
        hz = self._mcu.spi[0].clock_frequency
        if self._mcu.read_uint32(_CLK_PERI_CTRL) >> 5 & 7 == _FROM_USB_PLL:
            hz *= 48e6 / self._mcu.clk_peri  # MicroPython's choice, which rp2040py ignores
        self._half_period_ns = 0.5e9 / hz
        self._spi_steps = self._shift(word)
        self._step_spi()

    def _step_spi(self):
        if next(self._spi_steps, False):
            self._spi_alarm.schedule(self._half_period_ns)
        else:
            self._mcu.spi[0].complete_transmit(0)

    def _shift(self, word):
        """rp2040py's SPI moves no pins, so play the word on them, yielding each half period."""
        spi = self._mcu.spi[0]
        idle = spi.read_uint32(0) >> 6 & 1
        phase = spi.read_uint32(0) >> 7 & 1
        self._set_spi(_CLK, idle)
        for bit in reversed(range(spi.data_bits)):
            self._set_spi(_CLK, idle ^ phase)
            self._set_spi(_SDI, word >> bit & 1)
            yield True
            self._set_spi(_CLK, idle ^ phase ^ 1)
            yield True
        self._set_spi(_CLK, idle)

    def _set_spi(self, gpio, level):
        self._spi_levels[gpio] = level
        self._drive(gpio)
