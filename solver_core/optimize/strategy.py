"""Chooses how to search, from the event's shape and size."""

import math
import time
from functools import partial

from solver_core.event.model import Event
from solver_core.optimize.accelerators.presolve.intervals import without_dominated_intervals
from solver_core.optimize.accelerators.supplier_limits import supplier_limits
from solver_core.optimize.accelerators.tender.coarsen import as_coarse
from solver_core.optimize.accelerators.tender.search import TenderSearch
from solver_core.optimize.accelerators.volume.search import VolumeSearch
from solver_core.optimize.accelerators.volume.translate import as_market
from solver_core.optimize.exact import minimise_cost
from solver_core.optimize.state import Search

_SMALL = 400  # the engine alone is likely to finish at once
_LARGEST_WORTH_A_TURN = 6000  # of the whole model, where winners are hard to choose
_LARGEST_MODEL = 60_000
_GLANCE_SECONDS = 1.0
_FIRST_TURN_SECONDS = 2.0


def find_cheapest(search: Search, event: Event) -> None:
    """Returns once the award is proven, the event is proven infeasible, or time is up."""
    if not search.options.reductions:
        minimise_cost(search, event)
        return
    event = without_dominated_intervals(event)
    size = event.size
    if size <= _SMALL:
        minimise_cost(search, event, _GLANCE_SECONDS * (4 if size <= _SMALL / 2 else 1))
    if search.open and (market := as_market(event)):
        VolumeSearch(search, event, market).run()
    if search.open:
        _search_tender(search, event, size)
    if search.open:
        minimise_cost(search, event)


def _search_tender(search: Search, event: Event, size: int) -> None:
    suppliers = event.suppliers.values()
    winners_are_hard = (
        event.routes
        or any(one.discounts for one in suppliers)
        or supplier_limits(event).most < len(suppliers)
    )
    if winners_are_hard or size > _LARGEST_MODEL:
        _search_panels(search, event, size)
        return

    def as_a_fallback() -> None:
        started = time.monotonic()
        while search.seconds_left and time.monotonic() - started < _GLANCE_SECONDS:
            time.sleep(0.01)
        if search.seconds_left and (coarse := as_coarse(event)):
            _take_turns(search, TenderSearch(search, event, coarse))

    seconds = math.inf if search.options.cores > 1 else search.seconds_left * 0.6
    search.race(partial(minimise_cost, search, event, seconds), as_a_fallback)


def _search_panels(search: Search, event: Event, size: int) -> None:
    if (coarse := as_coarse(event)) is None:
        return
    tender = TenderSearch(search, event, coarse)
    tender.improve(search.seconds_left / 2, until_first_award=True)
    if search.best is None and search.open and size <= _LARGEST_MODEL:
        tender.build_without_a_panel()
    whole_model = event if size <= (_LARGEST_WORTH_A_TURN if search.best else _LARGEST_MODEL) else None
    if search.options.cores == 1:
        search.race(partial(_take_turns, search, tender, whole_model))
    else:
        search.race(
            partial(_take_turns, search, tender), partial(_keep_improving, search, tender, whole_model)
        )


def _take_turns(search: Search, tender: TenderSearch, whole_model: Event | None = None) -> None:
    seconds = _FIRST_TURN_SECONDS
    while search.seconds_left and not tender.exhausted:
        tender.branch(seconds)
        tender.improve(seconds / 2)
        if whole_model and search.seconds_left:
            minimise_cost(search, whole_model, seconds)
        seconds *= 1.5


def _keep_improving(search: Search, tender: TenderSearch, whole_model: Event | None) -> None:
    seconds = _FIRST_TURN_SECONDS
    while search.seconds_left and not tender.exhausted:
        before = search.cost
        if not tender.improve(seconds):
            time.sleep(0.05)
        if whole_model and search.cost == before and search.seconds_left:
            minimise_cost(search, whole_model, seconds)
            seconds *= 2
