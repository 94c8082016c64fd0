"""One supplier's prices, cut: its unit prices and lump sums, not its fixed cost or thresholds."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from solver_core.event.model import ONE, Discount, Event, Item, Limit, Rule, Supplier
from solver_core.event.scopes import whole_scope


def with_cut(event: Event, name: str, cut: Decimal) -> Event:
    supplier, kept = event.suppliers[name], 1 - cut
    offers = tuple(
        offer._replace(intervals=tuple(one._replace(price=one.price * kept) for one in offer.intervals))
        for offer in supplier.offers
    )
    bundles = tuple(
        bundle._replace(
            levels=tuple(
                level._replace(
                    lump_sum=level.lump_sum * kept,
                    lines=tuple(line._replace(unit_price=line.unit_price * kept) for line in level.lines),
                )
                for level in bundle.levels
            )
        )
        for bundle in supplier.bundles
    )
    return with_supplier(event, replace(supplier, offers=offers, bundles=bundles))


def with_best_of_cuts(event: Event, name: str, least: Decimal, most: Decimal) -> Event:
    """Thresholds see the prices at the least cut, while the ranking sees them at the most.

    Each limit that lower prices would have eased is widened to match.
    """
    event = with_cut(event, name, least)
    supplier = event.suppliers[name]
    kept = ((1 - most) / (1 - least)).quantize(Decimal("1e-15"), ROUND_FLOOR)
    favoured = replace(
        supplier,
        adjustment=(100 + supplier.adjustment) * kept - 100,
        discounts=_late_falls(supplier.discounts, kept),
    )
    return replace(
        with_supplier(event, favoured),
        items=_ceilings_admitting(event, supplier, kept),
        rules=tuple(widened for rule in event.rules for widened in _widened(event, rule, name, kept)),
    )


def must_win(event: Event, name: str) -> Event:
    return replace(
        event, rules=(*event.rules, Rule(f"{name} wins", "supplier_count", (name,), min=Limit(ONE)))
    )


def with_supplier(event: Event, supplier: Supplier) -> Event:
    return replace(event, suppliers={**event.suppliers, supplier.name: supplier})


def _late_falls(tiers: tuple[Discount, ...], kept: Decimal) -> tuple[Discount, ...]:
    """Where a higher spend earns less, lower prices keep the better tier for longer."""

    def best_at(spend: Decimal) -> Decimal:
        ends = [*(tier.min_spend / kept for tier in tiers[1:]), None]
        return max(
            tier.percent
            for tier, end in zip(tiers, ends, strict=True)
            if tier.min_spend <= spend and (end is None or spend < end)
        )

    percents = [tier.percent for tier in tiers]
    if percents == sorted(percents):
        return tiers
    starts = {tier.min_spend for tier in tiers} | {tier.min_spend / kept for tier in tiers[1:]}
    return tuple(Discount(spend, best_at(spend)) for spend in sorted(starts))


def _ceilings_admitting(event: Event, supplier: Supplier, kept: Decimal) -> Mapping[str, Item]:
    items = dict(event.items)
    for name, price in listed_prices(supplier):
        ceiling = event.items[name].max_price
        if ceiling is not None and price * kept <= ceiling < price:
            items[name] = replace(items[name], max_price=max(price, items[name].max_price or price))
    return items


def listed_prices(supplier: Supplier) -> Iterator[tuple[str, Decimal]]:
    """Each item and price that a ceiling is compared with, rounded up."""
    prices = [(offer.item, one.price, one.price_unit) for offer in supplier.offers for one in offer.intervals]
    prices += [
        (line.item, line.unit_price, ONE)
        for bundle in supplier.bundles
        for level in bundle.levels
        for line in level.lines
    ]
    for item, price, price_unit in prices:
        yield item, (price * supplier.rate / price_unit).quantize(Decimal("1e-12"), ROUND_CEILING).normalize()


def _widened(event: Event, rule: Rule, name: str, kept: Decimal) -> Iterator[Rule]:
    """A cut lowers the supplier's own spend, and raises the share of everybody else."""
    if rule.measure != "spend":
        yield rule
        return
    covered = whole_scope(event, rule).suppliers
    groups = [covered]
    if rule.per_supplier and name in covered:
        groups = [(name,), tuple(other for other in covered if other != name)]
    for group in groups:
        part = replace(rule, suppliers=group)
        if name in group and rule.max:
            part = replace(part, max=_scaled(rule.max, 1 / kept))
        elif name not in group and rule.min and rule.min.is_percent:
            part = replace(part, min=_scaled(rule.min, kept))
        yield part


def _scaled(limit: Limit, factor: Decimal) -> Limit:
    return limit._replace(amount=limit.amount * factor)
