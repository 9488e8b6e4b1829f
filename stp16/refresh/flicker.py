"""Keeping a scan above the rate at which it flickers. Only a slow or grounded one loads this."""

from .. import UnsupportedError
from ..checks import const
from .engine import FLICKER_HZ

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from .engine import Engine

# The planes below these give less than 2% of white, so dimming may drop them.
_TRUE_PLANES = const(6)


def refuse_rate(engine: "Engine") -> None:
    """refresh() only warns, unless it times grey by the latch."""
    planes = engine.planes
    most = _most_bits(engine)
    if most:
        remedy = "use fewer bits (%d at most), rows or chips" % most
    elif engine.plan(1).hz < FLICKER_HZ:
        remedy = "even one bit is too many, so use fewer rows or chips"
    else:
        remedy = "even one bit is too many when so dim, so use fewer bits and a higher brightness"
    text = "%d row(s) of %d bit(s) would flicker at %d Hz %s: %s" % (
        planes.rows,
        planes.bits,
        engine.plan(planes.bits).hz,
        'on the "%s" engine' % engine.name if engine.name else "under refresh()",
        remedy,
    )
    if engine.scan.by_latch and planes.bits > 1:
        raise UnsupportedError(text + ", or wire OE to a pin")
    if engine.name:
        raise UnsupportedError(text)
    print("stp16:", text)  # boards have no warnings module


def grounded_slowdown(engine: "Engine") -> float:
    """No pulse is shorter than shifting a frame, so dimming needs more dark time between them."""
    hz, factor, usable = _dimmed(engine, engine.planes.bits)
    if factor > 1 and hz / factor < FLICKER_HZ:
        most = _most_bits(engine)
        raise UnsupportedError(
            "brightness=%g would flicker with OE tied to ground%s: use 0 or at least %.3f, %s"
            "or wire OE to a pin"
            % (
                engine.scan.brightness(),
                "" if most else ", even at one bit",
                usable,
                "fewer bits (%d at most), " % most if most else "",
            )
        )
    return factor


def _most_bits(engine: "Engine") -> int:
    """The greatest depth below the engine's own that would do at this brightness, or 0."""
    for bits in range(engine.planes.bits - 1, 0, -1):
        hz, factor, _ = _dimmed(engine, bits)
        if hz / factor >= FLICKER_HZ:
            return bits
    return 0


def _dimmed(engine: "Engine", bits: int) -> "tuple[float, float, float]":
    """The full rate, the factor by which dimming slows it, and the least brightness that works."""
    plan = engine.plan(bits)
    hz, least = plan.hz, plan.least_slowdown
    brightness = engine.scan.brightness()
    if not (hz and engine.scan.by_latch and 0 < brightness < 1):
        return hz, 1, 0
    faintest = plan.unit << max(0, bits - _TRUE_PLANES)
    lowest = (plan.shortest + 0.5) / faintest  # at the full rate; the half is against rounding
    usable = min(1, lowest / max(1, hz / FLICKER_HZ) + 0.001)
    if least > 1 and hz / least < FLICKER_HZ:
        usable = 1
    return hz, max(1, least, lowest / brightness), usable
