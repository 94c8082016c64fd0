import random
import threading
from dataclasses import replace
from decimal import Decimal

import pytest

from solver_core.analysis.losers import explain_loser
from solver_core.event.check import check_tables
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from tests.events import tables_of
from tests.solver_core.analysis.workloads import QUIETLY, fasteners
from tests.tiny_events import as_tables, tiny_event

TENTH = Decimal("0.1")
TWO_BIDS = {
    "items": "item,quantity / Bolt,10",
    "prices": "supplier,item,unit_price / Alder,Bolt,9.5 / Cedar,Bolt,11",
}


def loser(tables, name="Cedar"):
    event = check_tables(tables).require_event()
    return explain_loser(event, solve(event), name, Options(), **QUIETLY)


def wins_with_cut(tables, name, percent, start):
    """Cuts the prices in the tables, as a user would, and optimises again."""
    cut = dict(tables)
    for table, column in (("prices", "unit_price"), ("bundles", "unit_price"), ("bundles", "lump_sum")):
        if table in cut and column in cut[table]:
            rows = zip(cut[table]["supplier"], cut[table][column], strict=True)
            cells = [
                f"{Decimal(cell) * (100 - percent) / 100:f}" if who == name and cell else cell
                for who, cell in rows
            ]
            cut[table] = cut[table].assign(**{column: cells}).astype(object)
    award = solve(
        check_tables(cut).require_event(), Options(gap=0, solver="highs"), start=start.allocation
    ).award
    cheaper = (award.missing_fractions, round(award.evaluated_cost, 9)) < (
        start.missing_fractions,
        round(start.evaluated_cost, 9),
    )
    return cheaper and name in [winner.supplier for winner in award.suppliers]


def assert_cuts_are_least(tables, smaller=lambda cut: [cut - TENTH]):
    event = check_tables(tables).require_event()
    base, cuts = solve(event), []
    winners = [winner.supplier for winner in base.award.suppliers] if base.award else event.suppliers
    for name in (name for name in event.suppliers if name not in winners):
        low, cut = explain_loser(event, base, name, Options(), **QUIETLY).cut
        assert low == cut
        assert cut is None or wins_with_cut(tables, name, cut, base.award)
        for percent in smaller(Decimal(100) if cut is None else cut):
            assert not wins_with_cut(tables, name, percent, base.award)
        cuts.append(cut)
    return cuts


def test_each_reported_cut_wins_and_a_slightly_smaller_one_does_not():
    cuts = [
        cut for seed in range(12) for cut in assert_cuts_are_least(as_tables(tiny_event(random.Random(seed))))
    ]
    assert sum(cut is not None for cut in cuts) >= 5


def test_the_cut_leaves_the_fixed_cost_alone_and_names_the_prize():
    found = loser(fasteners())
    assert found.cut.exact == Decimal("23.1")  # 130 to below 100
    assert found.reason == "With all its prices 23.1% lower, Cedar would win Bolt, worth 99.97."


def test_a_tie_is_not_a_win():
    prices = "supplier,item,unit_price / Alder,Bolt,9 / Cedar,Bolt,10"
    assert loser(tables_of(**TWO_BIDS | {"prices": prices})).cut.exact == Decimal("10.1")


def test_a_narrow_window_before_a_lost_discount_is_found():
    # From 4.1% the discount makes it win. From 4.6% it misses the threshold, and loses again until 13.7%.
    tables = tables_of(**TWO_BIDS, discounts="supplier,min_spend,percent / Cedar,105,10")
    assert assert_cuts_are_least(tables) == [Decimal("4.1")]
    start = solve(check_tables(tables).event).award
    assert not wins_with_cut(tables, "Cedar", Decimal(8), start)


def test_a_cut_that_would_miss_the_minimum_spend_does_not_win():
    found = loser(tables_of(**TWO_BIDS, suppliers="supplier,min_spend / Cedar,100"))
    assert found.cut == (None, None)
    assert "minimum spend" in found.reason


def test_a_cut_must_bring_the_price_under_the_ceiling():
    tables = tables_of(
        items="item,quantity,max_price,outside_price / Bolt,10,8,12",
        prices="supplier,item,unit_price / Cedar,Bolt,10",
    )
    assert assert_cuts_are_least(tables) == [20]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"rules": "rule,measure,suppliers,max / Not Cedar,quantity,Cedar,0 / Few,supplier_count,,2"},
            'because of the rule "Not Cedar".',
        ),
        ({"routes": "carrier,route,suppliers / North,1,Alder"}, "no route reaches it"),
        (
            {
                "suppliers": "supplier,ship_from / Cedar,2027-05-01",
                "settings": "setting,value / latest_arrival,2027-04-01",
            },
            "too late to arrive by 2027-04-01",
        ),
        ({"suppliers": "supplier,fixed_cost / Cedar,500"}, "its fixed cost"),
        ({"prices": "supplier,item,unit_price,min_qty / Alder,Bolt,9 / Cedar,Bolt,1,50"}, "minimum orders"),
    ],
)
def test_what_shuts_a_supplier_out_is_named(tables, words):
    found = loser(tables_of(**TWO_BIDS | tables))
    assert found.cut == (None, None)
    assert words in found.reason


def test_an_unproven_award_gives_a_range():
    event = check_tables(tables_of(**TWO_BIDS)).event
    base = replace(solve(event), status="feasible", bound=90.0)
    found = explain_loser(event, base, "Cedar", Options(), **QUIETLY)
    assert found.cut == (Decimal("13.7"), Decimal("18.2"))  # to beat 95, and to beat 90
    assert "between 13.7% and 18.2%" in found.reason


def test_a_stopped_search_does_not_claim_that_no_cut_wins():
    event, stop = check_tables(fasteners()).event, threading.Event()
    stop.set()
    assert explain_loser(event, solve(event), "Cedar", Options(), progress=print, stop=stop).cut == (0, None)
