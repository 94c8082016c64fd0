"""A relaxation of any event: best reachable prices, fractional trucks, and a choice of discount tier.

Rules that it cannot express are left out, which only lowers its bound. A dearer price can be the better buy
when it reaches a threshold; that stays covered, because spend beyond the best prices may be made up at will.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver_core.optimize.accelerators.lagrange.relaxation import (
    Pricing,
    Relaxation,
    opening_prices,
    sorted_columns,
)
from solver_core.optimize.accelerators.supplier_limits import SupplierLimits
from solver_core.optimize.accelerators.tender.coarse_rules import TotalsRules
from solver_core.optimize.engines.program import Flags, Floats, Indices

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


class _Tolls(NamedTuple):
    """What the priced limits do to costs."""

    own: Floats  # by present supplier, on a unit, from its own quantity limits
    per_unit: Floats  # the same, with the limits on its groups
    kept: Floats  # by row, paid for each 1 of list spend
    credit: float


@dataclass(frozen=True, kw_only=True)
class Coarse(Relaxation):
    """Rows are discount tiers. The multipliers price items, suppliers' limits, then `rules`."""

    demand: Floats
    weight: Floats
    price: Floats  # suppliers by items; evaluated, before discount
    cap: Floats
    limits: SupplierLimits
    rules: TotalsRules
    adjusted: Floats  # by supplier: evaluated cost over net spend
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

    @property
    def possible(self) -> bool:
        if not super().possible:
            return False
        needed = self.demand * np.isinf(self.ceiling[: len(self.demand)]) * (1 - 1e-9)
        present = self._present
        return bool(
            (present.cap.sum(axis=0) >= needed).all()
            and self.limits.most_quantity[present.suppliers].sum() >= needed.sum()
        )

    def least_cost(self) -> Floats:
        """For each row: the spend that its threshold asks may be only a share of the whole."""
        share = self.rules.spend_share[self.supplier]
        net = self.kept * self.least_spend / self.adjusted[self.supplier]
        return net * self.adjusted.min() / share

    def first_multipliers(self) -> Floats:
        landed = np.where(
            self._present.cap > 0, self.price[self._present.suppliers] + self._present.freight, math.inf
        )
        return np.append(
            opening_prices(landed, 1, self.ceiling[: len(self.demand)]),
            np.zeros(len(self.pace) - len(self.demand)),
        )

    def _tolls(self, multipliers: Floats) -> _Tolls:
        suppliers, rules = self._present.suppliers, self.rules
        own, on_units, on_spend = np.split(
            multipliers[len(self.demand) :], [len(self.required), len(self.required) + len(rules.units)]
        )
        markup = on_spend @ rules.on_spend / self.adjusted
        per_unit = (own + on_units @ rules.on_units)[suppliers]
        return _Tolls(
            own[suppliers], per_unit, self.kept * (1 + markup[self.supplier]), float(on_units @ rules.units)
        )

    def price_at(self, multipliers: Floats) -> Pricing:
        """A tier buys items in order of worth per price, as long as they pay or its threshold asks."""
        present, count = self._present, len(self.demand)
        worth_of_item = multipliers[:count]
        toll, per_unit, kept, credit = self._tolls(multipliers)
        worth = np.maximum(worth_of_item - per_unit[:, None] - present.freight, 0)
        ratio = worth * present.per_price
        order = sorted_columns(-ratio)
        cells = order + np.arange(len(order))[:, None] * count
        ratio, spent = ratio.take(cells), present.spend.take(cells).cumsum(axis=1)
        gained = (worth * present.cap).take(cells).cumsum(axis=1)
        rows = present.of_row
        paying = np.count_nonzero(ratio[rows] > kept[:, None], axis=1)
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
            + kept * (spend + rest)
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
            net = np.bincount(owners, (self.kept * (spend + rest))[chosen], len(excess)) / self.adjusted
            unmet = self.demand - np.bincount(order[at].ravel(), bought.ravel(), count)
            beyond = self.rules.on_units @ np.bincount(owners, total, len(excess)) - self.rules.units
            return np.concatenate([unmet, excess, beyond, self.rules.on_spend @ net])

        return Pricing(float(worth_of_item @ self.demand) - credit, values, shortfall)

    def unit_costs(self, multipliers: Floats) -> Floats:
        """For a choice of one row a supplier: what a unit of each item costs from each, infinite for no
        offer.
        """
        present = self._present
        _, toll, kept, _ = self._tolls(multipliers)
        costs = kept[:, None] * self.price[present.suppliers] + present.freight + toll[:, None]
        return np.where(present.cap > 0, costs, math.inf)
