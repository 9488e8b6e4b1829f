"""The platforms under test, each wired to a simulated chain."""
