"""MicroPython: frames over pins that the driver owns, by SoftSPI where it takes them.

A board unloads connect() once it has run. See mp.py for the shape of send().
"""

from . import load

if False:
    from typing import Any


def connect(port: "Any") -> None:
    clk = port.pins["clk"]
    sdi = port.pins["sdi"]
    try:
        # SoftSPI demands a MISO pin, so SDI stands in and is made an output again.
        write = port.module("machine").SoftSPI(port.baudrate, sck=clk, mosi=sdi, miso=sdi).write
    except (ImportError, AttributeError, TypeError, ValueError):
        write = load("ports.bitbang").writer(clk, sdi)
    port.output(clk, False)
    port.output(sdi, False)
    le = port.le

    def send(data: "Any") -> None:
        try:
            write(data)
            le(1)
            le(0)
        except:  # naming the class would take a twelfth word
            le(0)
            raise

    port.write = write
    port.send = send
