"""A mixed-integer program that every plan fits, at no less than its true profit. Its optimum is the bound."""

from collections import defaultdict
from collections.abc import Sequence

from solver_core.optimize.engines.program import Floats
from solver_core.planning.model.curve import Curve
from solver_core.planning.model.draft import Draft
from solver_core.planning.model.linear import Linear
from solver_core.planning.model.market import Line, Market
from solver_core.planning.model.mesh import Mesh
from solver_core.planning.model.vendor_model import VendorModel


class Sales:
    """The columns for what is sold, tied to the columns for what is bought."""

    def __init__(self, linear: Linear, market: Market, flows: dict[Line, int]) -> None:
        self._linear = linear
        self.demands = [linear.column(curve.most, upper=curve.most) for curve in market.curves]
        self.revenues = [linear.column(c.best_revenue, -1.0, c.best_revenue) for c in market.curves]
        balances: dict[str, list[tuple[int, float]]] = defaultdict(list)
        for curve, demand in zip(market.curves, self.demands, strict=True):
            for item, units in curve.recipe.items():
                balances[item].append((demand, -units))
        for line, flow in flows.items():
            if line.item in balances:
                balances[line.item].append((flow, 1.0))
        for terms in balances.values():
            linear.at_least(terms)

    def add_tangents(self, position: int, curve: Curve, offsets: Sequence[float]) -> None:
        for offset in offsets:
            slope, intercept = curve.tangent(offset)
            self._linear.at_most(
                [(self.revenues[position], 1.0), (self.demands[position], -slope)], intercept
            )


class Relaxation:
    """Minimises `offset` less the profit, which keeps the objective's size known and far from zero."""

    def __init__(self, market: Market, mesh: Mesh, least_rival_profit: float | None) -> None:
        self._linear = linear = Linear()
        self._vendors = [VendorModel(linear, market, v, mesh.vendors[v.name]) for v in market.vendors]
        flows = {line: flow for vendor in self._vendors for line, flow in vendor.usable.items()}
        self.tier_switches = {tier: choice.switch for v in self._vendors for tier, choice in v.tiers.items()}
        self._sales = Sales(linear, market, flows)
        for position, curve in enumerate(market.curves):
            self._sales.add_tangents(position, curve, mesh.offsets[position])
        if least_rival_profit is not None:
            markups = [term for vendor in self._vendors for term in vendor.markups]
            linear.at_most([*enumerate(linear.cost), *markups], -least_rival_profit)
        self.offset = 2 * market.best_revenue
        linear.equal([(linear.column(1.0, self.offset), 1.0)], 1.0)
        self.program = linear.program()

    def draft(self, solution: Floats) -> Draft:
        """Rounds a fractional solution too."""
        values = self._linear.natural(solution)
        purchases = (vendor.purchase(values) for vendor in self._vendors)
        return Draft(tuple(filter(None, purchases)), tuple(values[column] for column in self._sales.demands))

    def widen(self, solution: Floats) -> bool:
        """Extends the mesh where the solution lies beyond its end. False if it does not, or cannot be."""
        values = self._linear.natural(solution)
        return sum(vendor.widen(values) for vendor in self._vendors) > 0
