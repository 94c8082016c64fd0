"""One supplier inside the model: what can be bought from it, and the sums that other terms need.

For a set of items I, wins[s, I] is a binary that is on exactly if s supplies any of them:

    on[k] <= wins[s, I]                        for its purchases of I, as linking rows
    sum(on[k], its purchases of I) >= wins[s, I]

Under a rule on overall spend, its list spend in each discount tier t is a variable: spend[t] <= most y[t].
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

import numpy as np
import pulp

from solver_core.event.model import ONE, Item, Supplier
from solver_core.optimize.engines.program import Floats, Indices
from solver_core.optimize.formulation.model import Expression, Model, Variable, plain_sum, weighted_sum
from solver_core.optimize.formulation.purchases import NONE
from solver_core.optimize.formulation.upper_bounds import UpperBounds

_ABOVE = 1 + 1e-9  # against rounding in an upper bound


class Source(NamedTuple):
    """The part of a bid that a group of purchase columns stands for."""

    item: str
    offer: str = ""
    level: tuple[str, str] | None = None  # bundle and level, if not from the price list


class Bidder:
    """First the bid's terms add their purchases. After `make_columns`, any term can ask for sums of them.

    Where a method takes `items`, None means all.
    """

    def __init__(self, model: Model, number: int, supplier: Supplier, bounds: UpperBounds) -> None:
        self.model, self.number, self.supplier, self.bounds = model, number, supplier, bounds
        self.event = bounds.event
        self.sources: list[Source] = []
        self.levels: dict[tuple[str, str], Variable] = {}  # whether each bundle level is taken
        self.lump_sums: dict[str, list[tuple[Variable, float]]] = defaultdict(list)  # shares, by item
        self._drafts: list[tuple[float, ...]] = []
        self._choices: list[list[Variable]] = []
        self._spends: dict[int, Expression] = {}  # by the tier's column
        # With its spend as variables, the rules on it and its thresholds meet in a few short rows.
        self._has_spend_totals = any(
            rule.measure == "spend" and not rule.per_item and rule.items is None for rule in self.event.rules
        )
        self._net_spends: dict[tuple[str, ...] | None, Expression] = {}
        self._wins: dict[frozenset[str], Variable] = {}

    def within_ceiling(self, item: Item, price: Decimal, price_unit: Decimal = ONE) -> bool:
        return item.max_price is None or price * self.supplier.rate <= item.max_price * price_unit

    def group_for(self, source: Source) -> int:
        self.sources.append(source)
        return len(self.sources) - 1

    def add_purchase(
        self,
        group: int,
        quantity: tuple[Decimal, Decimal, Decimal],
        price: Decimal,
        offset: float = 0.0,
        under: int = NONE,
        compulsory: bool = False,
    ) -> None:
        """`quantity` is least, most and pack. Its list cost is `offset` plus `price` for each unit.

        `under` is the column of a binary that must be on for it, and that forces it if it is `compulsory`.
        """
        self._drafts.append((group, *map(float, quantity), float(price), offset, under, compulsory))

    def choose_at_most_one(self, binaries: list[Variable]) -> None:
        """Of binaries that each mean that the supplier wins."""
        if len(binaries) > 1:
            self.model.require(plain_sum(binaries) <= 1)
        if binaries:
            self._choices.append(binaries)

    def close_bid(self) -> bool:
        """Fits the purchases to what rules say of single items. False if there are none."""
        bounds = self.bounds
        group, least, most, pack, price, offset, under, compulsory = np.reshape(self._drafts, (-1, 8)).T
        group, under, compulsory = group.astype(np.intp), under.astype(np.intp), compulsory > 0
        item = np.array([bounds.number[source.item] for source in self.sources], np.intp)[group]
        step = bounds.step[item]
        least, most, pack = (np.round(part / step) for part in (least, most, pack))
        self._groups_of = np.bincount(
            item[np.unique(group, return_index=True)[1]], minlength=len(bounds.step)
        )
        floor = np.where((self._groups_of[item] == 1) & ~compulsory, bounds.floors(self.supplier)[item], 0)
        least = np.maximum(least, np.ceil(floor / pack) * pack)
        # With no minimum and no rival in its group, a purchase needs no binary unless a rule counts it.
        rivals = np.unique(
            group * (under.max(initial=0) + 2) + under, return_inverse=True, return_counts=True
        )
        optional = (least == pack) & (offset == 0) & (rivals[2][rivals[1]] == 1)
        optional &= (least <= most) & ~compulsory & ~bounds.counted[item]
        least[optional] = 0
        # Past the need, units serve only to reach a threshold. Kept apart, they cannot loosen the LP.
        covering = np.ceil(bounds.need[item] / pack) * pack
        split = ~optional & ~compulsory & (least < covering) & (most > bounds.need[item])
        kept = np.concatenate([np.flatnonzero(least <= most), np.flatnonzero(split)])
        self._least = np.concatenate([least[least <= most], covering[split]])
        self._most = np.concatenate([np.where(split, covering - pack, most)[least <= most], most[split]])
        self._item, self._group, self._pack = item[kept], group[kept], pack[kept]
        self._price, self._offset = (price * step)[kept], offset[kept]
        self._under, self._compulsory = under[kept], compulsory[kept]
        self._find_extremes()
        return len(kept) > 0

    def _find_extremes(self) -> None:
        bounds, count = self.bounds, len(self.bounds.step)
        by_group, item_of = np.zeros(len(self.sources)), np.zeros(len(self.sources), np.intp)
        np.maximum.at(by_group, self._group, self._most)
        item_of[self._group] = self._item
        self._offered = np.bincount(item_of, by_group, count) * bounds.step
        self._most_quantity = np.minimum(self._offered, bounds.most_from(self.supplier))
        dearest, self._least_quantity = np.zeros(count), np.full(count, np.inf)
        smallest = np.maximum(self._least, self._pack)
        np.maximum.at(dearest, self._item, self._price + np.maximum(self._offset, 0) / smallest)
        np.minimum.at(self._least_quantity, self._item, smallest * bounds.step[self._item])
        cheapest = np.full(count, np.inf)
        np.minimum.at(cheapest, self._item, self._price + np.minimum(self._offset, 0) / smallest)
        kept = 1 - max((tier.percent for tier in self.supplier.discounts), default=0) / Decimal(100)
        self._least_net = float(kept * self.supplier.rate)  # of one unit of list spend
        self.cheapest = cheapest * self._least_net  # net, for a step of each item
        self.dearest = dearest * float(self.supplier.rate)
        self._most_spend = dearest / bounds.step * self._most_quantity
        for name, shares in self.lump_sums.items():
            self._most_spend[bounds.number[name]] += sum(share for _, share in shares)
        names = list(bounds.number)
        self.items = dict.fromkeys(names[number] for number in np.unique(self._item).tolist())

    def make_columns(self, tiers: Sequence[tuple[Variable, float]]) -> None:
        """Each price-list purchase gets a column for each discount tier: a binary and the fraction off."""
        model, self._tiers = self.model, tiers
        listed = np.array([source.level is None for source in self.sources])[self._group]
        untiered = np.flatnonzero(~listed if tiers else np.ones(len(listed), bool))
        parts = [untiered, *(np.flatnonzero(listed) for _ in tiers)]
        order, sizes = np.concatenate(parts), list(map(len, parts))
        self._tier = np.repeat([NONE, *(model.column_of(binary) for binary, _ in tiers)], sizes)
        self._kept = np.repeat([1.0, *(1 - off for _, off in tiers)], sizes)
        self._price, self._offset, self._under = self._price[order], self._offset[order], self._under[order]
        least, pack = self._least[order], self._pack[order]
        self.groups = self._group[order]
        self.purchases, self.first = model.add_purchases(
            *(self._item[order], self.number, self.groups),
            (least, pack, np.round((self._most[order] - least) / pack)),
            np.where(self._compulsory[order], self._under, NONE),
        )
        for binaries in (self._under, self._tier):
            model.link(self.first + np.flatnonzero(binaries != NONE), binaries[binaries != NONE])
        self._by_item = np.argsort(self.purchases.item, kind="stable")
        self._starts = np.searchsorted(
            self.purchases.item[self._by_item], np.arange(len(self.bounds.step) + 1)
        ).tolist()

    def _numbers(self, items: Iterable[str]) -> list[int]:
        return [self.bounds.number[name] for name in items]

    def _of(self, items: Iterable[str] | None) -> Indices:
        if items is None:
            return self._by_item
        parts = [self._by_item[self._starts[at] : self._starts[at + 1]] for at in self._numbers(items)]
        return parts[0] if len(parts) == 1 else np.concatenate([self._by_item[:0], *parts])

    def _sum(self, chosen: Indices, per_step: Floats, per_on: Floats | float = 0.0) -> Variable:
        purchases = self.purchases
        return self.model.sum_of(
            *purchases.terms(
                chosen, per_on + per_step * purchases.least[chosen], per_step * purchases.pack[chosen]
            )
        )

    def _units(self, chosen: Indices, weight: Floats | None = None) -> Variable:
        per_step = self.bounds.step if weight is None else self.bounds.step * weight
        return self._sum(chosen, per_step[self.purchases.item[chosen]])

    def quantity(self, items: Iterable[str] | None = None) -> Expression:
        return self._units(self._of(items))

    def quantity_under(self, binaries: Iterable[Variable], items: Iterable[str] | None = None) -> Expression:
        chosen = self._of(items)
        return self._units(chosen[np.isin(self._under[chosen], list(map(self.model.column_of, binaries)))])

    def load(self, weight: Floats) -> Expression:
        return self._units(self._of(None), weight)

    def spend_in(self, tier: Variable | None) -> Expression:
        """The list spend if this is the discount tier, else zero. In the supplier's currency.

        With no tier, the spend that no discount touches.
        """
        column = NONE if tier is None else self.model.column_of(tier)
        if column not in self._spends:
            chosen = np.flatnonzero(self._tier == column)
            spend = self._sum(chosen, self._price[chosen], self._offset[chosen])
            if tier is None:
                spend = spend + self._lump_sums(None)
            if self._has_spend_totals and len(chosen):
                total = self.model.amount(most := self.most_spend() * _ABOVE)
                self.model.require(spend == total)
                self.model.require(total <= most * (self.wins() if tier is None else tier))
                spend = total
            self._spends[column] = spend
        return self._spends[column]

    def net_spends(self) -> list[tuple[Expression, Expression]]:
        """Its whole net spend in parts, each with a binary that is on if the part is above zero."""
        rate = float(self.supplier.rate)
        in_tiers = [(rate * (1 - off) * self.spend_in(tier), tier) for tier, off in self._tiers]
        return [*in_tiers, (rate * self.spend_in(None), self.wins())]

    def list_spend(self) -> Expression:
        """Before discount, in the supplier's currency."""
        return pulp.lpSum(self.spend_in(tier) for tier in (None, *(tier for tier, _ in self._tiers)))

    def net_spend(self, items: tuple[str, ...] | None = None) -> Expression:
        """After discount, in the event's currency."""
        if items not in self._net_spends:
            self._net_spends[items] = self._define_net_spend(items)
        return self._net_spends[items]

    def _define_net_spend(self, items: tuple[str, ...] | None) -> Expression:
        if self._has_spend_totals and items is not None and len(items) == len(self.event.items):
            return pulp.lpSum(part for part, _ in self.net_spends())
        chosen, rate = self._of(items), float(self.supplier.rate)
        kept = rate * self._kept[chosen]
        spend = self._sum(chosen, kept * self._price[chosen], kept * self._offset[chosen])
        return spend + rate * self._lump_sums(items) if self.lump_sums else spend

    def _lump_sums(self, items: Iterable[str] | None) -> Expression:
        names = self.lump_sums if items is None else items
        return weighted_sum(share for name in names for share in self.lump_sums.get(name, ()))

    def never_free(self, items: Sequence[str]) -> bool:
        """Whether winning any of these items means spend on them."""
        chosen = self._of(items)
        unpriced = chosen[self._price[chosen] * self._kept[chosen] <= 0]
        return self._lines(unpriced) <= self._shared_lines(items)

    def never_paid_for_nothing(self, items: Sequence[str]) -> bool:
        """Whether spend on these items means winning some. A lump sum can fall on an empty line."""
        chosen = self._of(items)
        compulsory = self._lines(chosen[self.purchases.compulsory[chosen]])
        return len(items) == len(self.event.items) or self._shared_lines(items) <= compulsory

    def _lines(self, chosen: Indices) -> set[tuple[int, int]]:
        """The binary that each purchase lies under, and its item."""
        return set(zip(self._under[chosen].tolist(), self.purchases.item[chosen].tolist(), strict=True))

    def _shared_lines(self, items: Sequence[str]) -> set[tuple[int, int]]:
        """The same for the lines that bear a share of a lump sum."""
        number, column_of = self.bounds.number, self.model.column_of
        return {
            (column_of(taken), number[name]) for name in items for taken, _ in self.lump_sums.get(name, ())
        }

    def only_if(self, binary: Variable, items: Iterable[str]) -> None:
        """None of these items is bought from it unless the binary is on."""
        self.model.link(self.first + self._of(items), self.model.column_of(binary))

    def least_quantity(self, item: str) -> float:
        """If any is bought."""
        return float(self._least_quantity[self.bounds.number[item]])

    def offered_quantity(self, items: Iterable[str] | None = None) -> float:
        """The most that its purchase columns can add up to."""
        return self._total(self._offered, items)

    def most_spend(self, items: Iterable[str] | None = None) -> float:
        """Before discount, in the supplier's currency."""
        return min(self._total(self._most_spend, items), self.bounds.most_net_spend / self._least_net)

    def most_lump_sums(self, items: Iterable[str]) -> float:
        """In the event's currency."""
        shares = (share for name in items for _, share in self.lump_sums.get(name, ()))
        return sum(shares) * float(self.supplier.rate)

    def _total(self, by_item: Floats, items: Iterable[str] | None) -> float:
        return float(by_item.sum() if items is None else sum(by_item[at] for at in self._numbers(items)))

    def most_load(self, weight: Floats) -> float:
        """With the heaviest items first, up to the most units that it may supply."""
        order = np.argsort(-weight)
        filled = np.minimum(self._most_quantity[order].cumsum(), self.bounds.most_in_all(self.supplier))
        return float(np.diff(filled, prepend=0.0) @ weight[order])

    def wins(self, items: Iterable[str] | None = None) -> Expression:
        """1 if some of these items are bought from it, else 0."""
        scope = frozenset(self.items if items is None else filter(self.items.__contains__, items))
        if scope not in self._wins:
            self._wins[scope] = self._define_wins(sorted(scope))
        return self._wins[scope]

    def _define_wins(self, scope: list[str]) -> Expression:
        model, purchases, chosen = self.model, self.purchases, self._of(scope)
        everything, optional = len(scope) == len(self.items), purchases.on[chosen] == NONE
        bought = model.sum_of(*purchases.terms(chosen, np.ones(len(chosen)), optional.astype(float)))
        item = self.bounds.number[scope[0]] if len(scope) == 1 and not everything else NONE
        if item != NONE and self._groups_of[item] == 1 and not optional.any():
            return bought
        with model.about(item, self.number):
            wins = model.binary()
        model.require(bought >= wins)
        if everything:  # what lies under another of its binaries is linked through that one
            chosen = chosen[(self._under[chosen] == NONE) & (self._tier[chosen] == NONE)]
            for binaries in self._choices:
                model.require(plain_sum(binaries) <= wins)
        elif item == NONE:
            model.require(wins <= self.wins())
        model.link(self.first + chosen, model.column_of(wins))
        return wins


def common_step(amounts: Iterable[Fraction]) -> Fraction:
    """The largest amount of which all are whole multiples; zero if all are zero."""
    distinct = set(amounts)
    return Fraction(gcd(*(one.numerator for one in distinct)), lcm(*(one.denominator for one in distinct)))
