"""What each of the package's files imports when it runs, at once or on first use."""

import ast

from rigs.inside import PACKAGE

FILES = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("[!.]*.py"))


def tree_of(file):
    return ast.parse((PACKAGE / file).read_bytes())


def running_nodes(node):
    """Like ast.walk(), without what only a type checker sees."""
    yield node
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        children = node.orelse
    else:
        children = ast.iter_child_nodes(node)
    for child in children:
        yield from running_nodes(child)


def imports(file):
    """The package's files that this one loads."""
    package = file.split("/")[:-1]
    found = set()
    for node in running_nodes(tree_of(file)):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = package[: len(package) - node.level + 1] + (node.module or "").split(".")
            for alias in node.names:
                module = [*filter(None, base), alias.name]
                for depth in range(1, len(module) + 1):
                    path = "/".join(module[:depth])
                    found |= {path + ".py", path + "/__init__.py"}
    return found & set(FILES)


def outside_imports(tree):
    """The absolute imports that can run, by their first name."""
    found = set()
    for node in running_nodes(tree):
        if isinstance(node, ast.Import):
            found |= {alias.name.split(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            found.add(node.module.split(".")[0])
    return found
