"""A plan in floats, before it has a cycle and before the audit has seen it."""

from collections import defaultdict
from typing import NamedTuple

from solver_core.planning.model.market import Carriage, Line, Tier, Vendor

_TRICKLE = 1e-3


class Purchase(NamedTuple):
    vendor: Vendor
    tiers: tuple[Tier, ...]
    carriage: Carriage | None
    trucks: int  # an order, beside any part load
    frequency: float
    flows: dict[Line, float]  # units per time unit

    @property
    def stock_rate(self) -> float:
        """The holding cost if there were one order a time unit. It is divided by the frequency."""
        return sum(line.holding * flow for line, flow in self.flows.items())


class Draft(NamedTuple):
    purchases: tuple[Purchase, ...]
    demands: tuple[float, ...]  # one for each of the market's curves
    profit: float = 0.0  # known once it is polished

    def worthwhile_purchases(self) -> tuple[Purchase, ...]:
        """Leaves out those that bring no noticeable share of any item."""
        totals: dict[str, float] = defaultdict(float)
        for purchase in self.purchases:
            for line, flow in purchase.flows.items():
                totals[line.item] += flow
        return tuple(
            purchase
            for purchase in self.purchases
            if any(flow > _TRICKLE * totals[line.item] for line, flow in purchase.flows.items())
        )
