"""`procure import` and `procure template`."""

import json

import openpyxl
import pytest

from solver_core.cli.main import main
from solver_core.files.folder import write_folder
from solver_core.project.open import open_tables
from tests.events import tables_of


def run(*words):
    return main([str(word) for word in words])


@pytest.mark.parametrize("name", ["event", "event.xlsx", "event.procure"])
def test_importing_again_replaces_the_bid_and_a_bad_file_changes_nothing(tmp_path, capsys, name):
    bid, event = tmp_path / "bid.csv", tmp_path / name
    for price, code in (("2,50", 0), ("2,20", 0), ("1,250", 2)):
        bid.write_text(f"Artikel;Bedarf;Preis\nBolt;10;{price}")
        assert run("import", bid, "--into", event, "--supplier", "Oak", "--json") == code
    assert json.loads(capsys.readouterr().out.splitlines()[0]) == {"table": "prices", "rows": 1}
    offers = open_tables(event).check().require_event().suppliers["Oak"].offers
    assert len(offers) == 1
    assert float(open_tables(event).tables["prices"]["unit_price"].item()) == 2.2


def test_bid_sheets_import_back_without_a_word(tmp_path, capsys):
    event = tmp_path / "event"
    items = "item,quantity,baseline_price / 007,10,99 / =A1,4,"
    write_folder(
        tables_of(
            items=items, suppliers="supplier,currency / Oak,EUR", settings="setting,value / currency,EUR"
        ),
        event,
    )
    assert run("template", tmp_path, "--event", event, "--supplier", "Oak", "--carrier", "Swift") == 0
    for name, amounts in (("Oak prices", {"G6": 1.125, "G7": 3}), ("Swift routes", {"C6": 90})):
        book = openpyxl.load_workbook(tmp_path / f"{name}.xlsx")
        assert 99 not in [cell.value for row in book.active for cell in row]
        for cell, amount in amounts.items():
            book.active[cell] = amount
        book.save(tmp_path / "returned.xlsx")
        assert run("import", tmp_path / "returned.xlsx", "--into", event) == 0
    assert capsys.readouterr().err == ""
    tables = open_tables(event).tables
    assert tables["prices"].to_numpy().tolist() == [["Oak", "007", "1.125"], ["Oak", "=A1", "3"]]
    assert tables["routes"].to_numpy().tolist() == [["Swift", "From Oak", "Oak", "90"]]


def test_a_tabulation_over_several_sheets_is_one_import(tmp_path):
    book = openpyxl.Workbook()
    for name, price in (("Oak", 2), ("Elm", 3), ("Engineer's Estimate", 4)):
        sheet = book.create_sheet()
        for row in (
            ["Depot", None, name],
            [],
            ["Item", "Qty", "Unit Price", "Total"],
            ["Sand", 5, price, 5 * price],
        ):
            sheet.append(row)
        sheet.merge_cells("C1:D2")
    book.save(tmp_path / "tab.xlsx")
    assert run("import", tmp_path / "tab.xlsx", "--into", tmp_path / "event") == 0
    tables = open_tables(tmp_path / "event").tables
    assert tables["prices"].to_numpy().tolist() == [["Oak", "Sand", "2"], ["Elm", "Sand", "3"]]
    assert tables["items"].to_numpy().tolist() == [["Sand", "5", "4"]]


def test_a_filled_in_blank_event_is_an_event(tmp_path):
    path = tmp_path / "blank.xlsx"
    assert run("template", path) == 0
    book = openpyxl.load_workbook(path)
    book["items"].append(["Bolt", 5])
    book["prices"].append(["Oak", "Bolt", None, None, 2])
    book.save(path)
    assert open_tables(path).check().problems == ()
    assert run("template", path) == 2
