"""What a supplier's goods cost, with its fixed cost, minimum spend and capacity."""

from solver_core.event.grid import round_down
from solver_core.optimize.formulation.bidder import Bidder
from solver_core.optimize.formulation.discounts import net_spend


def define_supplier_terms(bidder: Bidder, margin: float) -> None:
    model, supplier = bidder.model, bidder.supplier
    model.costs.append(float(1 + supplier.adjustment / 100) * net_spend(bidder))
    if supplier.fixed_cost:
        model.costs.append(float(supplier.fixed_cost * supplier.rate) * bidder.wins())
    if supplier.min_spend:
        model.require(bidder.list_spend() >= float(supplier.min_spend) * (1 + margin) * bidder.wins())
    if supplier.capacity is not None:
        capacity = float(
            round_down(supplier.capacity, min(bidder.event.items[item].step for item in bidder.lots))
        )
        if capacity < sum(map(bidder.most_quantity, bidder.lots)):
            model.require(bidder.quantity() <= capacity * (bidder.wins() if supplier.fixed_cost else 1))
