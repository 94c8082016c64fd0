"""Discounts on a supplier's price-list spend."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import ceil

from solver_core.event.model import ZERO, Discount
from solver_core.optimize.formulation.bidder import Bidder, common_step
from solver_core.optimize.formulation.model import Expression, plain_sum, weighted_sum


def define_discounts(bidder: Bidder, margin: float) -> None:
    model, most = bidder.model, bidder.most_spend() * (1 + 1e-9)
    tiers = [tier for tier in bidder.supplier.discounts if tier.min_spend <= most]
    if not any(tier.percent for tier in tiers):
        return
    if tiers[0].min_spend:
        tiers.insert(0, Discount(ZERO, ZERO))
    # Usually the model wants the highest tier by itself. Otherwise it must be kept from declining one.
    forced = any(rule.measure == "spend" for rule in bidder.event.rules) or any(
        a.percent > b.percent for a, b in pairwise(tiers)
    )
    ends = [
        _just_below(bidder, tier.min_spend) * (1 - margin) if forced else float(tier.min_spend)
        for tier in tiers[1:]
    ]
    for tier, end in zip(tiers, [*ends, most], strict=True):
        spend, reached = model.amount(end), model.switch()
        model.require(spend >= float(tier.min_spend) * (1 + margin) * reached)
        model.require(spend <= end * reached)
        bidder.tier_spend.append((spend, float(tier.percent) / 100))
        bidder.tiers[tier.min_spend] = reached
    model.require(plain_sum(bidder.tiers.values()) <= bidder.wins())
    model.require(plain_sum(spend for spend, _ in bidder.tier_spend) == bidder.price_list_spend())


def _just_below(bidder: Bidder, threshold: Decimal) -> float:
    """The highest spend that its prices can add up to without reaching the threshold."""
    items = bidder.event.items
    prices = {
        (one.price, one.price_unit, items[offer.item].step)
        for offer in bidder.supplier.offers
        for one in offer.intervals
    }
    step = common_step(Fraction(price) / Fraction(per) * Fraction(units) for price, per, units in prices)
    return float((ceil(Fraction(threshold) / step) - 1) * step) if step else 0.0


def net_spend(bidder: Bidder, items: Iterable[str] | None = None) -> Expression:
    """In the event's currency."""
    scope = list(bidder.lots if items is None else filter(bidder.lots.__contains__, items))
    tier_spend = bidder.tier_spend if scope else []
    if tier_spend and len(scope) < len(bidder.lots):
        # Only one tier holds any spend, so the part that falls on these items lands in that tier too.
        parts = [(bidder.model.amount(whole.upBound), off) for whole, off in tier_spend]
        for (part, _), (whole, _) in zip(parts, tier_spend, strict=True):
            bidder.model.require(part <= whole)
        bidder.model.require(plain_sum(part for part, _ in parts) == bidder.price_list_spend(scope))
        tier_spend = parts
    return float(bidder.supplier.rate) * (bidder.list_spend(scope) - weighted_sum(tier_spend))
