"""Finds the cheapest award of an event."""

import math
from collections.abc import Callable

from solver_core.award.allocation import Allocation
from solver_core.award.result import Result
from solver_core.event.model import Event
from solver_core.event.problems import InputError
from solver_core.jobs.signals import NeverStop, StopSignal
from solver_core.optimize.causes import general_causes, plain_causes
from solver_core.optimize.exact import minimise_cost, minimise_gaps, minimise_surplus
from solver_core.optimize.options import Options
from solver_core.optimize.search import Search

_LEAST_SECONDS_FOR_SURPLUS = 1.0


def solve(
    event: Event,
    options: Options | None = None,
    *,
    start: Allocation | None = None,
    progress: Callable[[Result], None] | None = None,
    stop: StopSignal | None = None,
) -> Result:
    """`start` is the last award's allocation: it is kept while it is still as cheap.

    `progress` gets a snapshot whenever the award or the bound improves, possibly from another thread.
    """
    if event.products and not any(item.quantity for item in event.items.values()):
        raise InputError("This event is a production plan, with no quantities to award. Plan it first.")
    search = Search(event, options or Options(), progress, stop or NeverStop())
    if causes := plain_causes(event):
        return search.result("infeasible", tuple(causes))
    if start is not None:
        search.propose(start)
    least_gaps_proven = not event.settings.allow_gaps or _settle_gaps(search)
    if not search.proven and search.bound < math.inf and search.seconds_left:
        minimise_cost(search, event)
    if search.best is None:
        return (
            search.result("infeasible", tuple(general_causes(event)))
            if search.bound == math.inf
            else search.result("stopped")
        )
    if search.best.surplus and search.seconds_left:
        minimise_surplus(search, max(_LEAST_SECONDS_FOR_SURPLUS, search.seconds))
    return search.result("optimal" if search.proven and least_gaps_proven else "feasible")


def _settle_gaps(search: Search) -> bool:
    return (search.best is not None and not search.best.gaps) or minimise_gaps(search)
