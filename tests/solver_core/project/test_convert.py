import json
import shutil

import openpyxl
import pytest

from solver_core.cli.main import main
from solver_core.event.problems import InputError
from solver_core.event.tables import make_table
from solver_core.project.open import open_project
from solver_core.project.project import Project
from solver_core.project.save import save_project
from tests.events import tables_of
from tests.solver_core.project.test_project_file import VERSION_1

AWKWARD = [
    "007",
    "=1+1",
    "'=x",
    "NA",
    "1,5",
    "1e5",
    "2027-01-02",
    "TRUE",
    "a\nb",
    '"q"',
    "<r>x</r>",
    "_x000D_",
    "日本",
]
TABLES = {
    "items": make_table(
        ["item", "quantity", "Buyer's code", "=odd"],
        [[" ".join(text.split()), "1", text, ""] for text in AWKWARD],
    ),
    **tables_of(
        prices="supplier,item,unit_price,active / A,007,1O.50,no / A,NA,0.1234567890123456789 / B,NA,1.234",
        suppliers="supplier,ship_from,adjustment / A,2027-03-04,-2.5 / B,soon,",
        rules="rule,measure,max / cap,spend,40%",
    ),
}


def cells(path):
    return {name: frame.to_dict("list") for name, frame in open_project(path).tables.items()}


def convert(*words):
    return main(["convert", *map(str, words)])


@pytest.fixture
def project(tmp_path):
    return shutil.copy(VERSION_1, tmp_path / "event.procure")


@pytest.mark.parametrize("route", [("folder", "book.xlsx"), ("book.xlsx", "folder")])
def test_nothing_is_lost_on_the_way_round(tmp_path, route):
    source = tmp_path / "first.procure"
    save_project(Project(TABLES), source)
    for name in (*route, "last.procure"):
        assert convert(source, tmp_path / name) == 0
        source = tmp_path / name
        assert cells(source) == {name: frame.to_dict("list") for name, frame in TABLES.items()}


def test_a_workbook_has_numbers_as_numbers_and_no_formulas(project, tmp_path):
    convert(project, tmp_path / "book.xlsx")
    row = openpyxl.load_workbook(tmp_path / "book.xlsx")["items"][2]
    assert [(cell.value, cell.data_type) for cell in row] == [("007", "s"), (10, "n"), ("=1+1", "s")]


def test_it_says_what_the_target_cannot_hold(project, tmp_path, capsys):
    assert convert(project, tmp_path / "folder", "--json") == 0
    assert "2 awards and the change log" in json.loads(capsys.readouterr().out)["problems"][0]["message"]


def test_tables_that_come_back_from_excel_join_their_projects_history(project, tmp_path):
    convert(project, tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    book["prices"]["C2"] = 1.7
    book.save(tmp_path / "book.xlsx")
    assert convert(tmp_path / "book.xlsx", project) == 0
    back = open_project(project)
    assert len(back.awards) == 2
    assert [(change.action, change.new) for change in back.changes[1:]] == [("convert from book.xlsx", "1.7")]

    assert convert(VERSION_1, project) == 2  # it would lose that entry


@pytest.mark.parametrize(("sheet", "value"), [("Minutes", "kept"), ("items", "=2*5")])
def test_a_workbook_with_other_work_in_it_is_not_overwritten(project, tmp_path, sheet, value):
    book = openpyxl.Workbook()
    book.active.title = sheet
    book.active["A1"] = value
    book.save(tmp_path / "own.xlsx")
    before = (tmp_path / "own.xlsx").read_bytes()
    assert convert(project, tmp_path / "own.xlsx") == 2
    assert (tmp_path / "own.xlsx").read_bytes() == before


def test_an_earlier_events_tables_do_not_survive_in_the_target_folder(project, tmp_path):
    save_project(Project(TABLES), tmp_path / "folder")
    assert convert(project, tmp_path / "folder") == 0
    assert not len(open_project(tmp_path / "folder").tables.get("rules", ()))


@pytest.mark.parametrize("target", ["event.procure", "old.xls", "prices.csv"])
def test_a_target_that_cannot_be_meant_is_refused(project, tmp_path, target):
    assert convert(project, tmp_path / target) == 2
    assert [path.name for path in tmp_path.iterdir()] == ["event.procure"]


def test_a_cell_too_long_for_excel_is_refused_not_cut(tmp_path, capsys):
    save_project(Project({"items": make_table(["item"], [["x" * 200_000]])}), tmp_path / "long.procure")
    assert convert(tmp_path / "long.procure", tmp_path / "book.xlsx") == 2
    assert "items, row 2, item" in capsys.readouterr().err


def test_a_cell_that_would_be_read_another_way_is_pointed_out(tmp_path):
    tables = tables_of(prices="supplier,item,unit_price / A,bolt,2 / A,nut,1 200.5")
    warnings = save_project(Project(tables), tmp_path / "folder")
    assert [(warning.row, warning.column) for warning in warnings] == [(3, "unit_price")]


def test_an_unknown_column_that_would_come_back_as_a_known_one_is_refused(tmp_path):
    tables = tables_of(prices="supplier,item,unit_price,Min qty / A,bolt,2,100")
    with pytest.raises(InputError, match="another column"):
        save_project(Project(tables), tmp_path / "folder")
    assert not (tmp_path / "folder").exists()


def test_an_ambiguous_number_is_copied_as_typed(tmp_path):
    (tmp_path / "from").mkdir()
    (tmp_path / "from" / "items.csv").write_text("item;quantity\nbolt;1,234\n")
    assert convert(tmp_path / "from", tmp_path / "to.procure") == 0
    assert cells(tmp_path / "to.procure")["items"]["quantity"] == ["1,234"]


def test_round_leaves_out_later_bids(tmp_path):
    tables = tables_of(prices="supplier,item,unit_price,round / A,bolt,3, / A,bolt,2,2 / A,bolt,1,3")
    save_project(Project(tables), tmp_path / "all.procure")
    assert convert(tmp_path / "all.procure", tmp_path / "two.procure", "--round", 2) == 0
    assert cells(tmp_path / "two.procure")["prices"]["unit_price"] == ["3", "2"]
