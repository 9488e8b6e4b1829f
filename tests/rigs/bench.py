"""A driver on a simulated chain, over each way of wiring the two."""

import sys

from rigs.inside import borrowed_from, kept_pwms, lent
from stp16 import STP16
from stp16.matrix import Matrix
from stp16.rows import RowChannels, RowDecoder, RowPins
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

SECOND_CLOCK = 7


class ExpanderPin:
    """Only the part of DigitalInOut that an I/O expander's pin has."""

    def __init__(self, board, gpio):
        self._line = board.digitalio.DigitalInOut(board.pin(gpio))
        self.import_module = board.import_module
        self.switch_to_output = self._line.switch_to_output
        self.switch_to_input = self._line.switch_to_input

    value = property(lambda self: self._line.value)
    value = value.setter(lambda self, level: setattr(self._line, "value", level))


class CallablePin:
    """A stand-in for machine.Pin that can only be called."""

    def __init__(self, board, gpio, output=True):
        self._pin = board.pin(gpio)
        self._pin.init(self._pin.OUT if output else self._pin.IN, value=gpio == 6)
        self.import_module = board.import_module

    def __call__(self, *level):
        return self._pin(*level)


def _gpios(board):
    return {n: g for n, g in dict(clk=2, sdi=3, sdo=4, le=5, oe=6).items() if board.pins()[n]}


def _mp_pins(chain, platform="rp2"):
    board = MicroPythonBoard(chain, platform)
    return board, board.pins()


def _mp_callables(chain):
    board = MicroPythonBoard(chain)
    return board, {name: CallablePin(board, g, name != "sdo") for name, g in _gpios(board).items()}


def _mp_spi(chain, platform="rp2", soft=False, second=False):
    board, pins = _mp_pins(chain, platform)
    lines = {"sck": pins["clk"], "mosi": pins.pop("sdi")}
    if soft:
        pins["spi"] = board.machine.SoftSPI(miso=board.pin(0), **lines)
    else:
        pins["spi"] = board.machine.SPI(0 if platform == "rp2" else 1, **lines)
    if second:
        board.connect(SECOND_CLOCK, chain.clk)
        pins["clk"] = board.pin(SECOND_CLOCK)
    return board, pins


def _mp_pwm(chain):
    board, pins = _mp_pins(chain)
    return board, pins | {"oe": board.machine.PWM(pins["oe"], freq=2000, duty_u16=65535)}


def _cp_pins(chain, **options):
    board = CircuitPythonBoard(chain, **options)
    return board, board.pins()


def _cp_lines(chain):
    board, pins = _cp_pins(chain)
    return board, {name: pin and board.digitalio.DigitalInOut(pin) for name, pin in pins.items()}


def _cp_expander(chain):
    board = CircuitPythonBoard(chain)
    return board, {name: ExpanderPin(board, gpio) for name, gpio in _gpios(board).items()}


def _cp_spi(chain, **options):
    board, pins = _cp_pins(chain, **options)
    spi = board.busio.SPI(pins["clk"], pins.pop("sdi"))
    board.connect(SECOND_CLOCK, chain.clk)
    return board, pins | {"spi": spi, "clk": board.pin(SECOND_CLOCK)}


def _cp_pwm(chain):
    board, pins = _cp_pins(chain)
    pwm = board.pwmio.PWMOut(pins["oe"], duty_cycle=65535, frequency=2000)
    chain.sleep(0.001)
    return board, pins | {"oe": pwm}


WIRINGS = {
    "mp pins": _mp_pins,
    "mp pins on esp32": lambda chain: _mp_pins(chain, "esp32"),
    "mp pins on esp8266": lambda chain: _mp_pins(chain, "esp8266"),
    "mp pins on nrf": lambda chain: _mp_pins(chain, "nrf"),
    "mp look-alikes": _mp_callables,
    "mp SoftSPI": lambda chain: _mp_spi(chain, soft=True),
    "mp SPI on rp2": _mp_spi,
    "mp SPI on esp32": lambda chain: _mp_spi(chain, "esp32"),
    "mp SPI on stm32": lambda chain: _mp_spi(chain, "stm32"),
    "mp SPI on esp8266": lambda chain: _mp_spi(chain, "esp8266"),
    "mp SPI, second clock": lambda chain: _mp_spi(chain, second=True),
    "mp caller's PWM": _mp_pwm,
    "cp busio": _cp_pins,
    "cp leaky PWM": lambda chain: _cp_pins(chain, pwm_leaks=True),
    "cp bitbangio": lambda chain: _cp_pins(chain, wiring={"clk": 21}),
    "cp bare pins": lambda chain: _cp_pins(chain, wiring={"clk": 21}, missing=("bitbangio",)),
    "cp DigitalInOut": _cp_lines,
    "cp look-alikes": _cp_expander,
    "cp SPI": _cp_spi,
    "cp SPI, split writes": lambda chain: _cp_spi(chain, split_writes=3),
    "cp caller's PWM": _cp_pwm,
}
NO_PWM = ["mp look-alikes", "cp DigitalInOut", "cp look-alikes"]
DIMMABLE = [name for name in WIRINGS if name not in NO_PWM]
SCANNABLE = [name for name in WIRINGS if "caller's PWM" not in name]
MP_PLATFORMS = ["rp2", "esp32", "esp32c3", "stm32", "esp8266", "samd", "nrf"]


def pose_as(board, release, chip=None):
    """Make a MicroPythonBoard act as release 1.`release` and, if it is an ESP32, as that chip."""
    board.sys.implementation.version = (1, release, 0, "")
    if chip:
        board.sys.implementation._machine = "simulator with " + chip


class Bench:
    def __init__(self, wiring="mp pins", chips=2, part="STP16DPS05", **options):
        """The chain and the board. Call connect() for the driver.

        `wiring` is one of WIRINGS, or one of MP_PLATFORMS for its plain pins.
        """
        self.chain = Chain(chips, part, **options)
        if wiring in MP_PLATFORMS:
            self.board, self.pins = _mp_pins(self.chain, wiring)
        else:
            self.board, self.pins = WIRINGS[wiring](self.chain)
        self.chain.reset_meter()
        self.declared = {"chips": chips + ("source_register" in options), "part": part}

    def connect(self, **changes):
        self.leds = STP16(**self.pins | self.declared | changes)
        return self.leds

    def soft_reset(self):
        """MicroPython's Ctrl-D: the hardware does what its port does, and modules forget all."""
        self.board._mcu.soft_reset()
        lent.pop(id(self.pins["le"]), None)
        kept_pwms.pop(id(self.pins["oe"]), None)
        borrowed_from.clear()

    def lit(self):
        """The channels that give any light over the next few PWM periods."""
        self.chain.sleep(0.003)
        return [channel for channel, share in enumerate(self.chain.shares(0.003)) if share]

    def share(self, channel):
        self.chain.sleep(0.003)
        return self.chain.shares(0.01)[channel]

    def count_writes(self):
        """A list that grows at each write to a pin, a bus or a PWM."""
        writes = []
        self.board.on_write = lambda: writes.append(self.chain.clock.ns)
        return writes

    def raise_at_write(self, number, error=KeyboardInterrupt):
        left = [number]

        def count_down():
            left[0] -= 1
            if left[0] == -1:
                raise error

        self.board.on_write = count_down

    def interrupted(self, program, trace):
        """Run a program under a trace function. Returns whether KeyboardInterrupt ended it."""
        tracer = sys.gettrace()
        sys.settrace(trace)
        try:
            exec(program, vars(self).copy())
        except KeyboardInterrupt:
            return True
        finally:
            sys.settrace(tracer)
        return False

    def bus_is_free(self):
        spi = self.pins.get("spi")
        if not hasattr(spi, "try_lock"):
            return True
        free = spi.try_lock()
        if free:
            spi.unlock()
        return free


def bench(wiring="mp pins", chips=2, part="STP16DPS05", **options):
    made = Bench(wiring, chips, part, **options)
    made.connect()
    return made


ROWS = ["pins", "active low", "decoder", "channels", "near", "far"]


def matrix_bench(
    rows, wiring="mp pins", width=8, height=4, switch_us=0, settle_us=5, chain=None, **options
):
    """A bench with `panel` and `matrix`. `rows` is None or one of ROWS."""
    chain = dict(chain or {})
    if rows in ("near", "far"):
        chain["source_register"] = rows
    channels = {None: width * height, "channels": width + height}.get(rows, width)
    made = Bench(wiring, (channels + 15) // 16, **chain)
    kind = {"active low": "pins", "near": "channels", "far": "channels"}.get(rows, rows)
    high = rows != "active low"
    made.panel = Panel(made.chain, width, height, kind, active_high=high, switch_us=switch_us)
    leds = made.connect()
    if kind == "pins":
        options["rows"] = RowPins(made.panel.row_pins(made.board), high, settle_us=settle_us)
    elif kind == "decoder":
        options["rows"] = RowDecoder(made.panel.row_pins(made.board), settle_us=settle_us)
    elif kind:
        first = {"channels": width, "near": 0, "far": len(leds) - 16}[rows]
        options["rows"] = RowChannels(range(first, first + height), settle_us=settle_us)
        if rows == "near":
            options["channels"] = range(8, 8 + width)
    made.matrix = Matrix(leds, width, height, **options)
    made.panel.reset_meter()
    return made


def glowing(grid):
    """The sorted (x, y) with any light in a [y][x] grid."""
    return sorted((x, y) for y, row in enumerate(grid) for x, value in enumerate(row) if value)
