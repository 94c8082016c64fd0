"""The buyer's rules."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal

import pulp

from solver_core.event.grid import round_down, round_up
from solver_core.event.model import ONE, Event, Limit, Route, Rule
from solver_core.event.scopes import Scope, rule_scopes
from solver_core.optimize.formulation.bidder import Bidder
from solver_core.optimize.formulation.discounts import net_spend
from solver_core.optimize.formulation.model import Expression, Model, Variable, plain_sum


def define_rules(
    model: Model, event: Event, bidders: Mapping[str, Bidder], routes: Mapping[Route, Variable], margin: float
) -> None:
    rules = _Rules(model, event, bidders, routes, margin)
    for rule in event.rules:
        for scope in rule_scopes(event, rule):
            with model.about(scope.items[0] if rule.per_item else None):
                rules.define(rule, scope)


class _Rules:
    def __init__(
        self,
        model: Model,
        event: Event,
        bidders: Mapping[str, Bidder],
        routes: Mapping[Route, Variable],
        margin: float,
    ) -> None:
        self._model, self._event, self._bidders, self._routes, self._margin = (
            model,
            event,
            bidders,
            routes,
            margin,
        )
        self._spend: dict[tuple[str, tuple[str, ...]], Variable] = {}

    def define(self, rule: Rule, scope: Scope) -> None:
        bidders = [self._bidders[name] for name in scope.suppliers if name in self._bidders]
        bidders = [bidder for bidder in bidders if any(item in bidder.lots for item in scope.items)]
        if rule.measure == "spend":
            self._limit_spend(rule, scope, bidders)
        elif rule.measure == "quantity":
            items = [self._event.items[name] for name in scope.items]
            quantity = pulp.lpSum(bidder.quantity(scope.items) for bidder in bidders)
            most = sum(bidder.most_quantity(name) for bidder in bidders for name in scope.items)
            step = min((item.step for item in items), default=ONE)
            self._limit_steps(rule, quantity, most, step, sum((item.quantity for item in items), Decimal()))
        else:
            counted = (
                [bidder.wins(scope.items) for bidder in bidders]
                if rule.measure == "supplier_count"
                else self._carriers(scope)
            )
            self._limit_steps(rule, plain_sum(counted), len(counted), ONE, ONE)

    def _limit_steps(self, rule: Rule, value: Expression, most: float, step: Decimal, whole: Decimal) -> None:
        """A measure that moves in steps, so its limits can be rounded inward."""

        def absolute(limit: Limit) -> Decimal:
            return limit.amount * whole / 100 if limit.is_percent else limit.amount

        if rule.max and (high := float(round_down(absolute(rule.max), step))) < most:
            self._model.require(value <= high)
            most = high
        if rule.min and (low := float(round_up(absolute(rule.min), step))):
            self._model.require(value >= low * self._minimum_binds(rule, value, most))

    def _limit_spend(self, rule: Rule, scope: Scope, bidders: list[Bidder]) -> None:
        value = plain_sum(self._net_spend(bidder, scope.items) for bidder in bidders)
        everyone = list(self._bidders.values())

        def most_spend(some: list[Bidder]) -> float:
            return sum(self._net_spend(bidder, scope.items).upBound for bidder in some)

        def absolute(limit: Limit, slack: float) -> Expression:
            amount = float(limit.amount) * (1 + slack)
            return (
                amount / 100 * plain_sum(self._net_spend(b, scope.items) for b in everyone)
                if limit.is_percent
                else amount
            )

        if rule.max and bidders:
            self._model.require(value <= absolute(rule.max, -self._margin))
        if rule.min and rule.min.amount:
            low, binds = (
                absolute(rule.min, self._margin),
                self._minimum_binds(rule, value, most_spend(bidders)),
            )
            highest = (
                float(rule.min.amount) / 100 * most_spend(everyone) * (1 + self._margin)
                if rule.min.is_percent
                else low
            )
            self._model.require(value >= low - highest * (1 - binds))

    def _minimum_binds(self, rule: Rule, value: Expression, most: float) -> Expression:
        if not rule.winners_only:
            return 1
        above_zero = self._model.switch()
        self._model.require(value <= most * above_zero)
        return above_zero

    def _net_spend(self, bidder: Bidder, items: tuple[str, ...]) -> Variable:
        """A variable of its own keeps the rows of a share rule short."""
        key = bidder.supplier.name, items
        if key not in self._spend:
            self._spend[key] = self._model.amount(
                bidder.most_spend(items) * float(bidder.supplier.rate) * (1 + 1e-9)
            )
            self._model.require(net_spend(bidder, items) == self._spend[key])
        return self._spend[key]

    def _carriers(self, scope: Scope) -> list[Variable]:
        by_carrier: dict[str, list[Variable]] = defaultdict(list)
        for route, chosen in self._routes.items():
            if not set(route.suppliers).isdisjoint(scope.suppliers):
                by_carrier[route.carrier].append(chosen)
        used = []
        for switches in by_carrier.values():
            used.append(self._model.switch())
            self._model.require(plain_sum(switches) >= used[-1])
            for chosen in switches:
                self._model.require(chosen <= used[-1])
        return used
