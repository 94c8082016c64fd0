"""The shortcuts must agree with the whole model, and no bound may pass the true optimum."""

import math
from dataclasses import replace
from random import Random

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from solver_core.event.check import check_tables
from solver_core.event.tables import with_rows
from solver_core.jobs.signals import NeverStop
from solver_core.optimize.accelerators.tender.coarsen import as_coarse
from solver_core.optimize.accelerators.tender.search import TenderSearch
from solver_core.optimize.accelerators.volume.search import VolumeSearch
from solver_core.optimize.accelerators.volume.translate import as_market
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from solver_core.optimize.state import Search
from tests.benchmarks.generators import VOLUME_VARIANTS, tender_event, volume_event
from tests.tiny_events import as_tables, small_volume_event, tiny_event

WHOLE_MODEL = Options(reductions=False, time_limit=300)


def seeded(examples):
    return settings(
        max_examples=examples, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
    )


def optimum(event):
    result = solve(event, WHOLE_MODEL)
    assert result.status in ("optimal", "infeasible")
    return float(result.award.evaluated_cost) if result.award else math.inf


class BlindSearch(Search):
    """Never learns of an award, so that nothing hides a bound that is too high."""

    def propose(self, allocation):
        return None


def check_volume_search(rows):
    event = check_tables(as_tables(rows)).require_event()
    if (market := as_market(event)) is None:
        return False
    expected = optimum(event)
    search = Search(event, Options(), None, NeverStop())
    VolumeSearch(search, event, market).run()
    assert search.bound <= expected * (1 + 1e-9)
    assert search.cost == pytest.approx(expected, rel=1e-6)
    assert search.proven or expected == math.inf
    return True


def check_tender_search(rows):
    event = check_tables(as_tables(rows)).require_event()
    event = replace(event, settings=replace(event.settings, allow_gaps=False))
    if (coarse := as_coarse(event)) is None:
        return False
    expected = optimum(event)
    for kind in (BlindSearch, Search):
        search = kind(event, Options(), None, NeverStop())
        tender = TenderSearch(search, event, coarse)
        if kind is Search:
            tender.improve(30, until_first_award=True)
        tender.branch(30 if kind is Search else 0.3)
        assert search.bound <= expected * (1 + 1e-9)
    assert not search.proven or search.cost == pytest.approx(expected, rel=1e-6)
    return search.proven


@seeded(60)
@given(st.integers(0, 10**6))
def test_branching_on_volume_intervals_agrees_with_the_whole_model(seed):
    assume(check_volume_search(small_volume_event(Random(seed))))


@seeded(20)
@given(st.integers(0, 10**6))
def test_the_coarse_bound_never_passes_the_optimum_whatever_the_terms(seed):
    check_tender_search(tiny_event(Random(seed)))


@pytest.mark.parametrize("kind", "SR")
@pytest.mark.parametrize("variant", VOLUME_VARIANTS)
def test_a_volume_event_is_proven_at_the_whole_models_optimum(kind, variant):
    event = check_tables(volume_event(kind, variant, seed=3, suppliers=10, items=12)).require_event()
    result = solve(event)
    assert result.status == "optimal"
    assert float(result.award.total_cost) == pytest.approx(optimum(event), rel=1e-6)


@pytest.mark.parametrize("cores", [1, 2])
def test_a_tender_is_searched_to_the_gap_with_valid_bounds_and_ever_better_awards(cores):
    event = check_tables(tender_event(suppliers=7, items=30, seed=5)).require_event()
    snapshots = []
    result = solve(event, Options(gap=0.004, time_limit=300, cores=cores), progress=snapshots.append)
    reference = solve(event, replace(WHOLE_MODEL, time_limit=3))
    costs = [one.award.total_cost for one in snapshots if one.award]
    assert result.status == "optimal"
    assert costs == sorted(costs, reverse=True)
    assert max(one.bound for one in [*snapshots, result]) <= (reference.award or result.award).total_cost
    assert result.award.total_cost >= reference.bound


EVERYDAY_RULES = {
    "spend shares": [
        {"measure": "spend", "per": "supplier", "max": "18%"},
        {"measure": "spend", "per": "supplier", "min": "8%", "winners_only": "yes"},
    ],
    "no sole source": [{"measure": "quantity", "per": "supplier;item", "max": "70%"}],
    "two sources and a favoured group": [
        {"measure": "supplier_count", "per": "item", "min": "2"},
        {"measure": "quantity", "suppliers": "Supplier 3;Supplier 4;Supplier 11", "min": "40%"},
    ],
}


@pytest.mark.parametrize("policy", EVERYDAY_RULES)
def test_the_first_panels_give_an_award_under_everyday_rules(policy):
    rules = [{"rule": f"Rule {number}"} | rule for number, rule in enumerate(EVERYDAY_RULES[policy])]
    event = check_tables(with_rows(tender_event(12, 60, seed=7), "rules", rules)).require_event()
    search = Search(event, Options(time_limit=300), None, NeverStop())
    TenderSearch(search, event, as_coarse(event)).improve(300, until_first_award=True)
    assert search.bound <= search.cost < search.bound * 1.1
