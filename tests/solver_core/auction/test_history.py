from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from solver_core.auction.ending import ending, next_gain
from solver_core.auction.history import review_rounds
from solver_core.auction.history_reports import history_frames
from solver_core.auction.lifecycle import carry_forward, close_round, next_round, open_round
from solver_core.event.problems import InputError
from solver_core.event.rounds import all_rounds, closed_through, declared_rounds, round_for_new_bids
from solver_core.event.tables import with_rows
from solver_core.optimize.options import Options
from tests.events import tables_of

TODAY = date(2030, 5, 6)
ITEMS = "item,quantity / Sand,10"
HELD = tables_of(
    items=ITEMS,
    prices="supplier,item,unit_price,round / Pit,Sand,10,1 / Dune,Sand,11,1 / Dune,Sand,8,3",
    routes="carrier,route,suppliers,cost_per_truck,round / Ox,p,Pit,30,2 / Ox,d,Dune,25,2",
)


def review(tables):
    return review_rounds(tables, options=Options(solver="highs"))


def opened(tables, **terms):
    return open_round(tables, replace(next_round(tables), **terms), TODAY)


def verdicts(**texts):
    changes = review(tables_of(items=ITEMS, **texts))[-1].changes
    return {(change.bidder, change.bid, change.term): change.kind for change in changes}


def test_history_splits_the_cost_and_counts_savings_from_the_first_round_with_freight():
    frame = history_frames(review(HELD))["rounds_history"]
    columns = ["bidders", "remark", "goods", "freight", "landed_cost", "saving", "suppliers", "carriers"]
    assert frame[columns].to_numpy().tolist() == [
        ["Sellers", "goods only", 100, None, 100, None, "Pit", ""],
        ["Carriers", "", 100, 30, 130, 0, "Pit", "Ox"],
        ["Sellers", "", 80, 25, 105, 25, "Dune", "Ox"],
    ]


def test_sides_alternate_and_terms_carry_over():
    tables = close_round(opened(HELD, disclosure="targets"))
    following = next_round(tables)
    assert [one.side for one in all_rounds(tables)] == ["sellers", "carriers", "sellers", "carriers"]
    assert (following.number, following.side, following.disclosure) == (5, "sellers", "targets")
    assert following.sheet_key == all_rounds(tables)[-1].sheet_key
    assert next_round({name: HELD[name] for name in ("items", "prices")}).side == "sellers"


def test_closed_rounds_take_no_more_bids():
    tables = opened(HELD)
    assert (closed_through(HELD), closed_through(tables), round_for_new_bids(tables)) == (0, 3, 4)
    with pytest.raises(InputError, match="Round 2 is closed"):
        round_for_new_bids(tables, 2)
    with pytest.raises(InputError, match="Open the next round"):
        round_for_new_bids(close_round(tables))
    with pytest.raises(InputError, match="still open"):
        opened(tables)
    with pytest.raises(InputError, match="has passed"):
        opened(HELD, deadline=TODAY - timedelta(1))


def test_faults_in_the_rounds_table_are_named():
    problems = []
    declared_rounds(tables_of(rounds="round,status / 1,open / 2,closed / 2,closed"), problems)
    assert [(problem.row, problem.column) for problem in problems] == [(4, "round"), (2, "status")]


def test_the_auction_ends_once_both_sides_have_passed():
    one_passed = close_round(carry_forward(opened(HELD), "ox"))
    assert len(one_passed["routes"]) == 4
    assert ending(review(one_passed), TODAY) is None
    assert ending(review(opened(one_passed)), TODAY) is None
    assert ending(review(close_round(opened(one_passed))), TODAY) == (
        "ended",
        "Neither side has made a new bid.",
    )


def test_the_auction_ends_after_its_deadline():
    history = review(close_round(opened(HELD, final_deadline=TODAY)))
    assert ending(history, TODAY) is None
    assert "deadline" in ending(history, TODAY + timedelta(1)).reason


def test_the_auction_fails_with_no_feasible_award():
    tables = tables_of(
        items=ITEMS, prices="supplier,item,unit_price,capacity,round / Pit,Sand,9,,1 / Pit,Sand,8,4,2"
    )
    assert ending(review(tables), TODAY).kind == "failed"


@pytest.mark.parametrize("decrement", ["5%", "0.5"])
def test_worse_bids_and_small_steps_are_flagged(decrement):
    rows = " / ".join(
        f"{name},Sand,10,1 / {name},Sand,{price},2"
        for name, price in zip("ABCD", (9.5, 9.6, 10.1, 10), strict=True)
    )
    found = verdicts(
        prices=f"supplier,item,unit_price,round / {rows}", rounds=f"round,min_decrement / 2,{decrement}"
    )
    assert {key[0]: kind for key, kind in found.items()} == {"A": "better", "B": "small step", "C": "worse"}


def test_a_bid_can_get_worse_without_a_higher_price():
    assert verdicts(
        prices="""
            supplier,item,min_qty,unit_price,capacity,round
            A,Sand,0,10,,1
            A,Sand,5,8,,1
            A,Sand,0,10,50,2
            A,Sand,9,8,50,2
        """,
        discounts="supplier,min_spend,percent,round / A,50,3,1 / A,50,2,2",
        routes="carrier,route,suppliers,cost_per_truck,round / Ox,a,A,5,1 / Ox,b,A,6,1 / Ox,a,A,5,2",
    ) == {
        ("A", "Sand, from 5", "Unit price"): "worse",
        ("A", "Sand", "Stock"): "worse",
        ("A", "Spend from 50", "Discount %"): "worse",
        ("Ox", "b (A)", "Cost per truck"): "withdrawn",
    }


def test_a_bid_from_the_wrong_side_is_flagged():
    found = verdicts(
        prices="supplier,item,unit_price,round / A,Sand,10,1 / A,Sand,9,2", rounds="round,side / 2,carriers"
    )
    assert list(found.values()) == ["out of turn"]


PLAN = tables_of(
    items="item,holding_cost / Flour,0.1",
    products="product,market_size,market_price,sensitivity / Bread,1000,20,0.3",
    recipes="product,item,units / Bread,Flour,1",
    suppliers="supplier,order_cost / Mill,20 / Farm,20",
    prices="supplier,item,unit_price / Mill,Flour,10 / Farm,Flour,10.5",
)


def with_prices(tables, **prices):
    number = str(all_rounds(tables)[-1].number)
    rows = [
        {"supplier": name, "item": "Flour", "unit_price": price, "round": number}
        for name, price in prices.items()
    ]
    return close_round(with_rows(tables, "prices", rows))


def test_a_plan_scores_rounds_by_profit_and_flags_bids_that_miss_the_gain():
    assert next_gain(review(PLAN)) == 10
    history = review(with_prices(opened(PLAN, required_gain=Decimal(10)), Mill="9.9", Farm="8"))
    assert history[1].profit > history[0].profit * Decimal("1.1")
    assert {check.bidder: check.met for check in history[1].gains} == {"Mill": False, "Farm": True}
    assert history[1].winners == ("Farm",)
    assert next_gain(history) == 10


def test_the_required_gain_falls_when_nobody_brings_it_until_the_auction_ends():
    missed = review(with_prices(opened(PLAN, required_gain=Decimal(10)), Mill="9.9"))
    assert (next_gain(missed), ending(missed, TODAY)) == (Decimal("5.5"), None)
    assert ending(review(close_round(opened(PLAN, required_gain=Decimal("0.8")))), TODAY).kind == "ended"
