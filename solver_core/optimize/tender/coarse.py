"""A relaxation of any event: best reachable prices, fractional trucks, and a choice of discount tier.

Rules that it cannot express are left out, which only lowers its bound. A dearer price can be the better buy
when it reaches a threshold; that stays covered, because spend beyond the best prices may be made up at will.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver_core.optimize.engines.program import Flags, Floats, Indices
from solver_core.optimize.lagrange.relaxation import Pricing, Relaxation, opening_prices, sorted_columns
from solver_core.optimize.supplier_limits import SupplierLimits

UNREACHABLE = 1e30  # the value of a supplier whose routes are all gone


class Freight(NamedTuple):
    stops: Flags  # routes by suppliers
    rate: Floats  # of each route, for a unit of load in a full truck
    entry: Floats  # of each route, what a stop pays whatever its load
    carried: Flags  # by supplier: it needs a route

    def cheapest(self, present: Indices) -> tuple[Floats, Floats]:
        """For these suppliers, over the routes that stop nowhere else."""
        here = self.stops[:, present]
        served = here & (here.sum(axis=1) == self.stops.sum(axis=1))[:, None]
        reached = served.any(axis=0)
        rate, entry = (
            np.where(served, cost[:, None], math.inf).min(axis=0, initial=math.inf)
            for cost in (self.rate, self.entry)
        )
        return np.where(reached, rate, 0.0), np.where(reached, entry, UNREACHABLE * self.carried[present])


class _Present(NamedTuple):
    """The suppliers that still have a row."""

    suppliers: Indices
    of_row: Indices
    cap: Floats
    spend: Floats
    per_price: Floats
    freight: Floats  # for one unit of each item
    entry: Floats


@dataclass(frozen=True, kw_only=True)
class Coarse(Relaxation):
    """Rows are discount tiers. The multipliers price each item, then each supplier's quantity limit."""

    demand: Floats
    weight: Floats
    price: Floats  # suppliers by items; evaluated, before discount
    cap: Floats
    limits: SupplierLimits
    freight: Freight
    tier: np.ndarray  # the threshold as the event gives it
    least_spend: Floats
    kept: Floats  # the fraction of the list price that is paid
    fixed: Floats
    BY_ROW = ("tier", "least_spend", "kept", "fixed")

    @cached_property
    def _present(self) -> _Present:
        suppliers, of_row = np.unique(self.supplier, return_inverse=True)
        rate, entry = self.freight.cheapest(suppliers)
        price, cap = self.price[suppliers], self.cap[suppliers]
        return _Present(
            suppliers,
            of_row,
            cap,
            price * cap,
            (cap > 0) / np.maximum(price, 1e-30),
            rate[:, None] * self.weight,
            entry,
        )

    def first_multipliers(self) -> Floats:
        landed = np.where(
            self._present.cap > 0, self.price[self._present.suppliers] + self._present.freight, math.inf
        )
        return np.append(
            opening_prices(landed, 1, self.ceiling[: len(self.demand)]), np.zeros(len(self.required))
        )

    def price_at(self, multipliers: Floats) -> Pricing:
        """A tier buys items in order of worth per price, as long as they pay or its threshold asks."""
        present, count = self._present, len(self.demand)
        worth_of_item, toll = multipliers[:count], multipliers[count:][present.suppliers]
        worth = np.maximum(worth_of_item - toll[:, None] - present.freight, 0)
        ratio = worth * present.per_price
        order = sorted_columns(-ratio)
        cells = order + np.arange(len(order))[:, None] * count
        ratio, spent = ratio.take(cells), present.spend.take(cells).cumsum(axis=1)
        gained = (worth * present.cap).take(cells).cumsum(axis=1)
        rows = present.of_row
        paying = np.count_nonzero(ratio[rows] > self.kept[:, None], axis=1)
        whole = np.maximum(paying, np.count_nonzero(spent[rows] < self.least_spend[:, None], axis=1))
        last, following = np.maximum(whole - 1, 0), np.minimum(whole, count - 1)
        spend, gain = spent[rows, last] * (whole > 0), gained[rows, last] * (whole > 0)
        rest = np.maximum(self.least_spend - spend, 0)
        rest_ratio = ratio[rows, following] * (whole < count)
        limit = np.where(
            toll > 0,
            self.limits.most_quantity[present.suppliers],
            self.limits.least_quantity[present.suppliers],
        )
        values = (
            self.fixed
            + (present.entry - toll * limit)[rows]
            + self.kept * (spend + rest)
            - gain
            - rest * rest_ratio
        )

        def shortfall(chosen: Indices) -> Floats:
            at = rows[chosen]
            share = ((np.arange(count) < whole[chosen, None]) & (ratio[at] > 0)).astype(float)
            partly = np.flatnonzero(rest[chosen] * rest_ratio[chosen])
            split = chosen[partly]
            share[partly, following[split]] = rest[split] / present.spend.take(
                cells[rows[split], following[split]]
            )
            bought = share * present.cap.take(cells[at])
            total, owners, excess = bought.sum(axis=1), self.supplier[chosen], np.zeros(len(self.required))
            within = np.clip(total, self.limits.least_quantity[owners], self.limits.most_quantity[owners])
            excess[owners] = total - np.where(toll[at] == 0, within, limit[at])
            return np.append(self.demand - np.bincount(order[at].ravel(), bought.ravel(), count), excess)

        return Pricing(float(worth_of_item @ self.demand), values, shortfall)

    def unit_costs(self, multipliers: Floats) -> Floats:
        """For a choice of one row a supplier: what a unit of each item costs from each, infinite for no
        offer.
        """
        present = self._present
        toll = multipliers[len(self.demand) :][present.suppliers]
        costs = self.kept[:, None] * self.price[present.suppliers] + present.freight + toll[:, None]
        return np.where(present.cap > 0, costs, math.inf)
