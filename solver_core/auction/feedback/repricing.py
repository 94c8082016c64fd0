"""The event with one bid's prices cut by a fraction, and whether an award takes that bid."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from solver_core.analysis.price_cuts import with_supplier
from solver_core.award.award import Award
from solver_core.event.model import ONE, ZERO, Bundle, Discount, Event, Level, Limit, Rule


class BundleBid(NamedTuple):
    supplier: str
    bundle: str

    def cut_by(self, event: Event, fraction: Decimal) -> Event:
        def cheaper(level: Level) -> Level:
            lines = tuple(line._replace(unit_price=line.unit_price * (1 - fraction)) for line in level.lines)
            return level._replace(lines=lines, lump_sum=level.lump_sum * (1 - fraction))

        supplier = event.suppliers[self.supplier]
        bundles = tuple(
            one._replace(levels=tuple(map(cheaper, one.levels))) if one.name == self.bundle else one
            for one in supplier.bundles
        )
        return with_supplier(event, replace(supplier, bundles=bundles))

    def wins_in(self, award: Award) -> bool:
        return any((pick.supplier, pick.bundle) == self for pick in award.allocation.bundles)

    def bundle_in(self, event: Event) -> Bundle:
        return next(one for one in event.suppliers[self.supplier].bundles if one.name == self.bundle)

    def forced_in(self, event: Event) -> Event:
        return replace(event, required_bundles=((self.supplier, self.bundle),))

    def most_spend(self, event: Event) -> Decimal:
        return max(
            level.lump_sum + sum(line.unit_price * event.items[line.item].quantity for line in level.lines)
            for level in self.bundle_in(event).levels
        )


class PriceBid(NamedTuple):
    """All of a supplier's price-list offers for one item."""

    supplier: str
    item: str

    def cut_by(self, event: Event, fraction: Decimal) -> Event:
        supplier = event.suppliers[self.supplier]
        offers = tuple(
            offer._replace(
                intervals=tuple(i._replace(price=i.price * (1 - fraction)) for i in offer.intervals)
            )
            if offer.item == self.item
            else offer
            for offer in supplier.offers
        )
        return with_supplier(event, replace(supplier, offers=offers))

    def wins_in(self, award: Award) -> bool:
        return any((one.supplier, one.item) == self and one.quantity for one in award.allocation.purchases)

    def can_be_forced(self, event: Event) -> bool:
        """A rule cannot tell the price list from a bundle with the same item."""
        levels = (level for bundle in event.suppliers[self.supplier].bundles for level in bundle.levels)
        return all(ln.item != self.item for level in levels for ln in level.lines)

    def forced_in(self, event: Event) -> Event:
        rule = Rule("The bid wins", "supplier_count", (self.supplier,), (self.item,), min=Limit(ONE))
        return replace(event, rules=(*event.rules, rule))

    def most_spend(self, event: Event) -> Decimal:
        offers = (offer for offer in event.suppliers[self.supplier].offers if offer.item == self.item)
        dearest = max(one.price / one.price_unit for offer in offers for one in offer.intervals)
        return dearest * event.items[self.item].quantity


class RouteBid(NamedTuple):
    carrier: str
    route: str

    def cut_by(self, event: Event, fraction: Decimal) -> Event:
        kept = 1 - fraction
        routes = tuple(
            replace(
                route,
                cost_per_truck=route.cost_per_truck * kept,
                cost_per_unit=route.cost_per_unit * kept,
                ltl_rate=None if route.ltl_rate is None else route.ltl_rate * kept,
            )
            if (route.carrier, route.name) == self
            else route
            for route in event.routes
        )
        return replace(event, routes=routes)

    def wins_in(self, award: Award) -> bool:
        return any(tuple(pick) == self for pick in award.allocation.routes)


Bid = BundleBid | PriceBid | RouteBid


def with_eased_thresholds(event: Event, bid: BundleBid | PriceBid, least: Decimal, most: Decimal) -> Event:
    """At the deepest cut, with its spend thresholds lowered by all that a smaller cut could add."""
    slack, event = bid.most_spend(event) * (most - least), bid.cut_by(event, most)
    supplier = event.suppliers[bid.supplier]
    off_tiers = slack if isinstance(bid, PriceBid) else ZERO  # bundles do not count toward discounts
    tiers = {max(tier.min_spend - off_tiers, ZERO): tier for tier in supplier.discounts}
    discounts = tuple(tier._replace(min_spend=spend) for spend, tier in tiers.items())
    min_spend = max(supplier.min_spend - slack, ZERO)
    return with_supplier(event, replace(supplier, discounts=discounts, min_spend=min_spend))


def without_spend_limits(event: Event, name: str) -> Event:
    supplier = event.suppliers[name]
    best = [Discount(ZERO, max(tier.percent for tier in supplier.discounts))] if supplier.discounts else []
    event = with_supplier(event, replace(supplier, min_spend=ZERO, discounts=tuple(best)))
    return replace(event, rules=tuple(rule for rule in event.rules if rule.measure != "spend"))
