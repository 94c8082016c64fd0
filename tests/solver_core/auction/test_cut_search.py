import pytest

from solver_core.analysis import what_if
from solver_core.auction.feedback.cuts import bid_cut
from solver_core.auction.feedback.repricing import PriceBid
from solver_core.event.check import check_tables
from solver_core.jobs.signals import NeverStop
from solver_core.optimize.options import Options
from solver_core.optimize.solve import solve
from tests.events import tables_of


def test_a_cap_on_spend_does_not_make_the_search_try_every_step(monkeypatch):
    tables = tables_of(
        items="item,quantity / Bolt,100000",
        prices="supplier,item,unit_price / Oak,Bolt,10 / Elm,Bolt,10.5",
        rules="rule,measure,suppliers,max / Cap,spend,Elm,200000",
    )
    event, solved = check_tables(tables).require_event(), []

    def counted(*arguments, **keywords):
        solved.append(arguments)
        return solve(*arguments, **keywords)

    monkeypatch.setattr(what_if, "solve", counted)
    cut = bid_cut(event, solve(event), PriceBid("Elm", "Bolt"), Options(), progress=print, stop=NeverStop())
    assert float(cut.fraction) == pytest.approx(1 - 10 / 10.5, abs=0.001)
    assert len(solved) < 15
