"""Routes, trucks and part loads."""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from solver_core.event.model import Event, Route
from solver_core.optimize.accelerators.presolve.routes import routes_worth_choosing
from solver_core.optimize.formulation.bidder import Bidder, common_step
from solver_core.optimize.formulation.model import Expression, Model, Variable, plain_sum, weighted_sum


def define_routes(
    model: Model, event: Event, bidders: Mapping[str, Bidder], margin: float
) -> dict[Route, Variable]:
    """Returns the switch that chooses each route."""
    carried = {name: bidder for name, bidder in bidders.items() if event.needs_route(bidder.supplier)}
    most_load = {
        name: sum(float(event.items[item].weight) * bidder.most_quantity(item) for item in bidder.lots)
        for name, bidder in carried.items()
    }
    load_step = common_step(Fraction(item.weight * item.step) for item in event.items.values())
    chosen: dict[Route, Variable] = {}
    collections: dict[str, list[tuple[Variable, Variable]]] = defaultdict(list)
    for route in routes_worth_choosing(event):
        if not all(name in carried for name in route.suppliers):
            continue
        chosen[route] = model.switch()
        loads = [model.amount(most_load[name]) for name in route.suppliers]
        for name, load in zip(route.suppliers, loads, strict=True):
            model.require(load <= most_load[name] * chosen[route])
            collections[name].append((chosen[route], load))
        most = sum(most_load[name] for name in route.suppliers)
        always_loaded = any(
            all(event.items[item].weight for item in carried[name].lots) for name in route.suppliers
        )
        trucks = _Trucks(model, route, chosen[route], plain_sum(loads), most)
        model.costs.append(float(route.rate) * trucks.cost(load_step, always_loaded, margin))
    for name, bidder in carried.items():
        weights = (
            (lot.variable, float(lot.units * event.items[item].weight))
            for item, lots in bidder.lots.items()
            for lot in lots
        )
        model.require(plain_sum(switch for switch, _ in collections[name]) == bidder.wins())
        model.require(plain_sum(load for _, load in collections[name]) == weighted_sum(weights))
    return chosen


class _Trucks:
    def __init__(
        self, model: Model, route: Route, chosen: Variable, load: Expression, most_load: float
    ) -> None:
        self._model, self._route, self._chosen, self._load, self._most_load = (
            model,
            route,
            chosen,
            load,
            most_load,
        )

    def cost(self, load_step: Fraction, always_loaded: bool, margin: float) -> Expression:
        model, route = self._model, self._route
        per_truck, by_load = float(route.cost_per_truck), float(route.cost_per_unit) * self._load
        if not per_truck or (route.truck_capacity is None and route.ltl_rate is None):
            return by_load + per_truck * self._chosen
        capacity = min(float(route.truck_capacity or math.inf) * (1 - margin), self._most_load)
        if not capacity:
            return by_load
        trucks = model.count(math.ceil(self._most_load / capacity))
        if route.ltl_rate is None:
            model.require(self._load <= capacity * trucks)
            if always_loaded:
                model.require(trucks >= self._chosen)
            return by_load + per_truck * trucks
        most_part = min(self._most_load, per_truck / float(route.ltl_rate) if route.ltl_rate else math.inf)
        if route.truck_capacity:  # a full truck is never a part load, however low the rate
            full = Fraction(route.truck_capacity)
            most_part = min(most_part, float(full - common_step([full, load_step])) * (1 - margin))
        part = model.amount(most_part)
        model.require(part <= most_part * self._chosen)
        model.require(self._load <= capacity * trucks + part)
        return by_load + per_truck * trucks + float(route.ltl_rate) * part
