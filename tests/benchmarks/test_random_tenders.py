import pytest

from solver_core.award.audit import audit
from solver_core.event.check import check_tables
from tests.benchmarks.random_tenders import planted_allocation, random_tender


@pytest.mark.parametrize("seed", range(1, 9))
def test_a_random_tender_has_an_award(seed):
    event = check_tables(random_tender(seed)).require_event()
    assert audit(event, planted_allocation(seed)).faults == ()
