"""A panel is a set of winners, each in one discount tier: a leaf of the coarse model's tree."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from solver_core.event.model import ONE, Event, Limit, Rule
from solver_core.optimize.accelerators.lagrange.node import Node
from solver_core.optimize.accelerators.tender.coarse import Coarse
from solver_core.optimize.engines.program import Flags

Panel = Node[Coarse]

_OFFERS_KEPT = 3  # an item
_DEARER_BY = 0.06  # than the offer that completes the need


def tiers_of(event: Event, panel: Panel) -> dict[str, Decimal]:
    """Each winner's discount threshold."""
    names = list(event.suppliers)
    return {
        names[position]: tier
        for position, tier in zip(panel.relaxation.supplier, panel.relaxation.tier, strict=True)
    }


def panel_event(event: Event, panel: Panel, shortlist: bool) -> Event:
    """The event in which exactly these suppliers win. With `shortlist`, only the promising offers remain."""
    winners = tiers_of(event, panel)
    promising = dict(zip(winners, _promising(panel), strict=True)) if shortlist else {}
    column = {name: index for index, name in enumerate(event.items)}
    suppliers = {}
    for name, supplier in event.suppliers.items():
        if name not in winners:  # still a bidder, so that rules for each supplier keep their meaning
            supplier = replace(supplier, offers=(), bundles=())
        elif shortlist:
            kept = (
                offer
                for offer in supplier.offers
                if offer.basis == "total" or promising[name][column[offer.item]]
            )
            supplier = replace(supplier, offers=tuple(kept))
        suppliers[name] = supplier
    all_win = Rule("", "supplier_count", tuple(winners), per_supplier=True, min=Limit(ONE))
    return replace(event, suppliers=suppliers, rules=(*event.rules, all_win))


def _promising(panel: Panel) -> Flags:
    coarse, items = panel.relaxation, np.arange(len(panel.relaxation.demand))
    costs = coarse.unit_costs(panel.multipliers)
    order = costs.argsort(axis=0)
    covered = np.take_along_axis(coarse.cap[coarse.supplier], order, axis=0).cumsum(axis=0)
    completing = np.minimum((covered < coarse.demand).sum(axis=0), len(costs) - 1)
    marginal = costs[order[completing, items], items]
    rank = order.argsort(axis=0)
    near = (costs <= marginal + _DEARER_BY * np.abs(marginal)) & (rank < completing + _OFFERS_KEPT)
    # A split item gets a spare offer, as its remainder may fall below a break. A tier's threshold may need
    # more.
    return (
        near
        | (rank <= completing + (completing > 0))
        | (costs <= panel.multipliers[items] * (1 + _DEARER_BY / 2))
    )
