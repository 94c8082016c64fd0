"""Nothing that changes the cost is misread or left out without a word."""

import pytest

from tests.solver_core.files.test_layouts import EVENT, imported, rows, said

WITH_BIDS = EVENT | {"prices": "supplier,item,unit_price / Oak,Bolt,1 / Elm,Nut,1"}
ROUTE = ("carrier", "cost_per_truck", "min_days", "max_days")


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("Carrier,Origin,Rate per mile,Miles // Swift,Oak,2.10,500", "Swift,1050,,", "times the distance"),
        (
            "Carrier,Origin,Rate/km,km,All-in rate // Swift,Oak,2,500,1200",
            "Swift,1200,,",
            'from "All-in rate"',
        ),
        ("Carrier,Origin,20ft,40ft // Swift,Oak,1000,1600", "Swift,1000,,", 'not from "40ft"'),
        (
            "Carrier,Origin,Rate,Transit // Swift,Oak,9,24-72h // Swift,Elm,8,J+1",
            "Swift,9,1,3 / Swift,8,1,1",
            "",
        ),
        (
            "Carrier,Origin,Destination,Rate // Swift,Oak,Ulm,9 // Swift,Oak,Linz,8",
            "Swift,9,, / Swift,8,,",
            "Linz and Ulm",
        ),
    ],
)
def test_lane_quotes(text, expected, warning):
    plan = imported(text, WITH_BIDS)
    assert rows(plan, "routes", ROUTE) == expected
    assert warning in said(plan, "warning")


@pytest.mark.parametrize(
    "columns",
    ["Rate per cwt,Minimum charge", "Rate per 100 kg,Miles", "Rate per km,Miles", "Rate per mile,Zone"],
)
def test_a_tariff_is_never_taken_as_the_cost_of_a_truck(columns):
    assert "cannot be used as it is" in said(
        imported(f"Carrier,Origin,{columns} // Swift,Oak,2,500", WITH_BIDS), "error"
    )


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Item,Price,Disc 100+ // Bolt,2,5%", '"Disc 100+" is not counted'),
        ("Item,Price,Min order value // Bolt,2,500", "suppliers table"),
        ("Item,Price,Valid to // Bolt,2,2001-12-31 // Nut,1,9999-12-31", "has passed in 1 row."),
        ("Item,Price,Status // Bolt,2,Discontinued // Nut,1,Stocked", "marks 1 row as not on offer"),
        ("Item,Price (000s) // Bolt,2", "seems to be scaled"),
        ("Item,Price // Bolt,2 //  // A discount of 5% applies above 1000", "discounts table"),
    ],
)
def test_a_term_that_is_left_out_is_named(text, warning):
    assert warning in said(imported(text, bidder="Oak"), "warning")
