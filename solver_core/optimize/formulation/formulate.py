"""Builds the whole model of an event, and reads a solution back as an allocation."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal

from solver_core.award.allocation import Allocation, BundlePick, Purchase, RoutePick
from solver_core.event.model import Event
from solver_core.event.reach import shut_out_suppliers
from solver_core.optimize.engines.program import Floats, Program
from solver_core.optimize.formulation.bidder import Bidder, Span
from solver_core.optimize.formulation.bundles import define_bundles, require_bundles
from solver_core.optimize.formulation.ceilings import Ceilings
from solver_core.optimize.formulation.demand import define_demand
from solver_core.optimize.formulation.discounts import define_discounts
from solver_core.optimize.formulation.model import Model, column_of
from solver_core.optimize.formulation.prices import define_prices
from solver_core.optimize.formulation.routes import define_routes
from solver_core.optimize.formulation.rules import define_rules
from solver_core.optimize.formulation.supplier_terms import define_supplier_terms


class Formulation:
    def __init__(self, event: Event, budget: Decimal | None = None, margin: float = 0.0) -> None:
        """`budget`: dearer awards may be cut off. `margin`: stay this fraction inside every limit on money or
        load.
        """
        model, ceilings, shut_out = Model(), Ceilings(event, budget), shut_out_suppliers(event)
        self.event = event
        self._bidders: dict[str, Bidder] = {}
        for name, supplier in event.suppliers.items():
            if name in shut_out:
                continue
            bidder = Bidder(model, event, supplier, ceilings)
            define_prices(bidder)
            define_bundles(bidder)
            if bidder.lots:
                define_discounts(bidder, margin)
                define_supplier_terms(bidder, margin)
                self._bidders[name] = bidder
        require_bundles(model, event, self._bidders)
        self._routes = define_routes(model, event, self._bidders, margin)
        coverage = define_demand(model, event, self._bidders.values())
        define_rules(model, event, self._bidders, self._routes, margin)
        self.program = model.to_program()
        self.steps = model.steps()
        self.column_items = model.column_items
        self.missing_fractions = model.coefficients(coverage.missing_fractions)
        self.units = model.coefficients(coverage.units)

    def in_tiers(self, thresholds: Mapping[str, Decimal]) -> Program:
        """The program with each of these suppliers held to the discount tier that starts at its threshold."""
        program = self.program
        for name in thresholds.keys() & self._bidders.keys():
            for threshold, switch in self._bidders[name].tiers.items():
                if threshold or thresholds[name]:
                    setting = float(threshold == thresholds[name])
                    program = program.with_bounds(column_of(switch), setting, setting)
        return program

    def plain_offers(self, item: str) -> list[list[Span]]:
        """The item's offers, if `item` intervals are the only way to get it."""
        offers = [spans for bidder in self._bidders.values() for spans in bidder.spans.get(item, ())]
        lots = sum(lot.covers for bidder in self._bidders.values() for lot in bidder.each_lot([item]))
        return (
            offers if lots == sum(map(len, offers)) and self.event.items[item].outside_price is None else []
        )

    def allocation(self, values: Floats) -> Allocation:
        """Rounds to the nearest step and switch. The audit says whether that still holds together."""
        purchases: list[Purchase] = []
        picks: list[BundlePick] = []
        numbers = values.tolist()
        for name, bidder in self._bidders.items():
            taken: dict[tuple[str, str], list[tuple[str, Decimal]]] = {
                level: [] for level, switch in bidder.levels.items() if numbers[column_of(switch)] > 0.5
            }
            for item, lots in bidder.lots.items():
                step = self.event.items[item].step
                bought: dict[tuple[str, tuple[str, str] | None], Decimal] = defaultdict(Decimal)
                for lot in lots:
                    column = column_of(lot.variable)
                    if numbers[column] > 1e-4:
                        unit = step if self.steps[column] else Decimal(1)
                        bought[lot.offer, lot.level] += (
                            round(numbers[column] / float(unit)) * unit * lot.units
                        )
                for (offer, level), quantity in bought.items():
                    if quantity and level is None:
                        purchases.append(Purchase(name, item, offer, quantity))
                    elif quantity and level in taken:
                        taken[level].append((item, quantity))
            picks += [BundlePick(name, *level, tuple(quantities)) for level, quantities in taken.items()]
        routes = (
            RoutePick(route.carrier, route.name)
            for route, switch in self._routes.items()
            if numbers[column_of(switch)] > 0.5
        )
        return Allocation(tuple(purchases), tuple(picks), tuple(routes))
