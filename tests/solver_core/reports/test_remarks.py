from solver_core.optimize.solve import solve
from solver_core.reports.remarks import remarks
from tests.events import event_of

BOLT = "item,quantity / Bolt,100"
TWO = "rule,measure,min / Two,supplier_count,2"


def found(**texts):
    event = event_of(**texts)
    return remarks(event, solve(event).award)


def test_a_clear_win_gets_no_remark():
    assert not found(items=BOLT, prices="supplier,item,unit_price / A,Bolt,1 / B,Bolt,2")


def test_a_loser_at_the_same_cost_is_a_tie():
    (remark,) = found(items=BOLT, prices="supplier,item,unit_price,price_unit / A,Bolt,1 / B,Bolt,100,100")
    assert (remark.kind, remark.item) == ("tie", "Bolt")


def test_a_tie_can_come_about_through_freight():
    (remark,) = found(
        items=BOLT,
        prices="supplier,item,unit_price / A,Bolt,1 / B,Bolt,2",
        routes="carrier,route,suppliers,cost_per_truck / C,1,A,150 / C,2,B,50 / D,2,B,70",
    )
    assert remark.kind == "tie"


def test_the_same_price_is_no_tie_if_a_fixed_cost_decides():
    (remark,) = found(
        items=BOLT,
        prices="supplier,item,unit_price / A,Bolt,1 / B,Bolt,1",
        suppliers="supplier,fixed_cost / B,25",
    )
    assert remark.kind == "same price"
    assert "would add 25.00" in remark.text


def test_a_loser_can_tie_on_the_whole_award():
    (remark,) = found(
        items="item,quantity / Bolt,1 / Nut,1",
        prices="supplier,item,unit_price / A,Bolt,1 / A,Nut,2 / B,Bolt,2 / B,Nut,1",
        rules="rule,measure,max / One,supplier_count,1",
    )
    assert "all its 2 lines" in remark.text


def test_bundles_can_tie():
    bundles = "supplier,bundle,item,min_qty,max_qty,lump_sum / A,X,Bolt,100,100,80 / B,Y,Bolt,100,100,80"
    assert [remark.kind for remark in found(items=BOLT, bundles=bundles)] == ["tie"]


def test_a_token_win_is_named_with_what_it_adds():
    (remark,) = found(
        items=BOLT,
        prices="supplier,item,unit_price / A,Bolt,1 / B,Bolt,3",
        rules=TWO,
        suppliers="supplier,fixed_cost / B,50",
    )
    assert (remark.kind, remark.supplier) == ("token win", "B")
    assert "Bolt (1 of 100)" in remark.text
    assert "52.00" in remark.text


def test_a_minimum_order_can_be_a_token_win():
    prices = "supplier,item,min_qty,unit_price / A,Bolt,0,1 / B,Bolt,8,3"
    assert [remark.supplier for remark in found(items=BOLT, prices=prices, rules=TWO)] == ["B"]


def test_a_small_win_that_is_needed_or_cheapest_is_no_token():
    assert not found(
        items=BOLT, prices="supplier,item,unit_price,capacity / A,Bolt,1,99 / B,Bolt,3", rules=TWO
    )
    assert not found(
        items=BOLT, prices="supplier,item,unit_price,capacity / A,Bolt,3 / B,Bolt,1,1", rules=TWO
    )


def test_token_wins_are_found_item_by_item():
    tokens = found(
        items="item,quantity / Bolt,100 / Nut,100",
        prices="supplier,item,unit_price / A,Bolt,1 / A,Nut,2 / B,Bolt,2 / B,Nut,1",
        rules="rule,measure,per,min / Dual,supplier_count,item,2",
    )
    assert [(remark.supplier, remark.item) for remark in tokens] == [("B", "Bolt"), ("A", "Nut")]
