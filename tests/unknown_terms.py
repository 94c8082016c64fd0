"""Events with a term that no shortcut has heard of."""

from dataclasses import dataclass, fields, replace
from decimal import Decimal

from solver_core.event.model import Supplier

REBATE = "suppliers.rebate"


@dataclass(frozen=True, slots=True)
class RebateSupplier(Supplier):
    rebate: Decimal = Decimal(0)


def with_rebate(event, rebate=5):
    """For the first supplier. Neither the audit nor the model reads it, so the optimum stays as it was."""
    first = next(iter(event.suppliers.values()))
    facts = {one.name: getattr(first, one.name) for one in fields(first)}
    changed = RebateSupplier(**facts, rebate=Decimal(rebate))
    return replace(event, suppliers={**event.suppliers, first.name: changed})
