"""An allocation as the audit priced it. Amounts are in the event's currency, and parts add up to totals."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from solver_core.award.allocation import Allocation
from solver_core.event.model import Rule


@dataclass(frozen=True, slots=True)
class Line:
    supplier: str
    item: str
    quantity: Decimal
    list_cost: Decimal  # with its share of a lump sum
    discount: Decimal
    net_cost: Decimal
    terms: str  # the interval, bands or bundle level that applied, in words
    offer: str = ""
    bundle: str = ""
    level: str = ""


@dataclass(frozen=True, slots=True)
class SupplierTotal:
    supplier: str
    quantity: Decimal
    goods: Decimal  # at list prices
    discount_percent: Decimal
    discount: Decimal
    net_spend: Decimal
    freight: Decimal  # a tour's cost is shared by load
    fixed_cost: Decimal
    total_cost: Decimal
    adjustment: Decimal


@dataclass(frozen=True, slots=True)
class ItemTotal:
    item: str
    required: Decimal
    awarded: Decimal
    surplus: Decimal
    outside: Decimal  # units left to the outside price
    outside_cost: Decimal
    gap: Decimal  # units that nobody supplies


@dataclass(frozen=True, slots=True)
class Haul:
    carrier: str
    route: str
    suppliers: tuple[str, ...]
    load: Decimal
    truck_capacity: Decimal | None
    trucks: int  # paid for whole
    part_load: Decimal  # sent at the part-load rate instead of in one more truck
    truck_cost: Decimal
    part_load_cost: Decimal
    load_cost: Decimal
    cost: Decimal


@dataclass(frozen=True, slots=True)
class RuleCheck:
    """One limit of a rule. `supplier` and `item` are set where the rule holds for each one separately."""

    rule: Rule
    supplier: str | None
    item: str | None
    value: Decimal
    whole: Decimal | None  # what a percent is taken of; None for a count
    low: Decimal | None  # in the unit of `value`, also where the rule gives a percent
    high: Decimal | None
    at_low: bool  # binding: one unit less would break it
    at_high: bool
    holds: bool

    @property
    def binding(self) -> bool:
        return self.at_low or self.at_high


@dataclass(frozen=True, slots=True)
class Savings:
    """Over the items that have a baseline price, and without any units left as gaps."""

    items: int
    baseline: Decimal
    goods_cost: Decimal  # net spend, and units at the outside price
    freight: Decimal  # these items' share, by load
    fixed_costs: Decimal  # these items' share, by net spend
    on_goods: Decimal
    on_landed_cost: Decimal


@dataclass(frozen=True, slots=True)
class Award:
    allocation: Allocation
    lines: tuple[Line, ...]
    suppliers: tuple[SupplierTotal, ...]  # the winners
    items: tuple[ItemTotal, ...]
    hauls: tuple[Haul, ...]
    rule_checks: tuple[RuleCheck, ...]
    goods: Decimal
    discounts: Decimal
    freight: Decimal
    fixed_costs: Decimal
    outside_cost: Decimal
    total_cost: Decimal
    adjustments: Decimal
    evaluated_cost: Decimal
    savings: Savings | None
    faults: tuple[str, ...]  # broken terms and rules; with any, this must not be shown as an award

    @property
    def gaps(self) -> tuple[ItemTotal, ...]:
        return tuple(item for item in self.items if item.gap)

    @property
    def missing_fractions(self) -> Fraction:
        return sum((Fraction(item.gap) / Fraction(item.required) for item in self.gaps), Fraction())

    @property
    def surplus(self) -> Decimal:
        return sum((item.surplus for item in self.items), Decimal())
