"""The benchmarks' figures mean something only if their events have awards and their baselines are right."""

import pytest
from hypothesis import HealthCheck, given, settings

from solver_core.award.audit import audit
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from tests.benchmarks.generators import VOLUME_VARIANTS, tender_event, volume_event
from tests.benchmarks.random_tenders import planted_allocation, random_tender
from tests.benchmarks.runs import event_from, run
from tests.benchmarks.textbook import solve_textbook
from tests.benchmarks.textbook_highs import audited, run_baseline, search_textbook
from tests.tiny_events import as_tables, tiny_events


@pytest.mark.parametrize("seed", range(1, 9))
def test_a_random_tender_has_an_award(seed):
    assert audit(event_from(random_tender(seed)), planted_allocation(seed)).faults == ()


@pytest.mark.parametrize("variant", VOLUME_VARIANTS)
def test_the_volume_baseline_has_the_products_optimum(variant):
    event = event_from(volume_event("R", variant, seed=3, suppliers=8, items=6))
    _, cost = solve_textbook(event, "HiGHS", 300, lambda _: None, None)
    assert cost == pytest.approx(float(solve(event).award.total_cost), rel=3e-6)


@settings(max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(tiny_events())
def test_the_textbook_tender_has_the_products_optimum(rows):
    # The textbook model leaves no gaps, and does not buy without limit just to meet a rule.
    settings_rows = [row for row in rows["settings"] if row["setting"] != "allow_gaps"]
    items = [{"max_quantity": 9} | row for row in rows["items"]] if rows["rules"] else rows["items"]
    event = event_from(as_tables(rows | {"settings": settings_rows, "items": items}))
    reports = []
    search_textbook(event, 300, reports.append)
    baseline, award = audited(event, reports), solve(event).award
    expected = float(award.evaluated_cost if award else "inf")
    assert (baseline.cost, baseline.bound) == pytest.approx((expected, expected), rel=1e-5)


def test_both_sides_report_the_same_cost_from_their_own_processes():
    event = event_from(tender_event(suppliers=5, items=6, seed=2))
    timed = run(event, Options(time_limit=300))
    assert timed.last.status == "optimal"
    assert 0 < timed.first_award.seconds <= timed.last.seconds
    assert timed.at(300).cost == pytest.approx(run_baseline(event, 300).cost, rel=3e-6)
