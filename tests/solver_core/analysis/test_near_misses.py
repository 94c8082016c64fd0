from solver_core.analysis.near_misses import near_misses
from solver_core.optimize.solve import solve
from tests.events import event_of
from tests.solver_core.analysis.workloads import QUIETLY

PRICES = "supplier,item,min_qty,unit_price,basis,multiple"


def sentences(**tables):
    event = event_of(**tables)
    return [miss.sentence for miss in near_misses(event, solve(event).award, **QUIETLY)]


def test_a_few_more_units_reach_a_break():
    assert sentences(
        items="item,quantity,unit / Bolt,460,pcs", prices=f"{PRICES} / Alder,Bolt,0,10 / Alder,Bolt,500,8.58"
    ) == ["Buying 40 pcs more of Bolt would reach Alder's next price break, at 500, and save 310.00."]


def test_a_break_that_saves_nothing_or_exceeds_capacity_is_not_reported():
    tables = {
        "items": "item,quantity / Bolt,460",
        "prices": f"{PRICES} / Alder,Bolt,0,10 / Alder,Bolt,500,9.5",
    }
    assert sentences(**tables) == []
    tables["prices"] = tables["prices"].replace("9.5", "5")
    assert sentences(**tables, suppliers="supplier,capacity / Alder,480") == []


def test_a_total_interval_is_reached_with_the_cheapest_item():
    rows = "Alder,Bolt,0,10,total / Alder,Bolt,100,9,total / Alder,Nut,0,2,total / Alder,Nut,100,1,total"
    assert sentences(items="item,quantity / Bolt,50 / Nut,45", prices=f"{PRICES} / {rows}") == [
        "Buying 5 more of Nut would reach Alder's next price break, at 100, and save 90.00."
    ]


def test_a_spend_discount_is_reached_in_whole_packs():
    assert sentences(
        items="item,quantity / Bolt,96",
        prices=f"{PRICES} / Alder,Bolt,0,10,,6",
        discounts="supplier,min_spend,percent / Alder,1000,10",
    ) == ["Buying 6 more of Bolt would reach Alder's 10% discount from 1,000.00, and save 42.00."]


def test_a_move_that_a_rule_forbids_names_the_rule():
    assert sentences(
        items="item,quantity / Bolt,100",
        prices=f"{PRICES} / Alder,Bolt,0,10 / Alder,Bolt,62,8 / Birch,Bolt,0,11",
        rules="rule,measure,per,max / Cap,quantity,supplier,60%",
    ) == [
        "Moving 2 of Bolt from Birch would reach Alder's next price break, at 62, and save 126.00. "
        'It would break the rule "Cap".'
    ]


def test_a_nearly_empty_truck():
    assert sentences(
        items="item,quantity,weight / Bolt,104,2",
        prices=f"{PRICES} / Alder,Bolt,0,1",
        routes="carrier,route,suppliers,cost_per_truck,truck_capacity / North,A,Alder,300,100",
    ) == [
        "Buying 4 less of Bolt would do without the last truck on North's route A, which is only 8% full, "
        "and "
        "save 304.00, of which 300.00 is freight."
    ]
