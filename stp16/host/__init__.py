"""Tools for a PC. Nothing here is ever copied to a board."""
