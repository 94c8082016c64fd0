"""Picks the best price intervals for one item at a time, with the LP's duals standing in for all the others.

An engine is slow at many small independent choices, because its tree multiplies them.
"""

import math
from collections.abc import Mapping, Sequence
from operator import itemgetter

import numpy as np

from solver_core.optimize.engines.program import Floats, Indices, Program
from solver_core.optimize.formulation.bidder import Span

_MOST_OFFERS = 6


def shared_costs(program: Program, item_of_column: Indices, duals: Floats) -> Floats:
    """Each column's cost, with the rows that span several items priced in."""
    item = item_of_column[program.columns]
    lowest, highest = np.full(len(duals), len(item_of_column)), np.full(len(duals), -1)
    np.minimum.at(lowest, program.rows[item >= 0], item[item >= 0])
    np.maximum.at(highest, program.rows, item)
    prices = np.where(lowest == highest, 0.0, duals)
    return program.cost - np.bincount(
        program.columns, program.values * prices[program.rows], len(program.cost)
    )


def best_spans(
    offers: Sequence[Sequence[Span]], costs: Floats, need: float, overbuy: bool
) -> dict[Span, float]:
    """Quantities from at most one span of each offer that meet the need cheaply. Empty if none were found."""
    priced = [
        sorted(((span.unit_cost(costs), span) for span in offer), key=itemgetter(0)) for offer in offers
    ]
    priced = sorted(priced, key=lambda offer: offer[0][0])[:_MOST_OFFERS]
    best_cost, best = math.inf, dict[Span, float]()

    def extend(chosen: list[tuple[float, Span]], following: int) -> None:
        nonlocal best_cost, best
        left = need - sum(span.least for _, span in chosen)
        if left < -1e-9 and not overbuy:
            return
        cost, bought = sum(price * span.least for price, span in chosen), {}
        next_price = priced[following][0][0] if following < len(priced) else math.inf
        hoped_cost, hoped_left = cost, left  # if the next offer took all that it is cheaper for
        for price, span in sorted(chosen, key=itemgetter(0)):
            units = math.floor(min(max(left, 0.0), span.most - span.least) / span.pack + 1e-9) * span.pack
            cost, left, bought[span] = cost + price * units, left - units, span.least + units
            if price <= next_price:
                hoped_cost, hoped_left = cost, left
        if left <= 1e-9 and cost < best_cost:
            best_cost, best = cost, bought
        for price, span in chosen if overbuy and left > 1e-9 else ():  # one more pack covers the rest
            if left <= span.pack <= span.most - bought[span] and cost + price * span.pack < best_cost:
                best_cost, best = cost + price * span.pack, bought | {span: bought[span] + span.pack}
        for position in range(following, len(priced)):
            if hoped_left > 1e-9 and hoped_cost + hoped_left * next_price < best_cost:
                for choice in priced[position]:
                    extend([*chosen, choice], position + 1)

    extend([], 0)
    return best


def spans_in_use(offers: Sequence[Sequence[Span]], values: Floats) -> dict[Span, float]:
    """The spans nearest to what the LP buys from each offer. Dearer than the best, but true to every rule."""
    bought = {}
    for offer in offers:
        total = sum(
            values[span.switch] * span.least if span.quantity is None else values[span.quantity]
            for span in offer
        )
        if total > 1e-6:
            span = next((span for span in reversed(offer) if span.least <= total + 1e-6), offer[0])
            bought[span] = min(max(math.ceil(total / span.pack - 1e-6) * span.pack, span.least), span.most)
    return bought


def column_settings(
    offers: Sequence[Sequence[Span]], bought: Mapping[Span, float], step: float
) -> dict[int, float]:
    """Holds an item to these spans. Loose quantities stay free, so that the LP can balance them."""
    settings = {}
    for span in (span for offer in offers for span in offer):
        if span.switch is not None:
            settings[span.switch] = float(span in bought)
        if span.quantity is not None and span.pack > step:
            settings[span.quantity] = bought.get(span, 0.0)
    return settings
