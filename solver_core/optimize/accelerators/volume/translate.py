"""From an event to its market, and from quantities back to an allocation."""

import math
from collections import defaultdict
from decimal import Decimal

import numpy as np

from solver_core.award.allocation import Allocation, Purchase
from solver_core.event.model import Event, Offer, Supplier
from solver_core.event.reach import shut_out_suppliers
from solver_core.event.terms import Support, format_1_without
from solver_core.optimize.accelerators.supplier_limits import SupplierLimits, supplier_limits
from solver_core.optimize.accelerators.volume.market import Market
from solver_core.optimize.engines.program import Floats
from solver_core.optimize.formulation.prices import total_spans

_SUPPORT = Support(
    "The volume search",
    format_1_without(
        "bundles",
        "discounts",
        "event.required_bundles",
        "prices.multiple",
        "rules.measure=carrier_count",
        "rules.measure=spend",
        "rules.per=item",
        "suppliers.min_spend",
    ),
)
_MOST_CELLS = 4_000_000


def as_market(event: Event) -> Market | None:
    """None if the event has a term, or a mix of terms, that the method cannot express exactly."""
    if not _SUPPORT.covers(event):
        return None
    limits = supplier_limits(event)
    items = list(event.items.values())
    overbuy = event.settings.overbuy
    if not limits.complete or len({item.step for item in items}) > 1:
        return None
    if overbuy and any(item.max_quantity is not None for item in items):
        return None
    if not all(_fits(event, supplier) for supplier in event.suppliers.values()):
        return None
    shut_out = shut_out_suppliers(event)
    blocks = [
        _intervals(event, supplier, position, limits)
        for position, supplier in enumerate(event.suppliers.values())
        if supplier.name not in shut_out
    ]
    if not blocks or sum(block[-1].size for block in blocks) > _MOST_CELLS:
        return None
    supplier, low, high, fixed, price, cap = (np.concatenate(part) for part in zip(*blocks, strict=True))
    required = limits.required.copy()
    if limits.fewest == 0 and limits.most == len(required):
        # Losing is then the same as buying nothing in a first interval that is free to enter: one choice
        # less.
        free = (
            (low <= float(items[0].step))
            & (fixed == 0)
            & ~required[supplier]
            & (low <= high)
            & cap.any(axis=1)
        )
        low[free], required[supplier[free]] = 0, True
    demand = np.array([float(item.needed) for item in items])
    listed = np.where(cap > 0, price, math.inf)
    pad_price = listed.min(axis=1)
    if not overbuy:  # what the other suppliers that must win take at the least is not on offer
        reserved = np.full(len(limits.required), math.inf)
        np.minimum.at(reserved, supplier, low)
        reserved[~limits.required | np.isinf(reserved)] = 0
        high = np.minimum(high, np.round(demand.sum() - reserved.sum() + reserved[supplier], 3))
    cap = np.minimum(np.minimum(cap, demand), np.maximum(high, 0)[:, None])
    market = Market(
        demand=demand,
        floor=np.full(len(items), 0.0 if overbuy else -math.inf),
        pace=1 / np.maximum(demand, 1e-3),
        ceiling=np.array(
            [math.inf if item.outside_price is None else float(item.outside_price) for item in items]
        ),
        overbuy=overbuy,
        fewest=limits.fewest,
        most=limits.most,
        supplier=supplier,
        required=required,
        low=low,
        high=np.minimum(high, np.maximum(cap.sum(axis=1), low)),
        fixed=fixed,
        source=np.arange(len(low)),
        all_prices=price,
        all_caps=cap,
        pad_price=pad_price,
        pad_item=listed.argmin(axis=1),
    )
    reaches_low = overbuy | (cap.sum(axis=1) >= low * (1 - 1e-12))
    usable = (low <= high) & np.isfinite(pad_price) & reaches_low
    return market.keeping(usable) if usable.any() else None


def _fits(event: Event, supplier: Supplier) -> bool:
    if event.needs_route(supplier):
        return False
    offers = supplier.offers
    if len({offer.item for offer in offers}) < len(offers):
        return False
    if event.settings.overbuy and any(offer.capacity is not None for offer in offers):
        return False
    return all(offer.basis == "total" for offer in offers) or all(_is_flat(event, offer) for offer in offers)


def _is_flat(event: Event, offer: Offer) -> bool:
    only = offer.intervals[0]
    one_price = offer.basis != "total" and len(offer.intervals) == 1 and only.high is None
    return one_price and offer.min_order <= event.items[offer.item].step


def _intervals(
    event: Event, supplier: Supplier, position: int, limits: SupplierLimits
) -> tuple[np.ndarray, ...]:
    column = {name: index for index, name in enumerate(event.items)}
    step = next(iter(event.items.values())).step
    is_total = any(offer.basis == "total" for offer in supplier.offers)
    spans = total_spans(list(supplier.offers), step) if is_total else [(step, None)]
    price, cap = np.zeros((2, len(spans), len(column)))
    by_ends: dict[tuple[Decimal, Decimal | None], list[tuple[int, float, float]]] = defaultdict(list)
    for offer in supplier.offers:
        ceiling = event.items[offer.item].max_price
        stock = math.inf if offer.capacity is None else float(offer.capacity // step * step)
        for low, high, amount, per, _ in offer.intervals:
            if ceiling is None or amount * supplier.rate <= ceiling * per:
                by_ends[low, high].append(
                    (column[offer.item], float(amount) if per == 1 else float(amount / per), stock)
                )
    for (low, high), cells in by_ends.items():
        columns, prices, stocks = map(list, zip(*cells, strict=True))
        for row, (start, _) in enumerate(spans):
            if low <= start and (high is None or start <= high):
                price[row, columns], cap[row, columns] = prices, stocks
    return (
        np.full(len(spans), position),
        np.maximum([float(max(start, step)) for start, _ in spans], limits.least_quantity[position]),
        np.minimum(
            [math.inf if end is None else float(end) for _, end in spans], limits.most_quantity[position]
        ),
        np.full(len(spans), float(supplier.fixed_cost * supplier.rate)),
        price * float(supplier.rate * (1 + supplier.adjustment / 100)),
        cap,
    )


def allocation_of(event: Event, market: Market, quantities: Floats) -> Allocation:
    """`quantities` has the shape of the market's prices, surplus included."""
    suppliers, items = list(event.suppliers.values()), list(event.items.values())
    purchases = []
    for row in np.flatnonzero(quantities.max(axis=1) > 1e-4):
        supplier = suppliers[market.supplier[row]]
        labels = {offer.item: offer.label for offer in supplier.offers}
        for column in np.flatnonzero(quantities[row] > 1e-4):
            item = items[column]
            quantity = round(quantities[row, column] / float(item.step)) * item.step
            purchases.append(Purchase(supplier.name, item.name, labels[item.name], quantity))
    return Allocation(tuple(purchases))
