from fractions import Fraction
from random import Random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from solver_core.event.check import check_tables
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from tests.enumeration import Enumeration
from tests.tiny_events import as_tables, tiny_event


def assert_both_engines_agree_with_enumeration(rows):
    event = check_tables(as_tables(rows)).require_event()
    enumeration = Enumeration(rows)
    expected = enumeration.best()
    for solver in ("cbc", "highs"):
        result = solve(event, Options(solver=solver))
        assert (result.solver, result.notices) == (solver, ())
        award = result.award
        if award is None:
            assert (result.status, expected) == ("infeasible", None)
            assert result.conflict
            continue
        assert result.status == "optimal"
        found = award.missing_fractions, Fraction(award.evaluated_cost), award.surplus
        if enumeration.fits([item.awarded for item in award.items]):
            assert expected is not None
            assert [float(part) for part in found] == pytest.approx(
                [float(part) for part in expected], rel=1e-6
            )
        else:  # more surplus than enumeration tries
            assert expected is None or found <= expected


@settings(max_examples=120, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.integers(0, 10**6))
def test_both_engines_find_the_best_award_of_a_tiny_event(seed):
    assert_both_engines_agree_with_enumeration(tiny_event(Random(seed)))
