"""Running `stp16 bundle`, and looking at what it wrote."""

from pathlib import Path

from rigs.inside import main


def tree(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def write(folder, *arguments):
    assert main(["bundle", arguments[0], str(folder), *arguments[1:]]) == 0
    files = tree(folder / "stp16")
    del files["bundle.txt"]
    return files


def refusal(capsys, folder, *arguments):
    before = tree(folder)
    assert main(["bundle", arguments[0], str(folder), *arguments[1:]]) == 2
    assert tree(folder) == before
    (line,) = capsys.readouterr().err.splitlines()
    return line
