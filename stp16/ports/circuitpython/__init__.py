"""CircuitPython: bare pins, DigitalInOut and its look-alikes."""
