"""The decisions in an award, with no prices: what a solver proposes and the audit judges."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple


class Purchase(NamedTuple):
    """A quantity from a price list."""

    supplier: str
    item: str
    offer: str
    quantity: Decimal


class BundlePick(NamedTuple):
    supplier: str
    bundle: str
    level: str
    quantities: tuple[tuple[str, Decimal], ...]  # item and quantity


class RoutePick(NamedTuple):
    carrier: str
    route: str


@dataclass(frozen=True, slots=True)
class Allocation:
    purchases: tuple[Purchase, ...] = ()
    bundles: tuple[BundlePick, ...] = ()
    routes: tuple[RoutePick, ...] = ()
