from dataclasses import replace
from decimal import Decimal

import pytest

from solver_core.planning.audit import PlanRejected, audit_plan, demand_at
from solver_core.planning.plan import Decisions, Pick, StandingOrder
from solver_core.planning.schedule import deliveries, stock_levels
from tests.solver_core.planning.plan_events import RIVALS, plan_event

EVENT = plan_event(
    **RIVALS
    | {
        "suppliers": "supplier,order_cost,fixed_cost,delivered / Acme,100,70,no / Bolt,60,,yes",
        "routes": "carrier,route,suppliers,cost_per_truck,truck_capacity,ltl_rate / C,R,Acme,200,500,1.5",
    }
)
ACME = StandingOrder("Acme", 1, (Pick("Part", Decimal(600), "A", "2"),), ("C", "R"))
BOLT = StandingOrder("Bolt", 2, (Pick("Part", Decimal(200), "B", "1"),))
DECISIONS = Decisions(Decimal(2), (ACME, BOLT), {"Lamp": Decimal(50)})


def test_the_profit_is_what_a_pencil_gives():
    plan = audit_plan(EVENT, DECISIONS)
    assert plan.revenue == 500 * 50
    assert plan.costs == {
        "goods": 300 * 27 + 200 * 29,
        "freight": (200 + 100 * 1.5) / 2,
        "ordering": 100 / 2 + 60,
        "holding": 600 + 200,
        "fixed": 70,
    }
    assert plan.profit == 9945


def picks(*rows):
    return tuple(Pick("Part", Decimal(quantity), "A", level) for quantity, level in rows)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"selling_prices": {"Lamp": Decimal("49.99")}}, "More Part is used"),
        ({"cycle": Decimal("1.7")}, "over its capacity"),
        ({"orders": (ACME._replace(picks=picks((399, "2"))), BOLT)}, "out of bounds"),
        ({"orders": (ACME._replace(picks=picks((500, "2"), (100, "1"))), BOLT)}, "exclude each other"),
        ({"orders": (ACME._replace(picks=picks((600, "3"))), BOLT)}, "no such bundle"),
        ({"orders": (ACME._replace(route=None), BOLT)}, "exactly one chosen route"),
        ({"orders": (ACME, BOLT, BOLT)}, "two standing orders"),
    ],
)
def test_a_plan_that_breaks_a_term_is_rejected(changes, fault):
    with pytest.raises(PlanRejected, match=fault):
        audit_plan(EVENT, replace(DECISIONS, **changes))


def test_demand_does_not_overflow_far_from_the_market_price():
    product = replace(EVENT.products[0], sensitivity=Decimal(10**9))
    assert (demand_at(product, Decimal(1)), demand_at(product, Decimal(99))) == (1000, 0)


def test_the_stock_runs_down_between_deliveries():
    plan = audit_plan(EVENT, DECISIONS)
    assert [(time, supply.supplier) for time, supply in deliveries(plan)] == [
        (0, "Acme"),
        (0, "Bolt"),
        (1, "Bolt"),
    ]
    assert [level[:2] for level in stock_levels(plan, "Part")] == [(0, 800), (1, 300), (1, 500), (2, 0)]
