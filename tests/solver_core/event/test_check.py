from decimal import Decimal

import pytest

from solver_core.event.check import check_tables
from solver_core.event.names import join_list, split_list
from tests.events import event_of, tables_of

BASE = {"items": "item,quantity / Tape,5", "prices": "supplier,item,unit_price / Oak,Tape,3"}
PRICES = "supplier,item,min_qty,max_qty,unit_price,basis,multiple / "


def problems_with(**changes):
    return check_tables(tables_of(**BASE | changes)).problems


@pytest.mark.parametrize(
    ("table", "text", "row", "column", "words"),
    [
        ("items", "item,quantity / Tape,5 / tape ,2", 3, "item", "already on row 2"),
        ("items", "item,quantity / Tape,2.5", 2, "quantity", "set divisible to yes"),
        ("items", "item,quantity / Tape,-1", 2, "quantity", "negative"),
        ("items", "item,quantity / Tape,1e13", 2, "quantity", "above the limit"),
        ("items", "item,quantity / Tape,NaN", 2, "quantity", "not a number"),
        ("items", "item,quantity / Tape,", 2, "quantity", "required"),
        ("items", "item / Tape", 1, "quantity", 'no "quantity" column'),
        ("items", "item,quantity,category / Tape,1,TAPE", 2, "category", "name of an item"),
        ("prices", PRICES + "Oak,Tape,0,,2O.5", 2, "unit_price", "letter O"),
        ("prices", PRICES + "Oak,Tape,0,10,3 / Oak,Tape,9,,2", 3, "min_qty", "overlaps the one on row 2"),
        ("prices", PRICES + "Oak,Tape,1,,3 / Oak,Tape,1,,2", 3, "min_qty", "two prices"),
        ("prices", PRICES + "Oak,Tape,9,4,3", 2, "max_qty", "comes before"),
        (
            "prices",
            PRICES + "Oak,Tape,0,4,3,incremental / Oak,Tape,7,,2,incremental",
            3,
            "min_qty",
            "no price between 4 and 7",
        ),
        ("prices", PRICES + "Oak,Tape,0,,3,total / Oak,Tape,7,,2", 3, "basis", "Make them the same"),
        ("prices", PRICES + "Oak,Tape,0,,3,,2 / Oak,Tape,7,,2,,5", 3, "multiple", "Make them the same"),
        ("prices", PRICES + "Oak,Tape,0,,3,each", 2, "basis", "item, incremental or total"),
        ("suppliers", "supplier,ship_from / Oak,2027-02-30", 2, "ship_from", "calendar"),
        ("discounts", "supplier,min_spend,percent / Oak,10,100", 2, "percent", "below 100"),
        ("bundles", "supplier,bundle,item,lump_sum / Oak,P,Tapes,4", 2, "item", 'Did you mean "Tape"?'),
        ("routes", "carrier,route,suppliers / Swift,A,Oak;Elm", 2, "suppliers", '"Elm" is not a supplier'),
        (
            "rules",
            "rule,measure,suppliers,max / Cap,quantity,local,4",
            2,
            "suppliers",
            "not a supplier or a tag",
        ),
        ("rules", "rule,measure,max / Cap,supplier_count,40%", 2, "max", "Write a number"),
        ("settings", "setting,value / overbuy,perhaps", 2, "value", "yes or no"),
        ("scenarios", "scenario,without / Free,Cap", 2, "without", "not a rule"),
        ("rounds", "round / first", 2, "round", "not a number"),
    ],
)
def test_an_error_says_where_and_what(table, text, row, column, words):
    (error,) = [problem for problem in problems_with(**{table: text}) if problem.severity == "error"]
    assert (error.table, error.row, error.column) == (table, row, column)
    assert words in error.message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"prices": "supplier,item,unit_price / Oak,Tape,3 / Oak,Tapes,2"}, 'ignored. Did you mean "Tape"?'),
        ({"prices": "supplier,item,unit_price / Oakley Ltd,Tape,3 / Oakley,Tape,2"}, "nearly matches"),
        ({"items": "item,quantity,wieght / Tape,5,2"}, 'not used. Did you mean "weight"?'),
        ({"settings": "setting,value / over buy,yes"}, 'Did you mean "overbuy"?'),
        ({"rules": "rule,measure,max / Cap,quantity,0.4"}, "write 40"),
        (
            {
                "items": "item,quantity,unit / Tape,5,m / Oil,1,l",
                "rules": "rule,measure,max / Cap,quantity,90%",
            },
            "different units",
        ),
    ],
)
def test_a_doubtful_table_gives_a_warning_and_still_an_event(changes, words):
    (warning,) = problems_with(**changes)
    assert warning.severity == "warning"
    assert words in warning.message


def test_every_problem_is_found_in_one_pass():
    problems = problems_with(
        items="item,quantity / Tape,x",
        prices="supplier,item,unit_price / Oak,Tape,y",
        suppliers="supplier,currency / Oak,USD",
        settings="setting,value / currency,EUR",
    )
    assert [(one.table, one.column) for one in problems] == [
        ("items", "quantity"),
        ("suppliers", "currency"),
        ("prices", "unit_price"),
    ]


def test_names_are_text_compared_without_case_or_outer_spaces():
    event = event_of(
        items="item,quantity / 007,1 / 7,1 / NA,1", prices="supplier,item,unit_price / Oak,007,1 /  OAK ,na,2"
    )
    assert list(event.items) == ["007", "7", "NA"]
    assert [offer.item for offer in event.suppliers["Oak"].offers] == ["007", "NA"]


def test_a_list_keeps_semicolons_and_backslashes_inside_names():
    names = ("Smith; Sons", "Back\\", "Oak")
    assert split_list(join_list(names)) == names


def test_an_inactive_supplier_loses_all_its_bids_and_may_keep_a_bad_cell():
    event = event_of(
        items=BASE["items"],
        prices="supplier,item,unit_price,active / Oak,Tape,3, / Elm,Tape,2, / Ash,Tape,ask,no",
        suppliers="supplier,active / Elm,no",
    )
    assert list(event.suppliers) == ["Oak"]


@pytest.mark.parametrize(
    ("last_round", "prices"), [(1, {"Oak": 3, "Elm": 4}), (2, {"Oak": 2, "Elm": 4}), (None, {"Oak": 2})]
)
def test_a_bidders_latest_round_replaces_its_earlier_rows(last_round, prices):
    tables = tables_of(
        items=BASE["items"],
        prices="""
            supplier,item,unit_price,round,active
            Oak,Tape,3
            Elm,Tape,4,1
            oak,Tape,2,2
            Elm,Tape,4,3,no
        """,
    )
    suppliers = check_tables(tables, last_round=last_round).event.suppliers
    assert {name: one.offers[0].intervals[0].price for name, one in suppliers.items()} == prices


@pytest.mark.parametrize(
    ("scenario", "rules", "capacity"),
    [(None, ["Base"], 10), ("TIGHT", ["Base", "Extra"], 20), ("free", [], 10)],
)
def test_a_scenario_selects_rules_and_overrides_settings(scenario, rules, capacity):
    tables = tables_of(
        **BASE,
        rules="rule,measure,max,scenario / Base,quantity,9 / Extra,quantity,8,tight",
        scenarios="scenario,without / free,all",
        settings="setting,value,scenario / truck_capacity,20,tight / truck_capacity,10",
    )
    event = check_tables(tables, scenario).event
    assert [rule.name for rule in event.rules] == rules
    assert event.settings.truck_capacity == Decimal(capacity)


def test_an_unknown_scenario_is_an_error_that_lists_the_known_ones():
    checked = check_tables(tables_of(**BASE, scenarios="scenario / free"), "fre")
    assert checked.event is None
    assert "Choose free" in checked.problems[0].message
