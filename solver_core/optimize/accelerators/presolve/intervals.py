"""Drops price intervals that no cheapest award needs."""

from dataclasses import replace
from decimal import Decimal

from solver_core.event.grid import round_up
from solver_core.event.model import Event, Item, Offer, Supplier
from solver_core.event.terms import FORMAT_1, Support

_SUPPORT = Support("The presolve of price intervals", FORMAT_1)


def without_dominated_intervals(event: Event) -> Event:
    """With overbuy, a break is useless if the same supplier covers the whole need with fewer units for less.

    Spending or buying more can pay where it reaches a threshold or a minimum, so then nothing is dropped.
    """
    more_can_pay = any(
        rule.measure == "spend" or (rule.measure == "quantity" and rule.min) for rule in event.rules
    )
    if more_can_pay or not event.settings.overbuy or not _SUPPORT.covers(event):
        return event
    suppliers = {
        name: one if one.discounts or one.min_spend else replace(one, offers=_useful_offers(event, one))
        for name, one in event.suppliers.items()
    }
    # The same Event keeps its `terms_used`.
    return event if suppliers == event.suppliers else replace(event, suppliers=suppliers)


def _useful_offers(event: Event, supplier: Supplier) -> tuple[Offer, ...]:
    covers: dict[str, tuple[Decimal, Decimal]] = {}  # the cheapest by item: cost and quantity
    for offer in supplier.offers:
        for cover in _covers(supplier, event.items[offer.item], offer):
            covers[offer.item] = min(cover, covers.get(offer.item, cover))
    offers = []
    for offer in supplier.offers:
        if offer.basis == "item" and offer.item in covers:
            cost, quantity = covers[offer.item]
            useful = (
                one
                for one in offer.intervals
                if one.low < quantity or one.low * one.price / one.price_unit <= cost
            )
            offer = offer._replace(intervals=tuple(useful))
        if offer.intervals:
            offers.append(offer)
    return tuple(offers)


def _covers(supplier: Supplier, item: Item, offer: Offer) -> list[tuple[Decimal, Decimal]]:
    covers = []
    for interval in offer.intervals if offer.basis == "item" else ():
        quantity = round_up(max(item.quantity, interval.low, item.step), offer.multiple or item.step)
        affordable = (
            item.max_price is None or interval.price * supplier.rate <= item.max_price * interval.price_unit
        )
        if affordable and all(most is None or quantity <= most for most in (interval.high, offer.capacity)):
            covers.append((quantity * interval.price / interval.price_unit, quantity))
    return covers
