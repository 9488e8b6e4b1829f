"""The rules of docs/development.md. test_sim_chain.py holds those of the simulator."""

import ast
import re
import subprocess
import sys

import pytest

import stp16
from rigs.imports import FILES, imports, outside_imports, running_nodes, tree_of
from rigs.inside import PACKAGE, PLATFORMS, board_files

# Each layer imports only itself and those before it.
LAYERS = {
    "basics": "checks channels frames colors parts",
    "ports": "ports",
    "driver": "driver dimmer sequences link loan",
    "display basics": "display channel_maps",
    "wire users": "rows refresh detection",
    "text": "text",
    "displays": "bar pixels segments matrix lamps",
    "selftest": "selftest",
    "sim": "sim",
    "host": "host __main__",
}
REACHING_UP = {
    ("driver.py", "detection/__init__.py"),  # STP16.count_chips()
    ("driver.py", "detection/search.py"),  # STP16.detect()
}
BOARD_FILES = sorted({name for each in PLATFORMS for name in board_files(each, sim=True)})

# What MicroPython and CircuitPython both have. A platform's own modules come from port.firmware().
ON_EVERY_BOARD = {"array", "struct", "sys"}
ALSO_ALLOWED = {
    "matrix/canvas.py": {"framebuf"},  # it does without
    "matrix/shades.py": {"framebuf"},
    "text/font.py": {"framebuf"},
    "parts/order_codes.py": {"difflib"},  # likewise
    "ports/circuitpython/spi.py": {"adafruit_bus_device"},
    "ports/micropython/viper.py": {"micropython"},
    "ports/micropython/viper_mono.py": {"micropython"},
}


def layer(file):
    """Its place in LAYERS, or None."""
    name = file.split("/")[0].removesuffix(".py")
    return next((at for at, names in enumerate(LAYERS.values()) if name in names.split()), None)


def files_with(found, files=FILES):
    """{file: what found(its tree) gives}, where that is anything."""
    return {file: things for file in files if (things := found(tree_of(file)))}


def test_every_file_is_in_a_layer():
    assert [file for file in FILES if layer(file) is None] == ["__init__.py"]


def test_imports_point_one_way():
    pairs = {(file, other) for file in FILES if file != "__init__.py" for other in imports(file)}
    assert {
        (file, other) for file, other in pairs if (layer(other) or 0) > layer(file)
    } == REACHING_UP


def test_every_platform_has_the_same_files():
    for platform in (*PLATFORMS, "linux"):
        names = {path.stem for path in (PACKAGE / "ports" / platform).glob("*.py")}
        assert names >= {"spi", "pwm", "runtime"}, platform


def test_neither_boards_port_imports_another():
    for platform in PLATFORMS:
        own = [file for file in FILES if file.startswith(f"ports/{platform}/")]
        folders = {name.rpartition("/")[0] for file in own for name in imports(file)}
        assert folders <= {"", "ports", f"ports/{platform}"}


def test_only_ports_knows_the_platform():
    def asks(tree):
        names = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
        return names & {"firmware", "implementation", "platform", "import_module"}

    outside = [file for file in FILES if not file.startswith(("ports/", "sim/", "host/"))]
    assert files_with(asks, outside) == {}
    inside_ports = {name for file in outside for name in imports(file) if name.startswith("ports/")}
    assert inside_ports == {"ports/__init__.py", "ports/describe.py"}


def test_an_engine_never_sees_a_display():
    for file in (file for file in FILES if file.startswith("refresh/")):
        nodes = ast.walk(tree_of(file))
        modules = [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
        assert not [module for module in modules if module.startswith("matrix")], file


def tricks(tree):
    """Imports by string, unloading, and methods that get replaced."""
    found = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and node.id in ("__import__", "exec", "eval", "delattr"):
            found.add(node.id)
        elif isinstance(node, ast.Attribute) and ast.unparse(node) in (
            "sys.modules",
            "importlib.import_module",
        ):
            found.add(ast.unparse(node))
        elif isinstance(node, ast.If) and ast.unparse(node.test) == "False":
            found.add("if False")
        elif isinstance(node, ast.ClassDef):
            methods = {each.name for each in node.body if is_plain_method(each)}
            stores = (each for each in ast.walk(node) if is_store(each))
            found |= {each.attr for each in stores if ast.unparse(each.value) == "self"} & methods
    return found


def is_plain_method(node):
    return isinstance(node, ast.FunctionDef) and not node.decorator_list


def is_store(node):
    return isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)


def test_an_editor_can_follow_every_import_and_call():
    # The table of top-level names, and the firmware's own modules.
    assert files_with(tricks) == {
        "__init__.py": {"__import__"},
        "ports/__init__.py": {"__import__"},
    }


def foreign_privates(tree):
    """The underscored names that a file uses, but that none of its own classes has."""
    own, used = set(), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.ClassDef):
            for member in node.body:
                targets = getattr(member, "targets", [getattr(member, "target", member)])
                own |= {getattr(each, "id", getattr(each, "name", "")) for each in targets}
        elif isinstance(node, ast.Attribute) and ast.unparse(node) != "os._exit":  # it is public
            mine = is_store(node) and ast.unparse(node.value) == "self"
            (own if mine else used).add(node.attr)
        elif isinstance(node, ast.ImportFrom):
            used |= {alias.name for alias in node.names}
    return {name for name in used - own if re.fullmatch(r"_[^_].*", name)}


def test_underscored_names_stay_in_their_file():
    assert files_with(foreign_privates) == {}


def test_board_code_imports_only_what_boards_have():
    """So no __future__, enum, dataclasses or unguarded typing, nor `import stp16.host`."""
    found = files_with(lambda tree: outside_imports(tree) - ON_EVERY_BOARD, BOARD_FILES)
    assert found == ALSO_ALLOWED


@pytest.mark.parametrize(
    ("check", "source", "names"),
    [
        (outside_imports, "from __future__ import annotations", {"__future__"}),
        (outside_imports, "def f():\n    import stp16.host.cli", {"stp16"}),
        (outside_imports, "if TYPE_CHECKING:\n    import typing\nelse:\n    import enum", {"enum"}),
        (tricks, "del sys.modules[__import__('a')]", {"sys.modules", "__import__"}),
        (tricks, "class A:\n    def send(self): self.send = print", {"send"}),
        (foreign_privates, "leds._send = other._port", {"_send", "_port"}),
        (foreign_privates, "class B(A):\n    def f(self): return self._frame", {"_frame"}),
        (foreign_privates, "from .parts import _PARTS", {"_PARTS"}),
    ],
)
def test_a_breach_is_noticed(check, source, names):
    assert check(ast.parse(source)) == names


def test_no_import_runs_for_each_frame():
    per_frame = {"write", "send", "show", "shift", "__setitem__", "__getitem__", "update", "load"}

    def importing(tree):
        functions = (node for node in ast.walk(tree) if getattr(node, "name", "") in per_frame)
        return [
            function.name
            for function in functions
            if any(
                isinstance(node, ast.Import | ast.ImportFrom) for node in running_nodes(function)
            )
        ]

    assert files_with(importing, BOARD_FILES) == {}


def loaded_by(code):
    program = f"import sys; {code}; print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", program], cwd=PACKAGE.parent, text=True)
    return {name.removeprefix("stp16.") for name in output.split() if name.startswith("stp16.")}


def test_a_top_level_name_loads_only_what_it_needs():
    core = loaded_by("import stp16")
    assert core == {"checks", "driver"}
    assert loaded_by("from stp16 import RowPins") - core == {"rows", "rows.pins"}
    assert loaded_by("from stp16 import Bar") - core == {
        "bar",
        "channel_maps",
        "channels",
        "display",
        "frames",
    }
    matrix = loaded_by("from stp16 import Matrix")
    unasked = "color|font|latin|ticker|image|refresh|detection|segments|pixel_map"
    assert "matrix.canvas" in matrix
    assert [name for name in matrix if re.search(unasked, name)] == []
    with pytest.raises(AttributeError, match="no attribute 'Matrx'"):
        stp16.Matrx  # noqa: B018


def test_the_wheel_gets_every_package_and_its_types():
    text = (PACKAGE.parent / "pyproject.toml").read_text()
    listed = re.search(r"^packages = (\[.*?\])", text, re.M | re.S)
    folders = {".".join(["stp16", *file.split("/")[:-1]]) for file in FILES}
    assert set(ast.literal_eval(listed[1])) == folders
    assert 'stp16 = ["py.typed"]' in text and (PACKAGE / "py.typed").is_file()


def test_boards_have_few_files_to_load():
    names = {name for platform in PLATFORMS for name in board_files(platform)}
    assert len(names) <= 106
    assert len([file for file in FILES if "/" not in file]) <= 15


def test_only_the_link_changes_its_state_or_swaps_its_frames():
    def stores(tree):
        targets = (ast.unparse(node) for node in ast.walk(tree) if is_store(node))
        return [name for name in targets if re.search(r"link\.(state|frame|shown|draft)$", name)]

    assert stores(ast.parse("self._link.state = 'live'")) == ["self._link.state"]
    assert files_with(stores) == {}
