"""Each item's requirement, with outside prices, overbuy and gaps."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solver_core.event.grid import round_down
from solver_core.event.model import Event
from solver_core.optimize.formulation.bidder import Bidder
from solver_core.optimize.formulation.model import Expression, Model, Variable, weighted_sum


class Coverage(NamedTuple):
    missing_fractions: Expression
    units: Expression  # bought or not: the requirement plus any surplus


def define_demand(model: Model, event: Event, bidders: Iterable[Bidder]) -> Coverage:
    supply: dict[str, list[tuple[Variable, float]]] = defaultdict(list)
    surplus: dict[str, list[tuple[Variable, float]]] = defaultdict(list)
    for bidder in bidders:
        for name, lots in bidder.lots.items():
            for lot in lots:
                (supply if lot.covers else surplus)[name].append((lot.variable, float(lot.units)))
    missing = []
    for name, item in event.items.items():
        if event.settings.overbuy and item.max_quantity is not None:
            model.require(
                weighted_sum(supply[name] + surplus[name]) <= float(round_down(item.max_quantity, item.step))
            )
        if item.quantity and (item.outside_price is not None or event.settings.allow_gaps):
            with model.about(name):
                unawarded = model.amount(item.quantity)
            supply[name].append((unawarded, 1.0))
            if item.outside_price is None:
                missing.append((unawarded, float(1 / item.quantity)))
            else:
                model.costs.append(float(item.outside_price) * unawarded)
        if event.settings.overbuy:
            # A pack or bundle covers no more than the need, so the LP cannot take a sliver of a big one.
            covering = (
                (one, min(units, float(item.needed)) if one.cat == "Integer" else units)
                for one, units in supply[name]
            )
            model.require(weighted_sum(covering) >= float(item.needed))
        else:
            model.require(weighted_sum(supply[name]) == float(item.needed))
    return Coverage(
        weighted_sum(missing),
        weighted_sum(term for terms in (*supply.values(), *surplus.values()) for term in terms),
    )
