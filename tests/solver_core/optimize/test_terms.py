"""One fine point of the format each, with the cost worked out by hand, under both engines."""

from decimal import Decimal

import pytest

from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from tests.events import event_of

OVERBUY = "setting,value / overbuy,yes"
GAPS = "setting,value / allow_gaps,yes"

CASES = {
    "a shared end belongs to the next interval, even if dearer": (
        "350",
        {
            "items": "item,quantity / Tape,50",
            "prices": "supplier,item,min_qty,max_qty,unit_price / Oak,Tape,0,50,6 / Oak,Tape,50,90,7",
        },
    ),
    "a quantity between two intervals is split": (
        "145",
        {
            "items": "item,quantity / Tape,25",
            "prices": """
                supplier,item,min_qty,max_qty,unit_price
                Oak,Tape,1,20,5
                Oak,Tape,30,,4
                Elm,Tape,1,,9
            """,
        },
    ),
    "touching bands give the shared unit to the earlier one": (
        "124",
        {
            "items": "item,quantity / Tape,13",
            "prices": """
                supplier,item,min_qty,max_qty,unit_price,basis
                Oak,Tape,0,10,10,incremental
                Oak,Tape,10,,8,incremental
            """,
        },
    ),
    "an open band ends a unit below the next": (
        "122",
        {
            "items": "item,quantity / Tape,13",
            "prices": """
                supplier,item,min_qty,unit_price,basis
                Oak,Tape,0,10,incremental
                Oak,Tape,10,8,incremental
            """,
        },
    ),
    "an open band of a divisible item ends at the next": (
        "126",
        {
            "items": "item,quantity,divisible / Oil,13.25,yes",
            "prices": """
                supplier,item,min_qty,unit_price,basis
                Oak,Oil,0,10,incremental
                Oak,Oil,10,8,incremental
            """,
        },
    ),
    "a band above the ceiling blocks the later ones": (
        "75",
        {
            "items": "item,quantity,max_price / Tape,10,10",
            "prices": """
                supplier,item,min_qty,unit_price,basis
                Oak,Tape,1,5,incremental
                Oak,Tape,6,11,incremental
                Oak,Tape,7,1,incremental
                Elm,Tape,1,10,item
            """,
        },
    ),
    "an item with no row in the total's interval cannot be bought in it": (
        "50",
        {
            "items": "item,quantity / Tape,10 / Glue,2",
            "prices": """
                supplier,item,min_qty,unit_price,basis
                Oak,Tape,0,9,total
                Oak,Tape,10,3,total
                Oak,Glue,0,1,total
                Elm,Glue,0,10,item
            """,
        },
    ),
    "prices per dozen reach a threshold exactly": (
        "9",
        {
            "items": "item,quantity / Tape,4 / Glue,8",
            "prices": "supplier,item,unit_price,price_unit / Oak,Tape,10,12 / Oak,Glue,10,12",
            "discounts": "supplier,min_spend,percent / Oak,10,10",
        },
    ),
    "a discount cannot be declined to meet a spend rule": (
        "120",
        {
            "items": "item,quantity / Tape,10",
            "prices": "supplier,item,unit_price / Oak,Tape,10 / Elm,Tape,30",
            "discounts": "supplier,min_spend,percent / Oak,100,50",
            "rules": "rule,measure,suppliers,min / Contract,spend,Oak,90",
        },
    ),
    "surplus is bought to earn a discount": (
        "70",
        {
            "items": "item,quantity / Tape,8",
            "prices": "supplier,item,unit_price / Oak,Tape,10",
            "discounts": "supplier,min_spend,percent / Oak,100,30",
            "settings": OVERBUY,
        },
    ),
    "a share of spend is met with surplus from a cheap rival": (
        "200",
        {
            "items": "item,quantity / Press,1 / Shim,1",
            "prices": "supplier,item,unit_price / Oak,Press,100 / Elm,Shim,0.01",
            "rules": "rule,measure,per,max / Cap,spend,supplier,50%",
            "settings": OVERBUY,
        },
    ),
    "a full truck is never a part load": (
        "220",
        {
            "items": "item,quantity / Tape,20",
            "prices": "supplier,item,unit_price / Oak,Tape,1",
            "routes": "carrier,route,suppliers,cost_per_truck,truck_capacity,ltl_rate / Swift,A,Oak,100,10,2",
        },
    ),
    "a tour needs every stop to win": (
        "57",
        {
            "items": "item,quantity / Tape,5",
            "prices": "supplier,item,unit_price / Oak,Tape,9 / Elm,Tape,11",
            "routes": "carrier,route,suppliers,cost_per_truck / Swift,A,Oak,40 / Swift,Tour,Oak;Elm,10",
        },
    ),
    "a billion units do not slip past a fixed cost": (
        "1000000900",
        {
            "items": "item,quantity / Pin,1000000000",
            "prices": "supplier,item,unit_price,capacity / Oak,Pin,1,999999999 / Elm,Pin,1.5, / Ash,Pin,901,",
            "suppliers": "supplier,fixed_cost / Elm,5000000",
        },
    ),
    "prices of a millionth are told apart": (
        "0.000007",
        {
            "items": "item,quantity / Pin,7",
            "prices": "supplier,item,unit_price / Oak,Pin,0.0000011 / Elm,Pin,0.000001",
        },
    ),
    "a share of a divisible item stops at a thousandth": (
        "1.667",
        {
            "items": "item,quantity,divisible / Oil,1,yes",
            "prices": "supplier,item,unit_price / Oak,Oil,1 / Elm,Oil,2",
            "rules": "rule,measure,suppliers,max / Cap,quantity,Oak,33.3333%",
        },
    ),
    "gaps are as small as can be before cost counts": (
        "103",
        {
            "items": "item,quantity / Press,1 / Shim,10",
            "prices": "supplier,item,unit_price / Oak,Press,100 / Oak,Shim,1",
            "suppliers": "supplier,capacity / Oak,4",
            "settings": GAPS,
        },
    ),
    "nothing is awarded where outside is cheaper": (
        "8",
        {
            "items": "item,quantity,outside_price / Tape,4,2",
            "prices": "supplier,item,unit_price / Oak,Tape,3",
        },
    ),
}


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize("case", CASES)
def test_the_award_costs_what_arithmetic_says(case, solver):
    cost, tables = CASES[case]
    result = solve(event_of(**tables), Options(solver=solver))
    assert (result.status, result.notices) == ("optimal", ())
    assert round(result.award.total_cost, 10) == Decimal(cost)


@pytest.mark.parametrize("other_items", [0, 3100])
def test_surplus_that_saves_nothing_is_not_bought(other_items):
    others = range(other_items)
    event = event_of(
        items="item,quantity / Tape,9" + "".join(f" / Part {n},1" for n in others),
        prices="supplier,item,min_qty,unit_price / Oak,Tape,1,10 / Oak,Tape,10,9"
        + "".join(f" / Oak,Part {n},1,1" for n in others),
        settings=OVERBUY,
    )
    assert solve(event).award.surplus == 0


def test_the_last_award_is_kept_while_it_is_as_cheap():
    def event(oak_price):
        return event_of(
            items="item,quantity / Tape,5",
            prices=f"supplier,item,unit_price / Oak,Tape,{oak_price} / Elm,Tape,4",
        )

    for price, winner in ((3, "Oak"), (5, "Elm")):
        last = solve(event(price)).award.allocation
        assert [line.supplier for line in solve(event(4), start=last).award.lines] == [winner]
    assert solve(event(3), start=last).award.total_cost == 15


INFEASIBLE = {
    "Nobody bids for Glue": {
        "items": "item,quantity / Tape,1 / Glue,1",
        "prices": "supplier,item,unit_price / Oak,Tape,1",
    },
    "Oak's minimum order is 40 of Tape, but only 7": {
        "items": "item,quantity / Tape,7",
        "prices": "supplier,item,min_qty,unit_price / Oak,Tape,40,1",
    },
    "at most 5 of the 7 required of Tape": {
        "items": "item,quantity / Tape,7",
        "prices": "supplier,item,capacity,unit_price / Oak,Tape,5,1",
    },
    "packs of 5, which cannot add up to the 7": {
        "items": "item,quantity / Tape,7",
        "prices": "supplier,item,multiple,unit_price / Oak,Tape,5,1",
    },
    "above the ceiling of 2.00": {
        "items": "item,quantity,max_price / Tape,7,2",
        "prices": "supplier,item,unit_price / Oak,Tape,3",
    },
    "Elm cannot win: no route reaches it": {
        "items": "item,quantity / Tape,1 / Glue,1",
        "prices": "supplier,item,unit_price / Oak,Tape,1 / Elm,Glue,1",
        "routes": "carrier,route,suppliers / Swift,A,Oak",
    },
    '"Spread" asks for at least 2 suppliers': {
        "items": "item,quantity / Tape,7",
        "prices": "supplier,item,unit_price / Oak,Tape,3",
        "rules": "rule,measure,min / Spread,supplier_count,2",
    },
    'rule "Few" allows at most 1 supplier, so only 60% can be awarded': {
        "items": "item,quantity / Tape,10",
        "prices": "supplier,item,unit_price / Oak,Tape,3 / Elm,Tape,3",
        "rules": "rule,measure,per,max / Cap,quantity,supplier,60% / Few,supplier_count,,1",
    },
    'under the rules "Half"': {
        "items": "item,quantity / Tape,7",
        "prices": "supplier,item,unit_price / Oak,Tape,3 / Elm,Tape,3",
        "rules": "rule,measure,per,max / Half,quantity,supplier,50%",
    },
}


@pytest.mark.parametrize("cause", INFEASIBLE)
def test_an_infeasible_event_names_its_cause(cause):
    result = solve(event_of(**INFEASIBLE[cause]))
    assert (result.status, result.award) == ("infeasible", None)
    assert cause in " ".join(result.conflict)
