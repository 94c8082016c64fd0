"""Plays a bidder who fills in its sheet."""

import openpyxl


def fill_in(path, *entries):
    """Each entry is a line's code and its cells by heading. A "new" entry takes the next empty line."""
    book = openpyxl.load_workbook(path)
    for code, cells in entries:
        headings = {}
        for row in book.active.iter_rows():
            if row[0].value == "Line":
                headings = {cell.value: cell.column - 1 for cell in row}
            elif (
                row[0].value == code and set(cells) <= set(headings) and not (code == "new" and row[1].value)
            ):
                for heading, value in cells.items():
                    row[headings[heading]].value = value
                break
        else:
            raise AssertionError(f"{path.name} has no line {code} with {list(cells)}")
    book.save(path)
    return path


def rows_of(path, worksheet=0):
    return [
        list(row) for row in openpyxl.load_workbook(path).worksheets[worksheet].iter_rows(values_only=True)
    ]


def line_of(path, code):
    rows = rows_of(path)
    at = next(at for at, row in enumerate(rows) if row[0] == code)
    return dict(zip(next(row for row in reversed(rows[:at]) if row[0] == "Line"), rows[at], strict=True))


def set_fact(path, label, value):
    book = openpyxl.load_workbook(path)
    next(row for row in book.active.iter_rows() if row[0].value == label)[1].value = value
    book.save(path)
    return path
