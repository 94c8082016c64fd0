"""Price intervals: item, incremental and total."""

from decimal import Decimal

from solver_core.event.grid import round_up
from solver_core.event.model import ZERO, Interval, Item, Offer
from solver_core.optimize.formulation.bidder import Bidder, Lot, Span
from solver_core.optimize.formulation.model import Variable, column_of, plain_sum


def define_prices(bidder: Bidder) -> None:
    for offer in bidder.supplier.offers:
        item = bidder.event.items[offer.item]
        with bidder.model.about(item.name):
            if offer.basis == "item":
                _define_item_intervals(bidder, item, offer)
            elif offer.basis == "incremental":
                _define_bands(bidder, item, offer)
    _define_total_intervals(bidder, [offer for offer in bidder.supplier.offers if offer.basis == "total"])


def _most_in(
    bidder: Bidder, item: Item, offer: Offer, interval: Interval, least: Decimal, high: Decimal | None
) -> Decimal:
    if not bidder.within_ceiling(item, interval.price, interval.price_unit):
        return ZERO
    unit_price = interval.price / interval.price_unit
    return bidder.ceilings.most(
        bidder.supplier, item, offer.multiple or item.step, least, unit_price, high, offer.capacity
    )


def _define_item_intervals(bidder: Bidder, item: Item, offer: Offer) -> None:
    model, pack = bidder.model, offer.multiple or item.step
    spans = [
        (one, max(round_up(one.low, pack), pack), _most_in(bidder, item, offer, one, one.low, one.high))
        for one in offer.intervals
    ]
    spans = [(interval, least, most) for interval, least, most in spans if least <= most]
    switches, columns = [], []
    for interval, least, most in spans:
        # Past the need, units serve only to reach a threshold. Kept apart, they cannot loosen the LP.
        useful = min(most, max(least, round_up(item.needed, pack)))
        quantity = None if least == useful else bidder.buy_in(item, offer.label, interval, useful)
        optional = quantity is not None and len(spans) == 1 and least == pack and useful == most
        switch = None if optional else model.switch()
        if quantity is None:
            cost = float(least * interval.price / interval.price_unit)
            bidder.lots[item.name].append(Lot(switch, least, cost, offer.label))
        else:
            _define_packs(bidder, item, offer, [quantity], useful)
        if switch is None:
            bidder.gates.append((quantity, float(most)))
        else:
            switches.append(switch)
            if quantity is not None:
                model.require_between(quantity, float(least), float(useful), switch)
        if useful < most:
            assert switch is not None
            surplus = bidder.buy_in(item, offer.label, interval, most - useful, covers=False)
            _define_packs(bidder, item, offer, [surplus], most - useful)
            model.require(surplus <= float(most - useful) * switch)
        numbers = [None if variable is None else column_of(variable) for variable in (quantity, switch)]
        columns.append(
            Span(numbers[0], numbers[1], 0.0 if optional else float(least), float(useful), float(pack))
        )
    bidder.choose_at_most_one(switches)
    if columns:
        bidder.spans[item.name].append(columns)


def _define_bands(bidder: Bidder, item: Item, offer: Offer) -> None:
    model, pack = bidder.model, offer.multiple or item.step
    bands = []
    for band in offer.intervals:
        if not bidder.within_ceiling(item, band.price, band.price_unit):
            break
        bands.append(band)
    if not bands:
        return
    cheapest = min((band.price / band.price_unit for band in bands if band.price), default=ZERO)
    free = sum((band.high - band.low + item.step for band in bands if not band.price and band.high), ZERO)
    most = bidder.ceilings.most(
        bidder.supplier,
        item,
        pack,
        offer.min_order,
        cheapest,
        bands[-1].high,
        offer.capacity,
        free_units=free,
    )
    least = max(round_up(offer.min_order, pack), pack)
    if most < least:
        return
    entered = model.switch()
    bidder.choose_at_most_one([entered])
    opened, quantities = entered, []
    for band in (band for band in bands if band.low <= most):
        end = most if band.high is None else min(band.high, most)
        width = end - band.low + item.step
        quantities.append(bidder.buy_in(item, offer.label, band, width))
        model.require(quantities[-1] <= float(width) * opened)
        if end < most:
            opened = model.switch()  # the next band opens only once this one is full
            model.require(quantities[-1] >= float(width) * opened)
    model.require(plain_sum(quantities) >= float(least) * entered)
    _define_packs(bidder, item, offer, quantities, most)


def _define_total_intervals(bidder: Bidder, offers: list[Offer]) -> None:
    if not offers:
        return
    model, items = bidder.model, bidder.event.items
    step = min(items[offer.item].step for offer in offers)
    by_offer: list[list[Variable]] = [[] for _ in offers]
    switches = []
    for low, high in total_spans(offers, step):
        choices = []
        for offer, quantities in zip(offers, by_offer, strict=True):
            interval = interval_holding(offer, low)
            if interval and (most := _most_in(bidder, items[offer.item], offer, interval, low, high)):
                choices.append((offer, quantities, interval, most))
        reachable = sum(most for *_, most in choices)
        if reachable < max(low, step):
            continue
        switches.append(model.switch())
        in_span = []
        for offer, quantities, interval, most in choices:
            with model.about(offer.item):
                quantities.append(bidder.buy_in(items[offer.item], offer.label, interval, most))
            in_span.append(quantities[-1])
        model.require(plain_sum(in_span) >= float(max(low, step)) * switches[-1])
        model.require(
            plain_sum(in_span) <= float(reachable if high is None else min(high, reachable)) * switches[-1]
        )
    bidder.choose_at_most_one(switches)
    for offer, quantities in zip(offers, by_offer, strict=True):
        if quantities:
            most = max(Decimal(repr(quantity.upBound)) for quantity in quantities)
            with model.about(offer.item):
                _define_packs(bidder, items[offer.item], offer, quantities, most)
            bidder.gates.append((plain_sum(quantities), float(most)))


def total_spans(offers: list[Offer], step: Decimal) -> list[tuple[Decimal, Decimal | None]]:
    """The ranges of a supplier's total quantity over which none of its prices changes."""
    ends = {(interval.low, interval.high) for offer in offers for interval in offer.intervals}
    starts = sorted({low for low, _ in ends} | {high + step for _, high in ends if high is not None})
    return list(zip(starts, [*(start - step for start in starts[1:]), None], strict=True))


def interval_holding(offer: Offer, quantity: Decimal) -> Interval | None:
    return next(
        (
            one
            for one in offer.intervals
            if one.low <= quantity and (one.high is None or quantity <= one.high)
        ),
        None,
    )


def _define_packs(
    bidder: Bidder, item: Item, offer: Offer, quantities: list[Variable], most: Decimal
) -> None:
    if offer.multiple and offer.multiple != item.step:
        packs = bidder.model.count(most // offer.multiple)
        bidder.model.require(plain_sum(quantities) == float(offer.multiple) * packs)
