import json

import pytest

from solver_core.cli.main import main
from solver_core.event.advice import advise
from solver_core.event.check import check_tables
from solver_core.files.folder import write_folder
from tests.events import event_of, tables_of

BOLT = "item,quantity / Bolt,100"


def places(**texts):
    return [(one.table, one.row, one.column) for one in advise(event_of(**texts))]


def test_ordinary_bids_get_no_advice():
    assert not places(
        items=BOLT, prices="supplier,item,min_qty,unit_price / A,Bolt,0,10 / A,Bolt,50,8 / B,Bolt,0,14"
    )


@pytest.mark.parametrize(("wild", "side"), [("110", "above"), ("1.1", "below")])
def test_only_the_wild_bid_of_three_is_accused(wild, side):
    (problem,) = advise(
        event_of(items=BOLT, prices=f"supplier,item,unit_price / A,Bolt,10 / B,Bolt,{wild} / C,Bolt,11")
    )
    assert (problem.severity, problem.row) == ("warning", 3)
    assert f"far {side}" in problem.message


def test_a_slip_in_a_later_interval_is_found():
    prices = "supplier,item,min_qty,unit_price / A,Bolt,0,10 / A,Bolt,500,0.9 / B,Bolt,0,11 / C,Bolt,0,12"
    assert places(items=BOLT, prices=prices) == [("prices", 3, "unit_price")]


def test_prices_are_compared_per_unit_in_the_events_currency():
    assert not places(
        items=BOLT,
        prices="supplier,item,unit_price,price_unit / A,Bolt,10 / B,Bolt,1100,100 / C,Bolt,1500",
        suppliers="supplier,currency / C,JPY",
        currencies="currency,rate / JPY,0.007",
    )


def test_a_zero_price_is_named_once():
    (problem,) = advise(
        event_of(items=BOLT, prices="supplier,item,unit_price / A,Bolt,0 / B,Bolt,5 / C,Bolt,6")
    )
    assert (problem.row, "zero" in problem.message) == (2, True)


def test_a_bundle_is_free_only_without_a_lump_sum():
    bundles = "supplier,bundle,item,lump_sum / A,X,Bolt,500 / B,Y,Bolt"
    assert places(items=BOLT, bundles=bundles) == [("bundles", 3, "unit_price")]


def test_a_rising_price_points_at_the_dearer_row():
    prices = "supplier,item,min_qty,unit_price / A,Bolt,50,11 / A,Bolt,0,10 / B,Bolt,0,10"
    assert places(items=BOLT, prices=prices) == [("prices", 2, "unit_price")]


def test_an_item_without_any_bid_is_pointed_out():
    event = event_of(items="item,quantity / Tape,1 / Glue,1", prices="supplier,item,unit_price / Oak,Tape,1")
    assert any(problem.message.startswith("Nobody bids for Glue") for problem in advise(event))


def test_two_offers_of_one_supplier_are_a_single_bid():
    prices = "supplier,item,offer,unit_price / A,Bolt,loose,10 / A,Bolt,box,9"
    assert places(items=BOLT, prices=prices) == [("items", 2, "item")]


def test_a_flood_of_one_kind_is_counted_rather_than_listed():
    items = "item,quantity" + "".join(f" / I{n},1" for n in range(250))
    problems = advise(
        event_of(items=items, prices="supplier,item,unit_price" + "".join(f" / A,I{n},1" for n in range(250)))
    )
    assert len(problems) == 201
    assert "50 are not listed" in problems[-1].message


def test_check_lists_the_advice_and_still_succeeds(tmp_path, capsys):
    write_folder(tables_of(items=BOLT, prices="supplier,item,unit_price / A,Bolt,10"), tmp_path)
    assert main(["check", str(tmp_path), "--json"]) == 0
    (problem,) = json.loads(capsys.readouterr().out)["problems"]
    assert "single bid" in problem["message"]


@pytest.mark.parametrize(
    ("bolt", "nut", "carried", "rows"),
    [("0.2", "", True, [3]), ("0.2", "1", True, []), ("", "", True, []), ("0.2", "", False, [])],
)
def test_a_blank_weight_among_real_ones_is_named_if_freight_depends_on_it(bolt, nut, carried, rows):
    routes = {"routes": "route,carrier,suppliers,cost_per_unit / R,Haul,A,1"} if carried else {}
    checked = check_tables(
        tables_of(
            items=f"item,quantity,weight / Bolt,100,{bolt} / Nut,100,{nut}",
            prices="supplier,item,unit_price / A,Bolt,10 / A,Nut,5",
            **routes,
        )
    )
    assert checked.require_event().items["Nut"].weight == 1
    assert [one.row for one in checked.problems if one.column == "weight"] == rows
