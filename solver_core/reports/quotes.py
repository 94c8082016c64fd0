"""What one offer costs at one quantity, as the audit prices it: before discounts, freight and fixed costs."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from solver_core.award.allocation import Purchase
from solver_core.award.goods import Account
from solver_core.event.grid import round_down, round_up
from solver_core.event.model import ZERO, Event, Interval, Offer, Supplier


class Quote(NamedTuple):
    quantity: Decimal
    cost: Decimal  # in the event's currency
    terms: str
    faults: tuple[str, ...]  # why it cannot be bought, such as a price above the ceiling

    @property
    def unit_price(self) -> Decimal:
        return self.cost / self.quantity


class Stretch(NamedTuple):
    """The quantities that can be bought within one interval."""

    interval: Interval
    first: Decimal
    last: Decimal | None
    step: Decimal

    def nearest(self, quantity: Decimal) -> Decimal:
        wanted = max(self.first, round_up(quantity, self.step))
        return wanted if self.last is None else min(wanted, self.last)


def quote(event: Event, supplier: Supplier, offer: Offer, quantity: Decimal) -> Quote:
    """As if nothing else were bought from the supplier. `quantity` is above zero."""
    alone = Supplier(supplier.name, (offer,), currency=supplier.currency, rate=supplier.rate)
    faults: list[str] = []
    (line,) = Account(
        event, alone, [Purchase(supplier.name, offer.item, offer.label, quantity)], (), faults
    ).lines
    return Quote(quantity, line.list_cost, line.terms, tuple(faults))


def stretches(event: Event, supplier: Supplier, offer: Offer) -> Iterator[Stretch]:
    step = offer.multiple or event.items[offer.item].step
    for interval in offer.intervals:
        first = round_up(max(interval.low, offer.min_order, step), step)
        tops = [top for top in (interval.high, offer.capacity, supplier.capacity) if top is not None]
        last = round_down(min(tops), step) if tops else None
        if last is None or first <= last:
            yield Stretch(interval, first, last, step)


def nearest_quote(event: Event, supplier: Supplier, offer: Offer, quantity: Decimal) -> Quote | None:
    """At `quantity` if the offer allows it; else at the next above, or failing that at the most it has."""
    if offer.basis == "total":
        # The supplier's other items may lift its total into an interval that this one alone does not reach.
        reached = [one for one in offer.intervals if one.low <= quantity] or offer.intervals[:1]
        interval = reached[-1]
        loose = offer._replace(basis="item", intervals=(interval._replace(low=ZERO),))
        found = nearest_quote(event, supplier, loose, quantity)
        return found and found._replace(
            terms=f"{found.terms.partition(' at ')[2]}, depending on its total quantity"
        )
    choices = [stretch.nearest(quantity) for stretch in stretches(event, supplier, offer)]
    if not choices:
        return None
    return quote(event, supplier, offer, next((one for one in choices if one >= quantity), choices[-1]))


def offers_by_item(event: Event) -> dict[str, list[tuple[Supplier, Offer]]]:
    offers = defaultdict(list)
    for supplier in event.suppliers.values():
        for offer in supplier.offers:
            offers[offer.item].append((supplier, offer))
    return offers
