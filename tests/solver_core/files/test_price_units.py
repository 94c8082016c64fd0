"""A price may be for many units, and a bidder may say so almost anywhere."""

import pytest

from tests.solver_core.files.test_layouts import EVENT, imported, rows, said

PER = ("item", "unit_price", "price_unit")


def counted_in(unit):
    return EVENT | {"items": f"item,quantity,unit / Bolt,500,{unit} / Nut,40,{unit}"}


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("Part,Price/M // Bolt,125", "", "Bolt,125,1000"),
        ("Part,Price/M // Bolt,125", "m", "Bolt,125,"),
        ("Part,Price per C // Bolt,125", "", "Bolt,125,100"),
        ("Part,Price per thousand // Bolt,125", "", "Bolt,125,1000"),
        ("Part,Price per dozen // Bolt,125", "", "Bolt,125,12"),
        ("Part,Price,Per // Bolt,12,C // Nut,3,EA", "", "Bolt,12,100 / Nut,3,1"),
        ("Part,Price,UOM // Bolt,12,C // Nut,30,M", "", "Bolt,12,100 / Nut,30,1000"),
        ("Part,Price,UOM // Bolt,12,100 pcs // Nut,3,pcs", "", "Bolt,12,100 / Nut,3,"),
        ("Part,Price,UOM // Bolt,12,Box of 50 // Nut,3,dozen", "each", "Bolt,12,50 / Nut,3,12"),
        ("Part,Price,UOM // Bolt,12,dozen", "Dozen", "Bolt,12,"),
        ("Part,Price,UOM // Bolt,12,M", "metres", "Bolt,12,"),
        ("Part,Case pack,Case price // Bolt,50,12", "", "Bolt,12,50"),
        ("All prices in EUR per 100 pieces // Part,Price // Bolt,12", "", "Bolt,12,100"),
        ("Part,Price // Bolt,12 //  // * Preise je 1.000 Stück", "", "Bolt,12,1000"),
        ("Prices as per 12 March // Part,Price // Bolt,12", "", "Bolt,12,"),
        ("Part,Price // Bolt,12 //  // * Prices exclude freight of 5 per 100", "", "Bolt,12,"),
        ("Part,Price (cents) // Bolt,125", "", "Bolt,1.25,"),
    ],
)
def test_the_price_unit_is_found(text, unit, expected):
    assert rows(imported(text, counted_in(unit), bidder="Oak"), columns=PER) == expected


@pytest.mark.parametrize(
    ("unit", "own", "warning"),
    [("Box of 50", "", "enter 50 as its price unit"), ("t", "kg", 'You count it in "kg"'), ("M", "", "1000")],
)
def test_a_unit_in_doubt_is_named_and_the_price_kept(unit, own, warning):
    plan = imported(f"Part,Price,Unit // Bolt,12,{unit}", counted_in(own), bidder="Oak")
    assert rows(plan, columns=PER) == "Bolt,12,"
    assert warning in said(plan, "warning")


def test_a_tabulation_keeps_its_own_units():
    plan = imported("Item,Quantity,Unit,Unit price // Cable,5,M,12 // Eggs,2,dozen,3", {}, bidder="Oak")
    assert rows(plan, columns=PER) == "Cable,12, / Eggs,3,"
    assert rows(plan, "items", ("item", "unit")) == "Cable,M / Eggs,dozen"


def test_a_unit_column_beside_our_own_headers_counts_too():
    plan = imported("supplier,item,unit_price,unit // Oak,Bolt,12,per 100 // Oak,Nut,3,kg")
    assert rows(plan, columns=PER) == "Bolt,12,100 / Nut,3,"
