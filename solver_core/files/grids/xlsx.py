"""Reads an Excel workbook. Calamine gives the values; `xlsx_scan` adds what it leaves out."""

from collections.abc import Callable
from pathlib import Path
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from solver_core.files.cells.cell import Cell, Fault
from solver_core.files.grids.formats import Format, number_cell, plain_cell
from solver_core.files.grids.grid import Grid, Merge
from solver_core.files.grids.xlsx_scan import Marks, Package


def xlsx_grids(path: Path, archive: ZipFile, wanted: Callable[[str], bool]) -> list[Grid]:
    package = Package(archive)
    marks = {
        name: package.scan(name, f'{path.name}, sheet "{name}",') for name in package.sheets if wanted(name)
    }
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
        return [
            _grid(
                book.get_sheet_by_name(about.name),
                marks[about.name],
                about.visible != SheetVisibleEnum.Visible,
            )
            for about in book.sheets_metadata
            if about.name in marks and about.typ == SheetTypeEnum.WorkSheet
        ]


def _grid(sheet: CalamineSheet, marks: Marks, hidden: bool) -> Grid:
    top, left = sheet.start or (0, 0)
    margin: list[Cell] = [""] * left
    numbers: dict[tuple[float, Format | None], Cell] = {}

    def cell_of(value: object, style: Format | None = None) -> Cell:
        if type(value) is not float:
            return plain_cell(value)
        if (value, style) not in numbers:
            numbers[value, style] = number_cell(value, style) if style else number_cell(value)
        return numbers[value, style]

    rows: dict[int, list[Cell]] = {}
    for number, values in enumerate(sheet.to_python(), top + 1):
        if values.count("") == len(values):
            continue
        row = rows[number] = margin + [value if type(value) is str else cell_of(value) for value in values]
        for position, mark in marks.get(number, ()):
            if isinstance(mark, Format) and left <= position < len(row):
                row[position] = cell_of(values[position - left], mark)
    for number, marked in marks.items():
        for position, mark in marked:
            if isinstance(mark, Fault):
                row = rows.setdefault(number, [])
                row.extend([""] * (position + 1 - len(row)))
                row[position] = mark
    merges = [Merge(a[0] + 1, a[1], b[0] + 1, b[1]) for a, b in sheet.merged_cell_ranges or ()]
    order = sorted(rows)
    return Grid(sheet.name, [rows[number] for number in order], order, merges, hidden=hidden)
