"""Fonts, spelling and moving text. They draw on any canvas, and know of no display."""
