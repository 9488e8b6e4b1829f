"""Bit planes, and the engines that play them. scan.py says what an engine is given."""
