"""The general search on tenders of the usual kinds. A gap or an award ends each run, not the clock."""

import logging
import threading
import time
from dataclasses import replace
from decimal import Decimal

import pytest

from solver_core.award.allocation import Allocation, Purchase
from solver_core.award.audit import audit
from solver_core.event.check import check_tables
from solver_core.event.tables import with_rows
from solver_core.jobs.signals import NeverStop
from solver_core.optimize.engines.solver import Solver
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from solver_core.optimize.state import Search
from tests.benchmarks.generators import tender_event
from tests.benchmarks.random_tenders import planted_allocation, random_tender
from tests.events import event_of
from tests.methods import solve_by

LONG = 200
POLICIES = {
    "no rules": [],
    "one source": [
        {"measure": "supplier_count", "per": "item", "max": "1"},
        {"measure": "supplier_count", "max": "5"},
        {"measure": "spend", "per": "supplier", "max": "35%"},
    ],
    "spend shares": [
        {"measure": "spend", "per": "supplier", "max": "18%"},
        {"measure": "spend", "per": "supplier", "min": "8%", "winners_only": "yes"},
    ],
    "no sole source": [{"measure": "quantity", "per": "supplier;item", "max": "70%"}],
    "shares of each item's spend": [
        {"measure": "spend", "per": "supplier;item", "min": "20%", "max": "70%", "winners_only": "yes"}
    ],
    "two sources and a favoured group": [
        {"measure": "supplier_count", "per": "item", "min": "2"},
        {"measure": "quantity", "suppliers": "Supplier 3;Supplier 4;Supplier 11", "min": "40%"},
    ],
}


def tender(policy, suppliers=12, items=60):
    rules = [{"rule": f"Rule {number}"} | rule for number, rule in enumerate(POLICIES[policy])]
    tables = tender_event(suppliers, items, seed=7)
    del tables["rules"]
    return check_tables(with_rows(tables, "rules", rules) if rules else tables).require_event()


def first_awards(event, count, start=None, **options):
    awards, stop = [], threading.Event()

    def note(snapshot):
        if snapshot.award and snapshot.award not in awards:
            awards.append(snapshot.award)
        if len(awards) == count:
            stop.set()

    solve(event, Options(time_limit=LONG, **options), start=start, progress=note, stop=stop)
    return awards[:count]


@pytest.mark.parametrize("policy", POLICIES)
def test_an_award_within_three_percent_is_proven_under_everyday_rules(policy):
    result, ran = solve_by("general", tender(policy), gap=0.03, time_limit=LONG)
    assert (result.status, ran) == ("optimal", ["general"])


@pytest.mark.parametrize("seed", [3, 5, 33, 35, 40, 50, 115, 122])  # their first dives end on no award
def test_a_hard_random_tender_gets_an_award_and_a_true_bound(seed):
    event = check_tables(random_tender(seed)).require_event()
    result, _ = solve_by("general", event, gap=0.1, time_limit=LONG)
    assert result.status == "optimal"
    assert result.bound <= audit(event, planted_allocation(seed)).evaluated_cost


@pytest.mark.parametrize("policy", ["no rules", "one source", "no sole source"])
def test_every_bound_on_the_way_is_below_the_whole_models_optimum(policy):
    event, snapshots = tender(policy, suppliers=6, items=7), []
    result, ran = solve_by("general", event, snapshots.append, time_limit=LONG)
    reference, _ = solve_by("whole model", event, time_limit=LONG, solver="highs")
    assert (result.status, reference.status, ran) == ("optimal", "optimal", ["general"])
    assert float(result.award.total_cost) == pytest.approx(float(reference.award.total_cost), rel=1e-6)
    assert max(one.bound for one in snapshots) <= reference.award.total_cost
    costs = [one.award.total_cost for one in snapshots if one.award]
    assert costs == sorted(costs, reverse=True)


def test_one_core_and_a_slow_engine_get_the_same_awards(monkeypatch):
    event, run = tender("no sole source"), Solver.solve
    expected = first_awards(event, 4)
    assert len(expected) == 4

    def slowly(*arguments):
        time.sleep(0.2)
        return run(*arguments)

    monkeypatch.setattr(Solver, "solve", slowly)
    assert first_awards(event, 4, cores=1) == expected


def test_a_tender_that_cannot_be_covered_in_full_still_gets_an_award():
    event = tender("no rules")
    each = sum(item.quantity for item in event.items.values()) // 15
    short = replace(
        event,
        suppliers={name: replace(one, capacity=each) for name, one in event.suppliers.items()},
        settings=replace(event.settings, allow_gaps=True),
    )
    (award,) = first_awards(short, 1)
    assert sum(item.awarded for item in award.items) == pytest.approx(12 * each, rel=Decimal("0.02"))


def test_a_tender_with_no_award_is_proven_so_without_the_whole_model():
    event = tender("no rules")
    each = sum(item.quantity for item in event.items.values()) // 5
    rules = (
        check_tables(
            with_rows(
                tender_event(12, 60, seed=7),
                "rules",
                [{"rule": "Few", "measure": "supplier_count", "max": "4"}],
            )
        )
        .require_event()
        .rules[-1:]
    )
    suppliers = {name: replace(one, capacity=each) for name, one in event.suppliers.items()}
    result, ran = solve_by("general", replace(event, rules=rules, suppliers=suppliers), time_limit=LONG)
    assert (result.status, ran) == ("infeasible", ["general"])


def nuts(supplier, quantity=10):
    return Allocation((Purchase(supplier, "Nut", "", Decimal(quantity)),))


@pytest.fixture
def search():
    event = event_of(items="item,quantity / Nut,10", prices="supplier,item,unit_price / A,Nut,2 / B,Nut,3")
    return Search(event, Options(), None, NeverStop())


@pytest.mark.parametrize("bound_first", [True, False])
def test_a_bound_above_an_audited_cost_withdraws_the_proof(search, caplog, bound_first):
    steps = [lambda: search.raise_bound(30), lambda: search.propose(nuts("A"))]
    for step in steps if bound_first else reversed(steps):
        step()
    search.raise_bound(20)
    result = search.result("feasible")
    assert (search.proven, result.bound, result.award.total_cost) == (False, 0, 20)
    assert "withdrawn" in result.notices[0]
    assert [one.levelno for one in caplog.records] == [logging.ERROR]


def test_an_award_that_fails_the_audit_is_logged(search, caplog):
    assert search.propose(nuts("A", 9)) is None
    assert search.best is None
    assert "failed the audit" in caplog.text
    assert "Nut" in caplog.text
