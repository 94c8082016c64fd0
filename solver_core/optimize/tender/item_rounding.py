"""Picks the best price intervals for one item at a time, with the LP's duals standing in for all the others.

An engine is slow at many small independent choices, because its tree multiplies them.
"""

import math
from collections.abc import Sequence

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
) -> list[Span] | None:
    """At most one span from each offer, so that the need is met at the least cost."""
    priced = [
        sorted(((span.unit_cost(costs), span) for span in offer), key=lambda one: one[0]) for offer in offers
    ]
    priced = sorted(priced, key=lambda offer: offer[0][0])[:_MOST_OFFERS]
    best: tuple[float, list[Span] | None] = (math.inf, None)

    def extend(chosen: list[tuple[float, Span]], following: int) -> None:
        nonlocal best
        left = need - sum(span.least for _, span in chosen)
        if left < -1e-9 and not overbuy:
            return
        cost = sum(price * span.least for price, span in chosen)
        next_price = priced[following][0][0] if following < len(priced) else math.inf
        hoped_cost, hoped_left = cost, left  # if the next offer took all that it is cheaper for
        for price, span in sorted(chosen, key=lambda one: one[0]):
            units = min(max(left, 0.0), span.most - span.least)
            cost, left = cost + price * units, left - units
            if price <= next_price:
                hoped_cost, hoped_left = cost, left
        if left <= 1e-9 and cost < best[0]:
            best = cost, [span for _, span in chosen]
        for position in range(following, len(priced)):
            if hoped_left > 1e-9 and hoped_cost + hoped_left * next_price < best[0]:
                for choice in priced[position]:
                    extend([*chosen, choice], position + 1)

    extend([], 0)
    return best[1]
