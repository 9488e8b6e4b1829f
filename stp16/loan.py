"""Borrowing a driver's wires."""

from .link import Link

Loan = Link
