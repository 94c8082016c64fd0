"""Quantities come in steps: whole units, thousandths or packs."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal


def round_up(quantity: Decimal, step: Decimal) -> Decimal:
    return (quantity / step).to_integral_value(ROUND_CEILING) * step


def round_down(quantity: Decimal, step: Decimal) -> Decimal:
    return (quantity / step).to_integral_value(ROUND_FLOOR) * step


def just_below(quantity: Decimal, step: Decimal) -> Decimal:
    return round_up(quantity, step) - step
