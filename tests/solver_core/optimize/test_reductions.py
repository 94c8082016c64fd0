"""The volume search must agree with the whole model, on events too large to enumerate."""

import math
from random import Random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from solver_core.event.check import check_tables
from solver_core.jobs.signals import NeverStop
from solver_core.optimize.accelerators.volume.params import VolumeParams
from solver_core.optimize.accelerators.volume.search import VolumeSearch
from solver_core.optimize.accelerators.volume.translate import as_market
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from solver_core.optimize.state import Search
from solver_core.optimize.strategy import Strategy
from tests.benchmarks.generators import VOLUME_VARIANTS, volume_event
from tests.methods import examples, search_log, solve_by
from tests.tiny_events import as_tables, small_volume_event


def optimum(event):
    result, _ = solve_by("whole model", event, time_limit=300)
    assert result.status in ("optimal", "infeasible")
    return float(result.award.evaluated_cost) if result.award else math.inf


@pytest.mark.parametrize("nodes_before_core", [0, 100])
@examples(40)
@given(seed=st.integers(0, 10**6))
def test_the_volume_search_alone_proves_the_whole_models_optimum(nodes_before_core, seed):
    event = check_tables(as_tables(small_volume_event(Random(seed)))).require_event()
    assume(market := as_market(event))
    expected = optimum(event)
    search = Search(event, Options(), None, NeverStop())
    volume = VolumeSearch(search, event, market, VolumeParams(nodes_before_core=nodes_before_core))
    volume.start()
    volume.finish()
    assert search.cost == pytest.approx(expected, rel=1e-6)
    assert search.bound == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("kind", "SR")
@pytest.mark.parametrize("variant", VOLUME_VARIANTS)
def test_a_volume_event_is_proven_at_the_whole_models_optimum(kind, variant):
    event = check_tables(volume_event(kind, variant, seed=3, suppliers=10, items=12)).require_event()
    result, ran = solve_by("volume", event)
    assert (result.status, ran[0]) == ("optimal", "volume")
    assert float(result.award.total_cost) == pytest.approx(optimum(event), rel=1e-6)


def test_the_general_search_takes_over_when_the_volume_search_stalls():
    event = check_tables(volume_event("S", "winners", seed=3, suppliers=10, items=12)).require_event()
    stalling = Strategy(small=0, volume=VolumeParams(root_iterations=0, nodes_before_core=0))
    with search_log() as records:
        result = solve(event, Options(time_limit=300), strategy=stalling)
    assert [one.getMessage() for one in records] == ["The volume search runs.", "The general search runs."]
    assert result.status == "optimal"
    assert float(result.award.total_cost) == pytest.approx(optimum(event), rel=1e-6)
