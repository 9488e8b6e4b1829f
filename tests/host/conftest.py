import pytest

from stp16.host import board_files, bundle


@pytest.fixture
def package(tmp_path_factory, monkeypatch):
    """A small package in place of the real one, for tests to add modules to."""
    root = tmp_path_factory.mktemp("package")
    monkeypatch.setattr(board_files, "PACKAGE", root)
    monkeypatch.setattr(bundle, "PACKAGE", root)

    def add(name, text=""):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
        return root / name

    add("__init__.py", "from .driver import STP16\n")
    add("driver.py", "STP16 = 1\n")
    return add
