from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver_core.event.tables import make_table
from solver_core.project.changes import ChangeLog
from tests.events import tables_of

HEADER = "supplier,item,unit_price"


def logged(before, after):
    log = ChangeLog()
    log.record("paste", before, after)
    return log.changes()


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        (f"{HEADER} / A,bolt,2 / B,bolt,4", [("3", "B, bolt", "changed", "unit_price", "3", "4")]),
        (f"{HEADER} / A,bolt,2 / C,bolt,3", [("3", "C, bolt", "changed", "supplier", "B", "C")]),
        (f"{HEADER},active / A,bolt,2,no / B,bolt,3", [("2", "A, bolt", "changed", "active", "", "no")]),
        (f"{HEADER} / B,bolt,3 / A,bolt,2", []),
        (f"{HEADER} / A,bolt,2.00 / B,bolt,3", []),
        (
            f"{HEADER} / B,bolt,4",
            [
                ("2", "B, bolt", "changed", "unit_price", "3", "4"),
                ("2", "A, bolt", "removed", "", "supplier: A; item: bolt; unit_price: 2", ""),
            ],
        ),
    ],
)
def test_the_log_says_what_changed(after, expected):
    changes = logged(tables_of(prices=f"{HEADER} / A,bolt,2 / B,bolt,3"), tables_of(prices=after))
    assert [change[4:] for change in changes] == expected


def test_a_new_table_is_logged_and_the_buyers_own_tables_are_not():
    changes = logged({}, tables_of(items="item,quantity / bolt,1", routes="carrier,route / C,r1"))
    assert [(change.table, change.change) for change in changes] == [("routes", "added")]


def test_the_log_can_be_read_as_of_an_earlier_step():
    states = [tables_of(prices=f"{HEADER} / A,bolt,{price}") for price in (1, 2, 3)]
    log = ChangeLog()
    log.record("typing", *states[:2])
    log.record("typing", *states[1:])
    assert [[change.new for change in log.changes(steps)] for steps in (2, 1)] == [["2", "3"], ["2"]]


@settings(derandomize=True, deadline=None, max_examples=150)
@given(*[st.lists(st.sampled_from("ABC"), max_size=5)] * 2)
def test_replaying_the_log_gives_the_new_rows(before, after):
    rows = Counter(before)
    for change in logged(
        *({"prices": make_table(["supplier"], map(list, side))} for side in (before, after))
    ):
        rows.subtract(change.old[-1:])
        rows.update(change.new[-1:])
    assert rows == Counter(after)
