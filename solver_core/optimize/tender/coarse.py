"""A relaxation of any event: best reachable prices, fractional trucks, and a choice of discount tier.

Rules that it cannot express are left out, which only lowers its bound. A dearer price can be the better buy
when it reaches a threshold; that stays covered, because spend beyond the best prices may be made up at will.
"""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver_core.event.model import ZERO, Discount, Event, Supplier
from solver_core.event.reach import shut_out_suppliers
from solver_core.optimize.engines.program import Flags, Floats, Indices
from solver_core.optimize.lagrange.relaxation import Pricing, Relaxation, opening_prices, sorted_columns
from solver_core.optimize.route_choice import routes_worth_choosing
from solver_core.optimize.supplier_limits import SupplierLimits, supplier_limits

UNREACHABLE = 1e30  # the value of a supplier whose routes are all gone
_MOST_CELLS = 5_000_000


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


def as_coarse(event: Event) -> Coarse | None:
    """None if no supplier can win, or if there are too many suppliers and items for a full table."""
    suppliers, items, shut_out = (
        list(event.suppliers.values()),
        list(event.items.values()),
        shut_out_suppliers(event),
    )
    if len(shut_out) == len(suppliers) or len(suppliers) * len(items) > _MOST_CELLS:
        return None
    limits, overbuy = supplier_limits(event), event.settings.overbuy
    demand = np.array([float(item.needed) for item in items])
    price, cap = np.array([_best_prices(event, supplier) for supplier in suppliers]).transpose(1, 0, 2)
    cap = np.minimum(np.minimum(cap, demand), limits.most_quantity[:, None])
    price = np.where(cap > 0, price, 0.0)
    capped = limits.most_quantity < cap.sum(axis=1)
    limits.most_quantity[~capped] = cap.sum(axis=1)[~capped]
    limits.least_quantity[:] = 0 if overbuy else np.minimum(limits.least_quantity, limits.most_quantity)
    rows = [
        (position, supplier, tier)
        for position, supplier in enumerate(suppliers)
        if supplier.name not in shut_out
        for tier in _tiers(supplier)
    ]
    outside = np.array(
        [math.inf if item.outside_price is None else float(item.outside_price) for item in items]
    )
    usual = opening_prices(np.where(cap > 0, price, math.inf), 1, outside)
    usual = np.maximum(usual, 1e-3 * usual.mean() or 1.0)
    return Coarse(
        supplier=np.array([position for position, _, _ in rows]),
        required=limits.required,
        fewest=limits.fewest,
        most=limits.most,
        floor=np.append(
            np.full(len(items), 0.0 if overbuy else -math.inf),
            np.where(limits.least_quantity > 0, -math.inf, 0.0),
        ),
        ceiling=np.append(outside, np.where(capped, math.inf, 0.0)),
        pace=np.append(
            usual / np.maximum(demand, 1e-3), usual.mean() / np.maximum(limits.most_quantity, 1.0)
        ),
        demand=demand,
        weight=np.array([float(item.weight) for item in items]),
        price=price,
        cap=cap,
        limits=limits,
        freight=_freight(event),
        tier=np.array([tier.min_spend for _, _, tier in rows], dtype=object),
        least_spend=np.array(
            [float(max(tier.min_spend, one.min_spend) * _evaluated(one)) for _, one, tier in rows]
        ),
        kept=np.array([float(1 - tier.percent / 100) for _, _, tier in rows]),
        fixed=np.array([float(one.fixed_cost * one.rate) for _, one, _ in rows]),
    )


def _evaluated(supplier: Supplier) -> Decimal:
    return supplier.rate * (1 + supplier.adjustment / 100)


def _tiers(supplier: Supplier) -> tuple[Discount, ...]:
    starts_at_zero = supplier.discounts and not supplier.discounts[0].min_spend
    return supplier.discounts if starts_at_zero else (Discount(ZERO, ZERO), *supplier.discounts)


def _best_prices(event: Event, supplier: Supplier) -> tuple[list[float], list[float]]:
    """For each item, the least that a needed unit can cost, and the most units on offer."""
    price, cap = dict.fromkeys(event.items, math.inf), dict.fromkeys(event.items, 0.0)
    overbuy = event.settings.overbuy
    for offer in supplier.offers:
        need = event.items[offer.item].needed
        stock = need if offer.capacity is None else min(need, offer.capacity)
        for low, _, amount, per, _ in offer.intervals if stock else ():
            least = ZERO if offer.basis == "total" else low
            if (offer.capacity is not None and least > offer.capacity) or (least > need and not overbuy):
                break
            waste = least / need if least > need and offer.basis == "item" else 1
            price[offer.item] = min(price[offer.item], float(amount * waste / per))
        cap[offer.item] += float(stock)
    for level in (level for bundle in supplier.bundles for level in bundle.levels):
        needs = (event.items[line.item].needed for line in level.lines)
        units = [
            need if line.high is None else min(need, line.high)
            for line, need in zip(level.lines, needs, strict=True)
        ]
        lump_per_unit = level.lump_sum / (sum(units) or 1)
        for line, most in zip(level.lines, units, strict=True):
            price[line.item] = min(price[line.item], float(line.unit_price + lump_per_unit))
            cap[line.item] += float(most)
    factor = float(_evaluated(supplier))
    return [one * factor for one in price.values()], [
        most * (price[name] < math.inf) for name, most in cap.items()
    ]


def _freight(event: Event) -> Freight:
    routes, position = (
        routes_worth_choosing(event),
        {name: index for index, name in enumerate(event.suppliers)},
    )
    stops = np.zeros((len(routes), len(position)), bool)
    rates, entries = [], []
    for row, route in enumerate(routes):
        stops[row, [position[name] for name in route.suppliers]] = True
        by_truck = route.cost_per_truck / route.truck_capacity if route.truck_capacity else ZERO
        rates.append(
            float(
                (
                    route.cost_per_unit
                    + (by_truck if route.ltl_rate is None else min(by_truck, route.ltl_rate))
                )
                * route.rate
            )
        )
        one_truck = route.truck_capacity is None and route.ltl_rate is None
        entries.append(float(route.cost_per_truck * route.rate) / len(route.suppliers) if one_truck else 0.0)
    return Freight(
        stops,
        np.array(rates),
        np.array(entries),
        np.array([event.needs_route(one) for one in event.suppliers.values()]),
    )
