"""A tiny event whose cheapest award costs 50: bolts from A at 2, nuts from B at 1.50."""

from solver_core.files.folder import write_folder
from tests.events import tables_of


def small_tables(**more):
    return tables_of(
        items="item,quantity / bolt,10 / nut,20",
        prices="supplier,item,unit_price / A,bolt,2 / A,nut,1.8 / B,bolt,2.2 / B,nut,1.5",
        **more,
    )


def small_folder(tmp_path):
    write_folder(small_tables(), tmp_path / "tender")
    return tmp_path / "tender"


def type_cell(document, row, text, column="unit_price", table="prices"):
    frame = document.tables[table].copy()
    if column not in frame:
        frame[column] = ""
    frame.loc[row, column] = text
    document.edit("typing", {**document.tables, table: frame})


def cell(tables, row, column="unit_price"):
    return tables["prices"].loc[row, column]


def total(document):
    return document.award.result.award.total_cost
