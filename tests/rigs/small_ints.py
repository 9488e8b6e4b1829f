"""A copy of the board code that reports each integer that a board without long ones cannot hold."""

import ast

from rigs.inside import PACKAGE, board_files

_CHECK = """
def small(value, place):
    if type(value) is int and not -0x40000000 <= value <= 0x3FFFFFFF:
        print("long integer", value, "at", place)
    return value
"""
_MAKE_INTS = ("int", "round", "sum", "abs", "pow", "from_bytes")


class _Watch(ast.NodeTransformer):
    def __init__(self, name):
        self._name = name

    def _checked(self, node):
        place = ast.Constant(f"{self._name}:{node.lineno}")
        return ast.Call(ast.Name("_small"), [node, place], [])

    def visit_BinOp(self, node):
        return self._checked(self.generic_visit(node))

    def visit_Constant(self, node):
        return self._checked(node) if type(node.value) is int and node.value >> 30 else node

    def visit_Call(self, node):
        makes_int = ast.unparse(node.func).rpartition(".")[2] in _MAKE_INTS
        self.generic_visit(node)
        return self._checked(node) if makes_int else node

    def visit_AugAssign(self, node):
        return [self.generic_visit(node), ast.Expr(self._checked(node.target))]


def watched(source, name):
    return "from small_ints import small as _small\n" + ast.unparse(
        _Watch(name).visit(ast.parse(source))
    )


def write_copy(folder):
    """The simulator is copied as it is: it counts nanoseconds. Viper has machine words."""
    (folder / "small_ints.py").write_text(_CHECK)
    for name in board_files("micropython", sim=True):
        source = (PACKAGE / name).read_text("utf-8")
        target = folder / "stp16" / name
        target.parent.mkdir(parents=True, exist_ok=True)
        plain = name.startswith("sim/") or "@micropython.viper" in source
        target.write_text(source if plain else watched(source, name), "utf-8")
