"""What lies below Blinka on a Raspberry Pi: gpiochip, spidev and the PWM package's C worker."""

import ctypes
import errno
import os
import struct
from types import SimpleNamespace

from rigs.inside import Generator, Gpio, Shifter, Wire, circuit_of
from rigs.pi_threads import Scheduler

CE1, CE0, MISO, MOSI, SCLK = range(7, 12)
GPIOCHIP = "/dev/gpiochip0"
SPIDEV = "/dev/spidev0.0"
CALL_NS = 2000  # a round figure for a system call, not a measurement
_SPI_MESSAGE, _SPI_MODE, _SPI_BITS, _SPI_SPEED = 0, 1, 3, 4  # from linux/spi/spidev.h


class Kernel:
    def __init__(self, chain, wires, label, spi, keeps_outputs):
        self.scheduler = Scheduler(chain.clock)
        self.on_write = None  # called before each pin write and SPI transfer; may raise
        self.held = set()  # the GPIOs that the program has requested
        self.taken_from_spi = set()
        self.pwm_overlay = None  # the GPIO that dtoverlay=pwm gave a hardware channel at boot
        self.pwm_exported = False
        self.once_held = set()  # the kernel leaves these as GPIOs until a reboot
        self.transfers = []  # the length of each
        self._clock = chain.clock
        self._label = label
        self._spi = spi
        self._keeps_outputs = keeps_outputs
        self._settings = {_SPI_MODE: 0, _SPI_BITS: 8, _SPI_SPEED: 125_000_000}
        report = circuit_of(chain).report
        self.pads = [Gpio(n, wires.get(n) or Wire("", None, report)) for n in range(28)]
        self.pads[SCLK].weak = list(wires.values()).count(chain.clk) > 1  # the series resistor
        self.shifter = Shifter(chain.clock, self.pads[SCLK], self.pads[MOSI], False)
        if spi:
            self.shifter.take(self.pads[SCLK])
            self.shifter.take(self.pads[MOSI])

    def call(self, writes=False):
        if writes and self.on_write:
            self.on_write()
        self.scheduler.spend(CALL_NS)

    def open_spi(self, *arguments):
        return -1

    def open_line(self, gpio):
        """A real file for the request, where a rig has one."""

    def exists(self, path):
        return path == GPIOCHIP or (path == SPIDEV and self._spi)

    def open_chip(self, path):
        info = SimpleNamespace(label=self._label, num_lines=len(self.pads))
        return SimpleNamespace(
            get_info=lambda: info,
            request_lines=lambda config, consumer: self.request_lines(path, config, consumer),
            close=lambda: None,
        )

    def request_lines(self, path, config, consumer):
        (gpio,) = config
        if gpio in self.held or (self._spi and gpio in (CE0, CE1)):
            raise OSError(errno.EBUSY, "Device or resource busy")
        self.held.add(gpio)
        self.once_held.add(gpio)
        pad = self.pads[gpio]
        if self._spi and gpio in (MISO, MOSI, SCLK):  # granted, and never given back
            self.taken_from_spi.add(gpio)
            pad.configure(False)
        request = _Request(self, pad)
        request.reconfigure_lines(config)
        return request

    def ioctl(self, handle, operation, argument, mutate=False):
        number = operation & 255
        self.call(number == _SPI_MESSAGE)
        if mutate:
            argument[0] = self._settings[number]
        elif number != _SPI_MESSAGE:
            (self._settings[number],) = struct.unpack("B" if len(argument) == 1 else "I", argument)
            polarity, phase = divmod(self._settings[_SPI_MODE] & 3, 2)
            self.shifter.configure(
                self._settings[_SPI_SPEED], polarity, phase, self._settings[_SPI_BITS]
            )
        else:
            address, _, length = struct.unpack_from("QQI", argument)
            if length > 4096:
                raise OSError(errno.EMSGSIZE, "Message too long")
            self.transfers.append(length)
            self.shifter.write(ctypes.string_at(address, length))

    def discover_channel(self, pin):
        """Stands in for the PWM package's discover()."""
        if pin.id == self.pwm_overlay and self.pwm_exported:
            raise RuntimeError("Refusing pre-existing PWM export")
        return pin.id == self.pwm_overlay or None

    def hardware_pwm(self, route, hz, duty):
        """Stands in for its HardwarePWM, which never sets the pin's function."""
        lost = self.pwm_overlay in self.once_held
        pad = Gpio(0, Wire("", None, print)) if lost else self.pads[self.pwm_overlay]
        generator = Generator(self._clock, pad, 1, False)
        generator.take()
        generator.start(hz, duty)
        return SimpleNamespace(
            configure=generator.start, check=lambda: None, close=lambda: generator.stop(0)
        )

    def pwm_worker(self):
        """Stands in for `_native`. A new duty lands a period later, and stopping drives low."""

        def start(gpio, hz, duty, *options):
            self.call(True)
            generator = Generator(self._clock, self.pads[gpio], 1, False)
            generator.take()
            generator.start(hz, duty)
            return generator

        def stop(generator):
            generator.stop(0)
            generator.gpio.set(0)
            generator.gpio.configure(True)

        return SimpleNamespace(start=start, configure=Generator.start, check=id, stop=stop)


class _Request:
    def __init__(self, kernel, pad):
        from gpiod.line import Direction, Value

        self.fd = pad.number
        self._file = kernel.open_line(pad.number)
        self._kernel = kernel
        self._pad = pad
        self._output = Direction.OUTPUT
        self._values = (Value.INACTIVE, Value.ACTIVE)

    def reconfigure_lines(self, config):
        settings = config[self._pad.number]
        if settings:  # none leaves the line as it is
            self._kernel.call(True)
            if settings.direction == self._output:
                self._pad.set(self._values.index(settings.output_value))
            self._pad.configure(settings.direction == self._output)

    def set_value(self, gpio, value):
        self._kernel.call(True)
        self._pad.set(self._values.index(value))

    def get_value(self, gpio):
        self._kernel.call()
        return self._values[self._pad.get()]

    def release(self):
        if self._file:
            os.close(self._file)
            self._file = None
        self._kernel.held.discard(self._pad.number)
        if not self._kernel._keeps_outputs:
            self._pad.configure(False)
