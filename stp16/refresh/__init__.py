"""Bit planes, and the engines that play them."""
