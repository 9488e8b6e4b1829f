"""An annunciator: lamps that are steady, dim, blinking or fading, and a lamp test."""

import time

import wiring

from stp16 import STP16, Lamps

STEPS = 300
PAUSE = 0.01  # seconds


def run(lamps: Lamps, steps: int) -> None:
    for _ in range(steps):
        lamps.update()
        if lamps.engine or lamps.bits == 1:  # or else update() dims them, and takes as long
            time.sleep(PAUSE)


with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    lamps = Lamps(leds)
    for number, lamp in enumerate(lamps):
        lamp.value = (number + 1) / len(lamps)
    lamps[0].blink(0.25, 0.25)  # two alarms that take turns
    lamps[1].blink(0.25, 0.25, phase=0.5)
    lamps[2].pulse(0.5, 0.5)
    run(lamps, STEPS)

    lamps.test = True
    time.sleep(1)
    lamps.test = False

    for lamp in lamps:
        lamp.fade(0, 1)
    while lamps.update():
        run(lamps, 1)
