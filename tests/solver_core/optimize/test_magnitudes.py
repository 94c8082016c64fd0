"""Tiny events blown up to millions of units. On each, one engine alone has proved a wrong answer."""

from decimal import Decimal
from random import Random

import pytest

from solver_core.event.check import check_tables
from tests.methods import solve_by
from tests.tiny_events import as_tables, scaled, tiny_event


def magnified_event(seed):
    random = Random(seed)
    rows = tiny_event(random)
    units = random.choice([1, 137, 10007, 1000003, 30000001])
    price = Decimal(random.choice(["1", "0.0013", "977"]))
    divisible = "yes" if random.random() < 0.3 else "no"
    rows = scaled(rows, units, price)
    for row in rows["prices"]:
        if row["basis"] == "incremental":
            row.pop("max_qty", None)
    for row in rows["items"]:
        row["divisible"] = divisible
    return check_tables(as_tables(rows)).require_event()


@pytest.mark.parametrize("method", ["first look", "general"])
@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize(
    ("seed", "cheapest"),
    [
        (680, 14.154712),
        (24, 789600026.32),
        (51, 26027358081.84),
        (137, 41590124.77),
        (229, 30689.1920673),
        (581, 2440776.0913094),
    ],
)
def test_large_quantities_do_not_lead_to_a_false_proof(seed, cheapest, solver, method):
    result, _ = solve_by(method, magnified_event(seed), solver=solver)
    assert result.status == "optimal"
    assert float(result.award.evaluated_cost) == pytest.approx(cheapest, rel=2e-6)
