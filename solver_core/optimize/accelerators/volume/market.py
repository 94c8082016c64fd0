"""An event as a choice of at most one interval from each supplier, where it has that shape."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver_core.optimize.accelerators.lagrange.relaxation import (
    Pricing,
    Relaxation,
    opening_prices,
    sorted_columns,
)
from solver_core.optimize.engines.program import Floats, Indices


@dataclass(frozen=True, kw_only=True)
class Market(Relaxation):
    """Rows are intervals and columns are items. Costs are evaluated costs; `ceiling` is the outside price."""

    demand: Floats
    overbuy: bool
    low: Floats  # of the total quantity
    high: Floats
    fixed: Floats
    source: Indices  # its row in the two tables, which all nodes of a search share
    all_prices: Floats
    all_caps: Floats  # zero where the item cannot be bought
    pad_price: Floats  # with overbuy, of surplus bought only to reach `low`
    pad_item: Indices
    BY_ROW = ("low", "high", "fixed", "source", "pad_price", "pad_item")

    @cached_property
    def price(self) -> Floats:
        return self.all_prices[self.source]

    @cached_property
    def cap(self) -> Floats:
        return self.all_caps[self.source]

    def price_at(self, multipliers: Floats) -> Pricing:
        """Each interval is a continuous knapsack, and one sort solves them all."""
        reduced, cap, order, filled, total = self._fill(multipliers)
        bought = np.minimum(np.maximum(total[:, None] - filled + cap, 0), cap)
        values = self.fixed + np.vecdot(bought, reduced)
        if self.overbuy:
            values += np.maximum(self.low - total, 0) * self.pad_price

        def shortfall(chosen: Indices) -> Floats:
            return self.demand - np.bincount(order[chosen].ravel(), bought[chosen].ravel(), len(self.demand))

        return Pricing(float(multipliers @ self.demand), values, shortfall)

    def first_prices(self) -> Floats:
        return opening_prices(np.where(self.cap > 0, self.price, math.inf), 3, self.ceiling)

    def excess(self, multipliers: Floats) -> Floats:
        """How far each price lies above the dearest one that its interval buys, after the multipliers."""
        reduced, _, _, filled, total = self._fill(multipliers)
        last = np.minimum((filled < total[:, None]).sum(axis=1), len(self.demand) - 1)
        marginal = np.where(
            (self.low < total) & (total < self.high), 0.0, reduced[np.arange(len(last)), last]
        )
        return self.price - multipliers - marginal[:, None]

    def _fill(self, multipliers: Floats) -> tuple[Floats, Floats, Indices, Floats, Floats]:
        reduced = self.price - multipliers
        order = sorted_columns(reduced)
        cells = order + np.arange(len(order))[:, None] * len(multipliers)
        reduced, cap = reduced.take(cells), self.cap.take(cells)
        total = np.minimum(np.maximum(np.einsum("ij,ij->i", cap, reduced < 0), self.low), self.high)
        if self.overbuy:
            total = np.minimum(total, np.einsum("ij,ij->i", cap, reduced < self.pad_price[:, None]))
        return reduced, cap, order, cap.cumsum(axis=1), total
