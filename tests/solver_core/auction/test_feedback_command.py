import json
import shutil

import pytest

from solver_core.cli.main import main
from solver_core.shipped import FIRST_SAMPLE
from tests.bid_sheets import fill_in, line_of


@pytest.fixture
def event(tmp_path):
    return shutil.copytree(FIRST_SAMPLE.parent / "three-rounds", tmp_path / "event")


def run(capsys, *words):
    code = main([*map(str, words), "--json"])
    return code, json.loads(capsys.readouterr().out)


def test_feedback_prints_json_and_writes_its_reports_with_the_history(event, tmp_path, capsys):
    code, answer = run(capsys, "feedback", event, "--round", 2, "--out", tmp_path / "out")
    assert (code, answer["total_cost"]) == (0, 116766)
    assert {"supplier", "bundle", "won", "signal", "cut_to_win"} <= set(answer["bundles"][0])
    assert answer["items"][0] == {"item": "Glass bottles", "price_low": 276, "price_high": 276}
    history = (tmp_path / "out" / "rounds_history.csv").read_text(encoding="utf-8-sig").splitlines()
    assert len(history) == 3 and "goods only" in history[1]
    assert (tmp_path / "out" / "feedback_routes.csv").is_file()


def test_an_event_with_no_award_has_no_feedback(event, capsys):
    (event / "rules.csv").write_text("rule,measure,max\nNobody,supplier_count,0\n")
    code, answer = run(capsys, "feedback", event)
    assert (code, answer["status"], answer["bundles"]) == (3, "infeasible", [])
    assert answer["conflict"] == run(capsys, "solve", event)[1]["conflict"]


def test_sheets_need_an_open_round(event, tmp_path, capsys):
    code, answer = run(capsys, "feedback", event, "--sheets", tmp_path)
    assert code == 2 and "No round is open" in answer["problems"][0]["message"]


def test_a_sheet_goes_out_and_comes_back_on_the_command_line(event, tmp_path, capsys):
    with (event / "rounds.csv").open("a") as rounds:
        rounds.write("4,sellers,open,targets,\n")
    assert run(capsys, "feedback", event, "--sheets", tmp_path)[0] == 0
    sheet = tmp_path / "Round 4 - Verrerie Aubry.xlsx"
    fill_in(sheet, ("P2", {"New unit price": line_of(sheet, "P2")["Target price"]}))
    before = (event / "prices.csv").read_bytes()
    code, answer = run(capsys, "import", sheet, "--into", event, "--round", 5)
    assert code == 2 and sheet.name in answer["problems"][0]["message"]
    assert (event / "prices.csv").read_bytes() == before
    code, answer = run(capsys, "import", sheet, "--into", event)
    assert (code, answer["table"], answer["rows"]) == (0, "prices", 2)
    assert "Verrerie Aubry" in {line["supplier"] for line in run(capsys, "solve", event)[1]["award"]}
