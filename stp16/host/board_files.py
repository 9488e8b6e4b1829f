"""Which of the package's files a board needs."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

PACKAGE = Path(__file__).resolve().parent.parent
PLATFORMS = ("micropython", "circuitpython")

_NEVER = (
    "host/", "__main__.py", "ports/linux/", "ports/interface.py", "refresh/process.py",
    "refresh/thread.py", "text/interface.py",
)  # fmt: skip
# What the driver, detection and the self-test can load. The rest is for displays.
_CORE = (
    "__init__.py", "channels.py", "checks.py", "detection/", "dimmer.py", "driver.py",
    "frames.py", "link.py", "loan.py", "parts/", "ports/", "selftest/__init__.py",
    "selftest/wires.py", "sequences.py", "sim/",
)  # fmt: skip
_ONLY_FOR_ENGINES = ("/pio.py", "/timer.py", "/esp32_timer.py", "/viper.py", "/viper_mono.py")
_RUNTIMES = ("ports/runtime.py", *(f"ports/{platform}/runtime.py" for platform in PLATFORMS))


class Feature(NamedTuple):
    stand_in: str  # the module that takes its place, and says that it was left out
    files: tuple[str, ...]
    shared_with_displays: tuple[str, ...] = ()  # so these go only from the core


OPTIONAL = {
    "selftest": Feature("selftest.py", ("selftest/",), _RUNTIMES),
    "ratings": Feature("parts/ratings.py", ("parts/ratings.py",)),
    "detection": Feature("detection.py", ("detection/",), ("loan.py",)),
}


def board_files(
    platform: str, *, core: bool = False, sim: bool = False, without: Iterable[str] = ()
) -> list[str]:
    """Sorted paths inside the package. `core` leaves out the displays; `sim` adds the simulator."""
    names = [path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("[!.]*.py")]
    unwanted = list(_NEVER)
    for feature in [OPTIONAL[name] for name in without]:
        unwanted += feature.files + (feature.shared_with_displays if core else ())
    if not sim:  # the simulator has boards of both platforms, so it needs both ports
        unwanted += ["sim/"] + [f"ports/{other}/" for other in PLATFORMS if other != platform]
    names = [name for name in names if not name.startswith(tuple(unwanted))]
    if core:
        names = [n for n in names if n.startswith(_CORE) and not n.endswith(_ONLY_FOR_ENGINES)]
    return sorted(names)
