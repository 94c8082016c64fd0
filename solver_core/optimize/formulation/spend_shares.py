"""What a rule on one supplier's share of one item's spend implies for its quantity q.

With p the share, M the most that is bought of the item, and net unit prices between cheapest and dearest:

    at most p:    (1 - p) cheapest[s] q <= p dearest[all] (M - q)
    at least p:   (1 - p) dearest[s] q >= p cheapest[all] (need - q)       if the whole need must be awarded

The rule's own rows stay. These ranges let the bound see that such an item has to be split.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from solver_core.event.model import ONE, ZERO, Event, Rule, Supplier
from solver_core.event.scopes import whole_scope

_UNLIMITED = Decimal("Infinity")
_SAFETY = Decimal("1e-12")  # against the rounding of a division


def quantity_ranges(event: Event, rules: Iterable[Rule]) -> dict[str, list[tuple[str, Decimal, Decimal]]]:
    """By supplier: an item, the least that it can have if it has any, and the most."""
    ranges: dict[str, list[tuple[str, Decimal, Decimal]]] = defaultdict(list)
    prices: dict[str, dict[str, list[Decimal]]] = defaultdict(lambda: defaultdict(list))
    for rule in rules:
        suppliers, items = whole_scope(event, rule)
        alone = (rule.per_supplier or len(suppliers) == 1) and (rule.per_item or len(items) == 1)
        if rule.measure != "spend" or not alone:
            continue
        for supplier in () if prices else event.suppliers.values():
            for name, price in _net_prices(supplier):
                prices[name][supplier.name].append(price)
        least, most = (
            limit.amount / 100 if limit and limit.is_percent and limit.amount < 100 else None
            for limit in (rule.min, rule.max)
        )
        for name in items:
            item, everyone = event.items[name], [price for own in prices[name].values() for price in own]
            cheapest, dearest = min(everyone, default=ZERO), max(everyone, default=ZERO)
            total = item.max_quantity if event.settings.overbuy else item.quantity
            in_full = item.outside_price is None and not event.settings.allow_gaps
            for bidder in prices[name].keys() & suppliers if dearest < _UNLIMITED else ():
                own, low, high = prices[name][bidder], ZERO, _UNLIMITED
                if least and min(own) and in_full:
                    low = item.needed * _fraction(least, cheapest, max(own)) * (1 - _SAFETY)
                if most and min(own) and total is not None:
                    high = total * _fraction(most, dearest, min(own)) * (1 + _SAFETY)
                ranges[bidder].append((name, low, high))
    return ranges


def _fraction(share: Decimal, others_price: Decimal, own_price: Decimal) -> Decimal:
    """The share of the quantity that makes this share of the spend."""
    return share * others_price / (share * others_price + (1 - share) * own_price)


def _net_prices(supplier: Supplier) -> Iterator[tuple[str, Decimal]]:
    """Items with prices that enclose whatever a unit can cost."""
    kept = ONE - max((tier.percent for tier in supplier.discounts), default=ZERO) / 100
    for offer in supplier.offers:
        listed = [one.price / one.price_unit * supplier.rate for one in offer.intervals]
        yield from ((offer.item, price) for price in (min(listed) * kept, max(listed)))
    for level in (level for bundle in supplier.bundles for level in bundle.levels):
        for line in level.lines:
            yield line.item, _UNLIMITED if level.lump_sum else line.unit_price * supplier.rate
