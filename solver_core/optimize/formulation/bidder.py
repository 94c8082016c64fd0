"""One supplier inside the model: what can be bought from it, and the sums that other terms need."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from solver_core.event.model import Event, Interval, Item, Supplier
from solver_core.optimize.engines.program import Floats
from solver_core.optimize.formulation.ceilings import Ceilings
from solver_core.optimize.formulation.model import Expression, Model, Variable, plain_sum, weighted_sum


class Lot(NamedTuple):
    """One variable's part in buying an item. Costs are list prices in the supplier's currency."""

    variable: Variable
    units: Decimal  # for each 1 of the variable; 0 for a share of a lump sum
    cost: float  # likewise
    offer: str = ""
    level: tuple[str, str] | None = None  # bundle and level, if not from the price list
    covers: bool = True  # False for units that can only be surplus


class Span(NamedTuple):
    """The columns of one `item` interval. Without a quantity it is one amount; without a switch, optional."""

    quantity: int | None
    switch: int | None
    least: float
    most: float
    pack: float

    def unit_cost(self, costs: Floats) -> float:
        return float(costs[self.switch] / self.least if self.quantity is None else costs[self.quantity])


class Bidder:
    def __init__(self, model: Model, event: Event, supplier: Supplier, ceilings: Ceilings) -> None:
        self.model, self.event, self.supplier, self.ceilings = model, event, supplier, ceilings
        self.lots: dict[str, list[Lot]] = defaultdict(list)  # by item
        self.spans: dict[str, list[list[Span]]] = defaultdict(list)  # by item and offer
        self.levels: dict[tuple[str, str], Variable] = {}  # whether each bundle level is taken
        # Each gate is at most its number, and all are zero only if nothing is bought.
        self.gates: list[tuple[Expression, float]] = []
        self.tier_spend: list[
            tuple[Variable, float]
        ] = []  # list spend in each discount tier, and the fraction off
        self.tiers: dict[
            Decimal, Variable
        ] = {}  # whether each discount tier is the one reached, by threshold
        self._wins: dict[frozenset[str], Variable] = {}

    def within_ceiling(self, item: Item, price: Decimal, price_unit: Decimal = Decimal(1)) -> bool:
        return item.max_price is None or price * self.supplier.rate <= item.max_price * price_unit

    def buy_in(
        self, item: Item, offer: str, interval: Interval, most: Decimal, covers: bool = True
    ) -> Variable:
        """Adds a quantity at an interval's price."""
        quantity = self.model.quantity(most, item.step)
        self.lots[item.name].append(
            Lot(quantity, Decimal(1), float(interval.price / interval.price_unit), offer, covers=covers)
        )
        return quantity

    def choose_at_most_one(self, switches: list[Variable]) -> None:
        """Of switches that each mean that something is bought."""
        if len(switches) > 1:
            self.model.require(plain_sum(switches) <= 1)
        if switches:
            self.gates.append((plain_sum(switches), 1.0))

    def each_lot(self, items: Iterable[str] | None = None) -> Iterator[Lot]:
        for item in self.lots if items is None else items:
            yield from self.lots.get(item, ())

    def quantity(self, items: Iterable[str] | None = None) -> Expression:
        return weighted_sum((lot.variable, float(lot.units)) for lot in self.each_lot(items))

    def most_quantity(self, item: str) -> float:
        offered = sum(lot.variable.upBound * float(lot.units) for lot in self.lots.get(item, ()))
        limits = (self.ceilings.allowed(self.event.items[item]), self.supplier.capacity)
        return float(min([offered, *(float(limit) for limit in limits if limit is not None)]))

    def price_list_spend(self, items: Iterable[str] | None = None) -> Expression:
        return weighted_sum((lot.variable, lot.cost) for lot in self.each_lot(items) if lot.level is None)

    def list_spend(self, items: Iterable[str] | None = None) -> Expression:
        return weighted_sum((lot.variable, lot.cost) for lot in self.each_lot(items))

    def most_spend(self, items: Iterable[str] | None = None) -> float:
        most = 0.0
        for item in self.lots if items is None else items:
            lots = self.lots.get(item, ())
            dearest = max((lot.cost / float(lot.units) for lot in lots if lot.units), default=0.0)
            most += dearest * self.most_quantity(item) + sum(lot.cost for lot in lots if not lot.units)
        return most

    def wins(self, items: Iterable[str] | None = None) -> Variable:
        """A switch that is on exactly if some of these items are bought from it."""
        scope = frozenset(self.lots if items is None else filter(self.lots.__contains__, items))
        if scope not in self._wins:
            wins = self._wins[scope] = self.model.switch()
            ordered = sorted(scope)
            gates = (
                self.gates
                if len(scope) == len(self.lots)
                else [(self.quantity([item]), self.most_quantity(item)) for item in ordered]
            )
            for gate, most in gates:
                self.model.require(gate <= most * wins)
            self.model.require(
                weighted_sum(term for item in ordered for term in self._signs_of_buying(item)) >= wins
            )
        return self._wins[scope]

    def _signs_of_buying(self, item: str) -> list[tuple[Variable, float]]:
        """Terms that add up to 1 or more if the item is bought, else to 0. Switches are the tightest."""
        lots = [lot for lot in self.lots[item] if lot.units and lot.covers]
        switches = [
            span.switch for offer in self.spans.get(item, ()) for span in offer if span.switch is not None
        ]
        if len(switches) == len(lots):
            return [(self.model.variable_at(column), 1.0) for column in switches]
        per_step = float(1 / self.event.items[item].step)
        return [(lot.variable, 1.0 if lot.variable.cat == "Integer" else per_step) for lot in lots]


def common_step(amounts: Iterable[Fraction]) -> Fraction:
    """The largest amount of which all are whole multiples; zero if all are zero."""
    distinct = set(amounts)
    return Fraction(gcd(*(one.numerator for one in distinct)), lcm(*(one.denominator for one in distinct)))
