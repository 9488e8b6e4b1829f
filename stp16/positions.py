"""The places of a display that is indexed like a list."""

from .checks import integer


def position(name: str, index: object, count: int) -> int:
    """An index, which may count from the end, as a plain int from 0."""
    place = index if type(index) is int else integer(index)
    if place is None:
        raise TypeError("%r is not a %s's number: use a whole number" % (index, name))
    if not -count <= place < count:
        raise IndexError("there is no %s %d: use 0 to %d" % (name, place, count - 1))
    return place % count
