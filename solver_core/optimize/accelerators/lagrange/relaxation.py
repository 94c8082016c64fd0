"""A relaxed event: rows of which each supplier takes at most one, such as its intervals or discount tiers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np

from solver_core.optimize.engines.program import Flags, Floats, Indices


class Pricing(NamedTuple):
    """The relaxation at one set of multipliers."""

    constant: float
    values: Floats  # what each row adds to the constant if it is chosen
    shortfall: Callable[[Indices], Floats]  # for some chosen rows, the subgradient


@dataclass(frozen=True, kw_only=True)
class Relaxation(ABC):
    supplier: Indices  # of each row, ascending
    required: Flags  # by supplier: it must win
    fewest: int  # winners
    most: int
    floor: Floats  # the range of each multiplier
    ceiling: Floats
    pace: Floats  # how far each multiplier moves for one unit of shortfall, relative to the others
    BY_ROW: ClassVar[tuple[str, ...]]

    @abstractmethod
    def price_at(self, multipliers: Floats) -> Pricing: ...

    def keeping(self, rows: Flags | Indices) -> Self:
        return replace(self, **{name: getattr(self, name)[rows] for name in ("supplier", *self.BY_ROW)})

    def requiring(self, suppliers: Indices | Flags | int) -> Self:
        required = self.required.copy()
        required[suppliers] = True
        return replace(self, required=required)

    def alongside(self, rows: Indices) -> Flags:
        """The rows that remain possible once these are chosen."""
        kept = ~np.isin(self.supplier, self.supplier[rows])
        kept[rows] = True
        winners = self.required.copy()
        winners[self.supplier[rows]] = True
        return kept & winners[self.supplier] if winners.sum() >= self.most else kept

    @property
    def possible(self) -> bool:
        present = np.bincount(self.supplier, minlength=len(self.required)) > 0
        enough = max(self.fewest, int(self.required.sum())) <= min(self.most, int(present.sum()))
        return bool(enough and present[self.required].all())

    @property
    def undecided(self) -> Flags:
        alone = np.bincount(self.supplier)[self.supplier] == 1
        return ~(alone & self.required[self.supplier])

    def choose(self, values: Floats) -> Indices:
        """The cheapest rows that the limits on winners allow."""
        order = np.lexsort((values, self.supplier))
        owners = self.supplier[order]
        is_first = np.ones(len(order), bool)
        is_first[1:] = owners[1:] != owners[:-1]
        best = order[is_first]
        keys = np.where(self.required[owners[is_first]], -math.inf, values[best])
        return best[keys.argsort()[: min(max(np.count_nonzero(keys < 0), self.fewest), self.most)]]

    def penalties(self, values: Floats) -> tuple[Floats, Floats]:
        """How much the bound rises if a row must be chosen, and if a supplier must lose."""
        chosen = self.choose(values)
        wins = np.zeros(len(self.required), bool)
        wins[self.supplier[chosen]] = True
        held = np.zeros(len(wins))
        held[self.supplier[chosen]] = values[chosen]
        dearest_winner = held[wins & ~self.required].max(initial=-math.inf)
        cheapest_loser = values[~wins[self.supplier]].min(initial=math.inf)
        displaced = dearest_winner if len(chosen) == self.most else max(dearest_winner, 0.0)
        replacement = cheapest_loser if len(chosen) == self.fewest else min(cheapest_loser, 0.0)
        return values - np.where(wins, held, displaced)[self.supplier], np.where(
            wins, replacement - held, 0.0
        )


def opening_prices(listed: Floats, rank: int, ceiling: Floats) -> Floats:
    """A first guess at each item's multiplier: a price near the lowest. `listed` is infinite for no offer."""
    offers = np.isfinite(listed).sum(axis=0)
    near_lowest = np.sort(listed, axis=0)[np.clip(offers - 1, 0, rank), np.arange(listed.shape[1])]
    prices = np.minimum(near_lowest, ceiling)
    return np.where(np.isfinite(prices), prices, 0.0)


def sorted_columns(keys: Floats) -> Indices:
    """Each row's argsort, six times faster: the column number rides in the lowest bits of a plain sort."""
    mask = (1 << keys.shape[1].bit_length()) - 1
    packed = keys.view(np.int64) & ~mask
    packed |= np.arange(keys.shape[1])
    packed.view(np.float64).sort(axis=1)
    packed &= mask
    return packed
