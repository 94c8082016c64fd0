"""Makes the coarse model of an event."""

import math
from decimal import Decimal

import numpy as np

from solver_core.event.model import ZERO, Discount, Event, Offer, Supplier
from solver_core.event.reach import shut_out_suppliers
from solver_core.optimize.accelerators.lagrange.relaxation import opening_prices
from solver_core.optimize.accelerators.presolve.routes import routes_worth_choosing
from solver_core.optimize.accelerators.supplier_limits import supplier_limits
from solver_core.optimize.accelerators.tender.coarse import Coarse, Freight
from solver_core.optimize.accelerators.tender.coarse_rules import cap_single_items, totals_rules

_MOST_CELLS = 5_000_000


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
    cap_single_items(event, cap)
    price = np.where(cap > 0, price, 0.0)
    rules, adjusted = totals_rules(event), np.array([float(1 + one.adjustment / 100) for one in suppliers])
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
    # The multipliers on spend stay small enough that spending more never turns into a gain.
    most_on_spend = 0.9 * adjusted.min() / max(-np.minimum(rules.on_spend, 0).sum(axis=0).min(), 0.1)
    blocks = (
        (0.0 if overbuy else -math.inf, outside, usual / np.maximum(demand, 1e-3)),
        (
            np.where(limits.least_quantity > 0, -math.inf, 0.0),
            np.where(capped, math.inf, 0.0),
            usual.mean() / np.maximum(limits.most_quantity, 1.0),
        ),
        (0.0, math.inf, usual.mean() / np.maximum(np.abs(rules.units), 1.0)),
        (0.0, most_on_spend, np.full(len(rules.on_spend), 4 / max(usual @ demand, 1e-3))),
    )
    floor, ceiling, pace = np.hstack([np.broadcast_arrays(*block) for block in blocks])
    return Coarse(
        supplier=np.array([position for position, _, _ in rows]),
        required=limits.required,
        fewest=limits.fewest,
        most=limits.most,
        floor=floor,
        ceiling=ceiling,
        pace=pace,
        rules=rules,
        adjusted=adjusted,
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


def _best_average(offer: Offer, stock: Decimal) -> Decimal:
    """The lowest average price of incremental bands. It lies at the end of one of them."""
    cost, filled, averages = ZERO, ZERO, []
    for band in offer.intervals:
        top = stock if band.high is None else min(stock, band.high)
        if top > filled:
            cost, filled = cost + (top - filled) * band.price / band.price_unit, top
            averages.append(cost / filled)
    return min(averages, default=Decimal("Infinity"))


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
        if offer.basis == "incremental":
            price[offer.item] = min(price[offer.item], float(_best_average(offer, stock)))
        for low, _, amount, per, _ in offer.intervals if stock and offer.basis != "incremental" else ():
            least = ZERO if offer.basis == "total" else low
            if (offer.capacity is not None and least > offer.capacity) or (least > need and not overbuy):
                break
            waste = least / need if least > need else 1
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
