"""Who may import whom. test_sim_chain.py holds the simulator to the parts' data."""

import ast
import re

import pytest

from stp16.host.board_files import PACKAGE, imports

# Each layer imports only itself and those before it. The package's root stands outside the order:
# it holds the errors that every layer raises.
LAYERS = {
    "parts": "errors parts",
    "ports": "ports messages",
    "driver": "driver start checks dimming slices words loan length modes detection",
    "displays": "bar pixels segments matrix "
    "canvas display faults font images layout refresh rows scrolling",
    "selftest": "selftest",
    "sim": "sim",
    "host": "host __main__",
}
FILES = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("[!.]*.py"))

# What MicroPython and CircuitPython both have. A platform's own modules come from port.module().
ON_EVERY_BOARD = {"array", "struct", "sys"}
ALSO_ALLOWED = {
    "parts.py": {"difflib"},  # it does without on a board
    "ports/blinka.py": {"microcontroller", "os", "typing"},  # loaded only on Linux
    "ports/cp_spi.py": {"adafruit_bus_device"},
    "refresh/viper.py": {"micropython"},
}


def layer(file):
    """Its place in LAYERS, or None."""
    name = file.split("/")[0].removesuffix(".py")
    return next((at for at, names in enumerate(LAYERS.values()) if name in names.split()), None)


def outside_imports(node):
    """The absolute imports that can run, by their first name."""
    if isinstance(node, ast.If) and ast.unparse(node.test) == "False":
        return set().union(*map(outside_imports, node.orelse))
    if isinstance(node, ast.Import):
        return {alias.name.split(".")[0] for alias in node.names}
    if isinstance(node, ast.ImportFrom):
        return set() if node.level else {node.module.split(".")[0]}
    return set().union(*map(outside_imports, ast.iter_child_nodes(node)))


def test_every_file_is_in_a_layer():
    assert [file for file in FILES if layer(file) is None] == ["__init__.py"]


def test_imports_point_one_way():
    pairs = [(file, other) for file in FILES for other in imports(file)]
    assert ("driver.py", "detection.py") in pairs  # imports on first use count too
    backwards = [
        (file, other)
        for file, other in pairs
        if "__init__.py" not in (file, other) and layer(other) > layer(file)
    ]
    assert backwards == []


def test_the_root_imports_only_the_driver():
    assert imports("__init__.py") == {"driver.py", "errors.py"}


def test_neither_port_imports_the_other():
    # A bundle has only one. The walker takes port.extra() for both, so its pairs are left out.
    for own, other in (("ports/mp", "ports/cp"), ("ports/cp", "ports/mp")):
        for file in (file for file in FILES if file.startswith(own)):
            found = imports(file)
            foreign = {each for each in found if each.startswith(other)}
            assert {each for each in foreign if each.replace(other, own) not in found} == set(), (
                file
            )


def test_board_code_imports_only_what_boards_have():
    """So no __future__, enum, dataclasses or unguarded typing, nor `import stp16.host`."""
    found = {
        file: outside_imports(ast.parse((PACKAGE / file).read_bytes())) - ON_EVERY_BOARD
        for file in FILES
        if layer(file) != layer("host")
    }
    assert {file: names for file, names in found.items() if names} == ALSO_ALLOWED


@pytest.mark.parametrize(
    ("source", "names"),
    [
        ("from __future__ import annotations", {"__future__"}),
        ("def f():\n    import stp16.host.cli", {"stp16"}),
        ("if TYPE_CHECKING:\n    from typing import Any", {"typing"}),
        ("if False:\n    import typing\nelse:\n    import enum", {"enum"}),
    ],
)
def test_a_hidden_import_is_noticed(source, names):
    assert outside_imports(ast.parse(source)) == names


def test_the_wheel_gets_every_package():
    listed = re.search(r"^packages = (.*)", (PACKAGE.parent / "pyproject.toml").read_text(), re.M)
    folders = {".".join(["stp16", *file.split("/")[:-1]]) for file in FILES}
    assert set(ast.literal_eval(listed[1])) == folders
