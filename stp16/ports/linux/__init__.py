"""Blinka on CPython: a Linux board, or a USB adapter. It differs little from CircuitPython."""
