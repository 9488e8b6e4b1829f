"""The simulator gives the same answers on 32-bit MicroPython as on CPython."""

from rigs.micropython import run_wasm

PROGRAM = """
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

chain = Chain(5, seed=3)
panel = Panel(chain, 80, 2, "decoder")
board = MicroPythonBoard(chain, "esp32")
machine = board.machine
pins = [machine.Pin(n, machine.Pin.OUT, value=n == 6) for n in (2, 3, 5, 6)]
clk, sdi, le, oe = pins
panel.break_led(70, 0, "open")

def clock(oe_level, le_level=0):
    oe(oe_level)
    le(le_level)
    clk(1)
    clk(0)
    return board.pin(4)()

for levels in ((1, 0), (0, 0), (1, 0), (1, 1), (1, 0)):
    clock(*levels)
print(chain.detecting)
machine.SoftSPI(sck=clk, mosi=sdi, miso=board.pin(4)).write(b"\\xff" * 10)
le(1)
le(0)
for _ in range(3):
    board.time.sleep_us(5)
    clock(0)
print("faulty", [79 - n for n in range(80) if not clock(1)])

ticks = []
machine.Timer(0, freq=2, callback=ticks.append)
machine.PWM(oe, freq=10, duty_u16=40000)
chain.sleep(3)
print(len(ticks), chain.lit_ns(), panel.lit_ns(), panel.lit(), machine.SPI(1), chain.violations)

other = Chain(5, seed=4)
board = CircuitPythonBoard(other)
with board.digitalio.DigitalInOut(board.pins()["oe"]) as line:
    line.switch_to_output()
    print(other.lit())
"""


def test_the_same_output_on_both(capsys):
    exec(PROGRAM, {})
    expected = capsys.readouterr().out
    assert "faulty [70]" in expected
    assert run_wasm(PROGRAM) == expected


def test_colour_maps_and_misbehaviours():
    program = """
        from stp16.sim import Chain, CircuitPythonBoard, Panel
        chain = Chain(2, power_up="ones")
        place = lambda x, y: (y, 20, 31) if x else None
        panel = Panel(chain, 2, 2, "pins", order="GR", pixel_map=place)
        panel.break_led(1, 1, color="G")
        panel.row_wires[1].drive("test", 1)
        chain.oe.drive("test", 0)
        print(panel.lit(), panel.shares(0.001)[1] == [(0, 0, 0), (1, 0, 0)])
        chain.oe.drive("test", None)
        chain.miss_entries(0)
        chain.sags_above = chain.blank_measurements = 1
        chain.glitch_sdo(2)
        print(list(chain.board.machine.SoftSPI(250_000, phase=1, sck=2, mosi=3, miso=4).read(1)))
        print(CircuitPythonBoard(Chain()).import_module("supervisor").ticks_ms(), chain.violations)
    """
    assert run_wasm(program).splitlines() == ["[(1, 1, 'R')] True", "[191]", "536805376 []"]
