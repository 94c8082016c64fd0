import threading
from decimal import Decimal
from itertools import pairwise

import pytest

from solver_core.event.problems import InputError
from solver_core.planning.costing import costed_lines
from solver_core.planning.gain import GainRule, meets_gain
from solver_core.planning.rehearsal import rehearse
from solver_core.planning.search import plan
from tests.solver_core.planning.grid_search import event_of_case, random_case
from tests.solver_core.planning.plan_events import RIVALS, plan_event

QUICK = GainRule(Decimal(12), Decimal("0.4"), Decimal(1))
EVENTS = {"rivals": plan_event(**RIVALS), **{f"random {n}": event_of_case(random_case(n, 2)) for n in (1, 4)}}


@pytest.fixture(scope="module", params=EVENTS)
def played(request):
    return EVENTS[request.param], rehearse(EVENTS[request.param], QUICK)


def test_the_profit_never_falls_and_every_bid_brings_the_gain(played):
    _, rehearsal = played
    assert any(one.bidders for one in rehearsal.rounds)
    for before, after in pairwise(rehearsal.rounds):
        gain = after.required_gain if after.bidders else 0
        assert after.plan.profit >= before.plan.profit * (1 + Decimal(gain) / 100)
    assert rehearsal.rounds[-1].plan.profit <= rehearsal.best_possible


def test_prices_only_fall_and_never_below_their_floors(played):
    event, rehearsal = played
    for before, after in pairwise(rehearsal.rounds):
        for name, supplier in event.suppliers.items():
            assert (before.bids[name] != after.bids[name]) == (name in after.bidders)
            for old, new in zip(costed_lines(before.bids[name]), costed_lines(after.bids[name]), strict=True):
                assert new.unit_cost * (1 + supplier.min_markup / 100) <= new.unit_price <= old.unit_price


def test_the_gain_falls_only_when_nobody_bids_and_the_auction_ends(played):
    _, rehearsal = played
    assert rehearsal.finished
    assert [one.required_gain for one in rehearsal.rounds[1:] if not one.bidders] == [
        12,
        Decimal("4.8"),
        Decimal("1.92"),
    ]
    assert not rehearsal.rounds[-1].bidders


def test_the_best_possible_is_the_plan_at_the_floors():
    floors = RIVALS["bundles"].replace(",30,", ",14.4,").replace(",27,", ",13.2,").replace(",29,", ",15.4,")
    best = plan(plan_event(**RIVALS | {"bundles": floors})).plan.profit
    once = GainRule(Decimal(900), Decimal("0.1"), Decimal(900))
    assert rehearse(EVENTS["rivals"], once).best_possible == pytest.approx(best, rel=Decimal("0.001"))


def test_a_supplier_cuts_its_price_to_start_a_trade_that_would_not_happen():
    event = plan_event(prices=None, bundles="supplier,bundle,item,unit_price,unit_cost / Acme,A,Part,500,20")
    rehearsal = rehearse(event, QUICK)
    assert rehearsal.finished
    assert rehearsal.rounds[0].plan.profit == 0
    assert rehearsal.rounds[-1].plan.profit > 0
    assert rehearsal.rounds[-1].earnings["Acme"] > 0


def test_stop_keeps_the_rounds_so_far():
    stop = threading.Event()
    rehearsal = rehearse(
        EVENTS["rivals"], progress=lambda so_far: len(so_far.rounds) > 1 and stop.set(), stop=stop
    )
    assert (len(rehearsal.rounds), rehearsal.finished) == (2, False)


def test_a_rehearsal_needs_cost_estimates():
    with pytest.raises(InputError, match="unit_cost"):
        rehearse(plan_event())


@pytest.mark.parametrize(
    "figures",
    ["0 0.5 0.5", "10 1 0.5", "10 0 0.5", "10 0.5 0", "NaN 0.5 1", "10 NaN 1", "1 0.5 2", "10 0.9999 1"],
)
def test_options_that_would_never_end_are_refused(figures):
    with pytest.raises(InputError):
        GainRule(*map(Decimal, figures.split()))


def test_a_real_bid_is_flagged_only_if_it_is_proven_to_miss():
    result = plan(plan_event())
    profit = result.plan.profit
    assert meets_gain(profit / Decimal("1.2"), Decimal(10), result) is True
    assert meets_gain(profit, Decimal(10), result) is False
    assert meets_gain((profit + Decimal(result.bound)) / 2, Decimal(0), result) is None
