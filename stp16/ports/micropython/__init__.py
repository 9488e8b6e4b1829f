"""MicroPython: machine.Pin and its look-alikes."""
