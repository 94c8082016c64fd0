"""Opens an event, whichever container holds it."""

from pathlib import Path

from solver_core.event.problems import InputError
from solver_core.files.reading import Reading, read_tables


def open_tables(path: Path) -> Reading:
    if not path.exists():
        raise InputError(f"There is no file or folder {path}. Check the path.")
    return read_tables(path)
