"""Draw circuit.png: python docs/images/circuit.py"""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

SCALE = 3  # drawn large and reduced, for smooth lines
INK, FAINT, WIRE, POWER, BODY = "#202428", "#68707a", "#0b57d0", "#c5221f", "#eef1f5"
PICO, CHIP, CHIP_RIGHT, LED = 170, 470, 680, 830  # x
VDD, GROUND = 70, 450  # y
# y, the Pico's pin, the chip's pin, and the rail that a resistor pulls the wire to.
SIGNALS = [
    (170, "GP6", "21  OE", VDD),
    (215, "GP4", "22  SDO", None),
    (260, "GP3", "2  SDI", None),
    (305, "GP2", "3  CLK", GROUND),
    (350, "GP5", "4  LE", GROUND),
]

image = Image.new("RGB", (980 * SCALE, 490 * SCALE), "white")
pen = ImageDraw.Draw(image)


def scaled(*numbers: float) -> list[float]:
    return [SCALE * number for number in numbers]


def line(*points: float, colour: str = INK) -> None:
    pen.line(scaled(*points), colour, 2 * SCALE, "curve")


def box(*corners: float, fill: str = BODY) -> None:
    pen.rectangle(scaled(*corners), fill, INK, 2 * SCALE)


def dot(x: float, y: float, colour: str = INK) -> None:
    pen.ellipse(scaled(x - 4, y - 4, x + 4, y + 4), colour)


def write(x: float, y: float, text: str, anchor: str = "lm", colour: str = INK) -> None:
    pen.text((SCALE * x, SCALE * y), text, colour, ImageFont.load_default(16 * SCALE), anchor)


def resistor(x: float, wire: float, rail: float, value: str) -> None:
    """From a wire straight to a rail."""
    middle = rail + (50 if rail == VDD else -50)
    line(x, wire, x, rail)
    box(x - 8, middle - 20, x + 8, middle + 20, fill="white")
    write(x + 14, middle, value)
    dot(x, rail, POWER if rail == VDD else INK)


def draw() -> None:
    box(30, 40, PICO, 470)
    write(75, 260, "Pico", "mm")
    box(CHIP, 140, CHIP_RIGHT, 380)
    write(CHIP_RIGHT - 12, 260, "STP16DPS05", "rm")
    line(PICO, VDD, 625, VDD, 625, 140, colour=POWER)
    write(PICO - 8, VDD, "3V3", "rm")
    write(625, 156, "24  VDD", "mm")
    line(PICO, GROUND, 920, GROUND, 920, 300)
    write(PICO - 8, GROUND, "GND", "rm")
    line(625, 380, 625, GROUND)
    dot(625, GROUND)
    write(625, 364, "1  GND", "mm")
    for index, (y, gpio, pin, rail) in enumerate(SIGNALS):
        line(PICO, y, CHIP, y, colour=WIRE)
        write(PICO - 8, y, gpio, "rm")
        write(CHIP + 8, y, pin)
        if rail:
            x = 370 if index == len(SIGNALS) - 1 else 250
            resistor(x, y, rail, "10 k")
            dot(x, y, WIRE)
    write(320, 203, "only to find faults", "mm", FAINT)

    line(625, VDD, 700, VDD, colour=POWER)  # the capacitor, close to VDD
    dot(625, VDD, POWER)
    for x in (700, 709):
        line(x, VDD - 14, x, VDD + 14)
    line(709, VDD, 740, VDD)
    write(746, VDD, "GND")
    write(705, VDD - 28, "100 nF", "mm")

    write(CHIP_RIGHT - 8, 320, "R-EXT  23", "rm")
    line(CHIP_RIGHT, 320, 730, 320)
    resistor(730, 320, GROUND, "2 k: 10 mA")

    write(CHIP_RIGHT - 8, 200, "OUT0  5", "rm")
    line(CHIP_RIGHT, 200, 920, 200, 920, 240, colour=POWER)
    pen.polygon(scaled(LED - 60, 186, LED - 60, 214, LED - 86, 200), POWER)
    line(LED - 86, 186, LED - 86, 214, colour=POWER)
    write(LED - 72, 168, "red LED", "mm")
    write(LED - 72, 232, "cathode to the chip", "mm", FAINT)
    box(870, 240, 970, 300)
    write(920, 260, "+ 3.3 V", "mm")
    write(920, 282, "LED supply", "mm")


if __name__ == "__main__":
    draw()
    small = image.resize((980, 490), Image.Resampling.LANCZOS)
    small.quantize(64).save(Path(__file__).with_suffix(".png"), optimize=True)
