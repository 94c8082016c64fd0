"""Writes the sheets on which bidders make their first bids."""

from collections.abc import Sequence
from pathlib import Path

from solver_core.event.problems import InputError
from solver_core.event.tables import Tables
from solver_core.event.wording import listed
from solver_core.files.atomic import write_atomically
from solver_core.files.templates import carrier_sheet, supplier_sheet
from solver_core.reports.file_names import distinct_file_names


def write_bid_sheets(
    tables: Tables, folder: Path, suppliers: Sequence[str], carriers: Sequence[str]
) -> list[Path]:
    """Never over an existing file, which may be a sheet that has come back filled in."""
    sheets = {f"{name} prices": supplier_sheet(tables, name) for name in suppliers}
    sheets |= {f"{name} routes": carrier_sheet(tables, name) for name in carriers}
    if not sheets:
        raise InputError("Name at least one supplier or carrier to write a bid sheet for.")
    contents = {folder / f"{name}.xlsx": sheets[title] for title, name in distinct_file_names(sheets).items()}
    if taken := [path.name for path in contents if path.exists()]:
        raise InputError(f"{folder} already holds {listed(taken)}. Choose another folder.")
    write_atomically(contents)
    return list(contents)
