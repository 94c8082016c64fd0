"""The officer's estimates of suppliers' costs: price floors, and the same event at other prices."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from solver_core.event.model import ZERO, BundleLine, Event, Level, Supplier
from solver_core.event.problems import InputError, Problem

Pricing = Callable[[str, str, BundleLine], Decimal]  # bundle, level and line give the new unit price


def costed_lines(supplier: Supplier) -> list[BundleLine]:
    levels = (level for bundle in supplier.bundles for level in bundle.levels)
    return [line for level in levels for line in level.lines if line.unit_cost is not None]


def require_estimates(event: Event) -> None:
    costed = [(supplier, line) for supplier in event.suppliers.values() for line in costed_lines(supplier)]
    if not costed:
        raise InputError(
            "A rehearsal needs your estimate of what the goods cost the suppliers. Fill in unit_cost in "
            "bundles."
        )
    problems = [
        Problem(
            "error",
            "bundles",
            line.row,
            "unit_price",
            f"A rehearsal does not support an opening price above the max_price of {line.item}. Start this "
            "price at the ceiling, or clear the ceiling.",
        )
        for supplier, line in costed
        if (ceiling := event.items[line.item].max_price) is not None
        and line.unit_price * supplier.rate > ceiling
    ]
    if problems:
        raise InputError(problems)


def floor_of(supplier: Supplier, line: BundleLine) -> Decimal:
    """A price with no cost estimate, or already below its floor, stays where it is."""
    if line.unit_cost is None:
        return line.unit_price
    return min(line.unit_price, line.unit_cost * (1 + supplier.min_markup / 100))


def repriced(supplier: Supplier, pricing: Pricing) -> Supplier:
    def new_level(bundle: str, level: Level) -> Level:
        lines = (line._replace(unit_price=pricing(bundle, level.name, line)) for line in level.lines)
        return level._replace(lines=tuple(lines))

    return _with_levels(supplier, new_level)


def at_floor(supplier: Supplier) -> Supplier:
    return repriced(supplier, lambda _bundle, _level, line: floor_of(supplier, line))


def at_cost(supplier: Supplier) -> Supplier:
    """A level's lump sum counts as earnings if any of its lines has a cost estimate."""

    def new_level(_bundle: str, level: Level) -> Level:
        if all(line.unit_cost is None for line in level.lines):
            return level
        lines = (
            line if line.unit_cost is None else line._replace(unit_price=line.unit_cost)
            for line in level.lines
        )
        return Level(level.name, tuple(lines), ZERO)

    return _with_levels(supplier, new_level)


def with_suppliers(event: Event, *suppliers: Supplier) -> Event:
    return replace(
        event, suppliers={**event.suppliers, **{supplier.name: supplier for supplier in suppliers}}
    )


def _with_levels(supplier: Supplier, new_level: Callable[[str, Level], Level]) -> Supplier:
    bundles = (
        bundle._replace(levels=tuple(new_level(bundle.name, level) for level in bundle.levels))
        for bundle in supplier.bundles
    )
    return replace(supplier, bundles=tuple(bundles))
