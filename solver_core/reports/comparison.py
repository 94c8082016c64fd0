"""Items against suppliers: each one's unit price at the required quantity."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from solver_core.event.advice import bidders_by_item, outliers
from solver_core.event.model import Event, Item, Offer, Supplier
from solver_core.event.reach import shut_out_suppliers
from solver_core.event.wording import grouped, listed
from solver_core.reports.quotes import nearest_quote, offers_by_item


class Bid(NamedTuple):
    price: Decimal | None  # for one unit; None if it has no price of its own, as in a bundle
    terms: str
    caveat: str = ""  # why the required quantity cannot simply be bought at this price
    outlier: str = ""
    table: str = "prices"
    row: int | None = None


class ItemBids(NamedTuple):
    item: Item
    bids: dict[str, Bid]  # by supplier
    best: Decimal | None  # the lowest price with no caveat or, if all have one, the lowest of all

    def above_best(self, bid: Bid) -> Decimal | None:
        """In percent."""
        if bid.price is None or self.best is None:
            return None
        return (bid.price / self.best - 1) * 100 if self.best else None if bid.price else Decimal(0)

    @property
    def flag(self) -> str:
        if len(self.bids) < 2:
            return "Single bid" if self.bids else "No bid"
        return "Outlier" if any(bid.outlier for bid in self.bids.values()) else ""


def compare_bids(event: Event) -> Iterator[ItemBids]:
    """Item by item, so that whoever no longer needs the rest can stop."""
    offers, shut_out, bundled = offers_by_item(event), shut_out_suppliers(event), _bundle_bids(event)
    odd = {(one.item, one.supplier): one.sentence(event.settings.currency) for one in outliers(event)}
    for name, bidders in bidders_by_item(event).items():
        item = event.items[name]
        choices: dict[str, list[Bid]] = defaultdict(list)
        for supplier, offer in offers[name]:
            choices[supplier.name].append(_offer_bid(event, item, supplier, offer))
        bids = {}
        for bidder in bidders:
            bid = min(choices[bidder], key=_rank) if choices[bidder] else bundled[name, bidder]
            if bidder in shut_out or (name, bidder) in odd:
                bid = bid._replace(
                    caveat=shut_out.get(bidder, bid.caveat), outlier=odd.get((name, bidder), "")
                )
            bids[bidder] = bid
        best = min(bids.values(), key=_rank).price if bids else None
        yield ItemBids(item, bids, best)


def _rank(bid: Bid) -> tuple[bool, bool, Decimal]:
    return bid.price is None, bool(bid.caveat), bid.price or Decimal(0)


def _offer_bid(event: Event, item: Item, supplier: Supplier, offer: Offer) -> Bid:
    found = nearest_quote(event, supplier, offer, item.quantity)
    if found is None:
        return Bid(None, "", "Its stock or capacity is below its minimum order.", row=offer.intervals[0].row)
    caveats = list(found.faults)
    if found.quantity > item.quantity > 0:
        caveats.append(f"The next quantity that it sells is {grouped(found.quantity)}.")
    elif found.quantity < item.quantity:
        caveats.append(f"It can supply only {grouped(found.quantity)} at this price.")
    elif offer.basis == "total" and item.quantity < offer.intervals[0].low:
        caveats.append(f"It needs a total order of at least {grouped(offer.intervals[0].low)}.")
    reached = [one for one in offer.intervals if one.low <= found.quantity] or offer.intervals[:1]
    terms = f"{offer.label}: {found.terms}" if offer.label else found.terms
    return Bid(found.unit_price, terms, " ".join(caveats), row=reached[-1].row)


def _bundle_bids(event: Event) -> dict[tuple[str, str], Bid]:
    places: dict[tuple[str, str], dict[str, int | None]] = defaultdict(dict)
    for supplier in event.suppliers.values():
        for bundle in supplier.bundles:
            for line in (line for level in bundle.levels for line in level.lines):
                places[line.item, supplier.name].setdefault(bundle.name, line.row)
    return {
        key: Bid(None, f"Priced in a bundle: {listed(rows)}", table="bundles", row=next(iter(rows.values())))
        for key, rows in places.items()
    }


def best_counts(rows: Sequence[ItemBids]) -> dict[str, tuple[int, int]]:
    """By supplier: on how many items it has the best price, and for how many it bids."""
    counts: dict[str, tuple[int, int]] = defaultdict(lambda: (0, 0))
    for row in rows:
        for name, bid in row.bids.items():
            best, bids = counts[name]
            counts[name] = (best + (bid.price is not None and bid.price == row.best), bids + 1)
    return counts
