"""Opens an event, whichever container holds it."""

from pathlib import Path

from solver_core.event.problems import InputError
from solver_core.files.reading import Reading, read_tables
from solver_core.project.project import Project
from solver_core.project.project_file import is_project_file, read_project


def open_project(path: Path) -> Project:
    if not path.exists():
        raise InputError(f"There is no file or folder {path}. Check the path.")
    if is_project_file(path):
        return read_project(path)
    reading = read_tables(path)
    return Project(reading.tables, reading.problems)


def open_tables(path: Path) -> Reading:
    project = open_project(path)
    return Reading(project.tables, project.problems)
