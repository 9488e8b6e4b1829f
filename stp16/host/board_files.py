"""Which of the package's files a board needs, found by walking the package and its imports."""

import ast
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
PLATFORMS = ("micropython", "circuitpython")

_DISPLAYS = ("matrix", "rows", "font", "pixels", "segments", "bar", "refresh")
_OTHER_PORT = {"micropython": "ports/cp", "circuitpython": "ports/mp"}


def board_files(platform: str, *, core: bool = False, sim: bool = False) -> list[str]:
    """Sorted paths inside the package. `core` leaves out the displays; `sim` adds the simulator."""
    names = {path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("[!.]*.py")}
    unwanted = ["host/", "__main__.py", "ports/blinka.py"]
    if not sim:  # the simulator has boards of both platforms, so it needs both ports
        unwanted += ["sim/", _OTHER_PORT[platform]]
    names = {name for name in names if not name.startswith(tuple(unwanted))}
    if core:
        displays = {name for name in names if name.split("/")[0].removesuffix(".py") in _DISPLAYS}
        others = names - displays
        roots = (others - _reach(displays, names)) | {"__init__.py"}
        names = _reach(roots, others)
    return sorted(names)


def _reach(start: set[str], among: set[str]) -> set[str]:
    """`start`, and the files of `among` that importing or using them can load."""
    found = set(start)
    queue = list(start)
    while queue:
        new = (imports(queue.pop()) & among) - found
        found |= new
        queue += new
    return found


def imports(name: str) -> set[str]:
    """The package's files that this one imports, at once or on first use."""
    tree = ast.parse((PACKAGE / name).read_bytes())
    files = set()
    for module in _modules(tree, name.split("/")[:-1]):
        for depth in range(1, len(module) + 1):
            path = "/".join(filter(None, module[:depth]))
            files |= {path + ".py", path + "/__init__.py"}
    return {file for file in files if (PACKAGE / file).is_file()}


def _modules(node: ast.AST, package: list[str]) -> Iterator[list[str]]:
    if isinstance(node, ast.If) and ast.unparse(node.test) == "False":  # for the type checker
        return
    if isinstance(node, ast.ImportFrom) and node.level:
        base = package[: len(package) - node.level + 1]
        base += node.module.split(".") if node.module else []
        for alias in node.names:
            yield [*base, alias.name]
    elif isinstance(node, ast.Call):
        function = ast.unparse(node.func).rpartition(".")[2]
        prefixes = {"load": [""], "extra": ["ports.mp_", "ports.cp_"]}.get(function, [])
        for prefix in prefixes:
            for part in ast.walk(node):
                if isinstance(part, ast.Constant) and isinstance(part.value, str):
                    yield (prefix + part.value).split(".")
    for child in ast.iter_child_nodes(node):
        yield from _modules(child, package)
