"""A general tender as a textbook MILP. It shares no code with the product's formulation.

Each price interval has a binary and a bounded whole quantity. Winners, discount tiers, bundle levels and
routes have a binary each, and rules are plain rows.
"""

from collections import defaultdict
from decimal import Decimal
from functools import cache
from itertools import count, zip_longest
from typing import NamedTuple

from pulp import LpAffineExpression, LpContinuous, LpInteger, LpProblem, LpVariable, lpSum

from solver_core.award.allocation import Allocation, BundlePick, Purchase, RoutePick
from solver_core.event.grid import round_down, round_up
from solver_core.event.reach import shut_out_suppliers, usable_routes
from solver_core.event.scopes import rule_scopes

JUST_BELOW = 1e-4  # turns "less than" into "at most", for a spend or a load


class Lot(NamedTuple):
    """What is bought of one item, in one price interval or one bundle level."""

    steps: LpVariable  # packs, units or thousandths
    step: Decimal
    switch: LpVariable | None  # 1 just when some is bought, where the model has such a binary
    spend: LpAffineExpression  # before discount, in the supplier's currency
    most_spend: float
    is_listed: bool = True

    @property
    def quantity(self):
        return self.steps * float(self.step)

    @property
    def most(self):
        return self.steps.upBound * float(self.step)


class TenderModel:
    """With overbuy and no `max_quantity`, no surplus is bought just to meet a rule: see `_most_useful`."""

    def __init__(self, event):
        if event.settings.allow_gaps or event.required_bundles:
            raise ValueError("The textbook model has no gaps and no required bundles.")
        self.event, self.problem = event, LpProblem("textbook")
        self._numbers, self._costs = count(), []
        self._lots = {name: defaultdict(list) for name in event.suppliers}  # by supplier and item
        self._purchases, self._levels, self._routes = [], [], []
        self._wins, self._tiers = {}, {}
        self._net_spend, self._wins_any = cache(self._net_spend), cache(self._wins_any)
        self._all_items = tuple(event.items)
        shut_out = shut_out_suppliers(event)
        for name, supplier in event.suppliers.items():
            self._wins[name] = self._variable(0 if name in shut_out else 1)
            self._add_prices(supplier)
            self._add_bundles(supplier)
            self._add_supplier(supplier)
        self._add_demand()
        self._add_routes()
        for rule in event.rules:
            for scope in rule_scopes(event, rule):
                self._add_rule(rule, scope)
        self.problem += lpSum(self._costs)

    def allocation(self, value):
        """`value` gives a variable's value in a solution."""

        def bought(lot):
            return round(value(lot.steps)) * lot.step

        purchases = (Purchase(*key, bought(lot)) for key, lot in self._purchases)
        return Allocation(
            tuple(purchase for purchase in purchases if purchase.quantity),
            tuple(
                BundlePick(*key, tuple((item, bought(lot)) for item, lot in lots.items()))
                for key, taken, lots in self._levels
                if value(taken) > 0.5
            ),
            tuple(RoutePick(route.carrier, route.name) for route, used in self._routes if value(used) > 0.5),
        )

    def _variable(self, most=1, kind=LpInteger):
        return self.problem.add_variable(f"v{next(self._numbers)}", 0, most, kind)

    def _lots_of(self, name, items):
        return [lot for item in items for lot in self._lots[name].get(item, ())]

    def _affordable(self, supplier, item, price):
        return item.max_price is None or price * supplier.rate <= item.max_price

    def _most_useful(self, supplier, item, price, low, step):
        """The most of an item worth buying at one price, from an interval that starts at `low`."""
        if not self.event.settings.overbuy:
            return item.quantity
        if item.max_quantity is not None:
            return item.max_quantity
        threshold = max([supplier.min_spend, *(tier.min_spend for tier in supplier.discounts)])
        return round_up(max(item.quantity, low + (threshold / price if price else 0)), step)

    def _steps(self, switch, low, highs, step):
        """A number of steps: 0 if the switch is off, and otherwise from `low` to the least of `highs`."""
        most = int(round_down(min(high for high in highs if high is not None), step) / step)
        steps = self._variable(most)
        self.problem += steps <= most * switch
        if low:
            self.problem += steps >= int(round_up(low, step) / step) * switch
        return steps

    def _add_prices(self, supplier):
        for offer in supplier.offers:
            if offer.basis != "total":
                self._add_offer(supplier, offer)
        if totals := [offer for offer in supplier.offers if offer.basis == "total"]:
            self._add_total_intervals(supplier, totals)

    def _add_offer(self, supplier, offer):
        """An incremental band is an interval whose cost starts from that of the full bands before it."""
        item, switches, filled, paid = self.event.items[offer.item], [], 0, 0
        step = offer.multiple or item.step
        for interval in offer.intervals:
            price, low = interval.price / interval.price_unit, max(interval.low, offer.min_order, step)
            if self._affordable(supplier, item, price):
                highs = interval.high, offer.capacity, self._most_useful(supplier, item, price, low, step)
                if all(high is None or round_up(low, step) <= high for high in highs):
                    switches.append(switch := self._variable())
                    steps = self._steps(switch, low, highs, step)
                    self._list(supplier, offer, steps, step, price, switch, float(paid - filled * price))
            elif offer.basis == "incremental":
                break
            if offer.basis == "incremental" and interval.high is not None:
                filled, paid = interval.high, paid + (interval.high - filled) * price
        self.problem += lpSum(switches) <= self._wins[supplier.name]

    def _add_total_intervals(self, supplier, offers):
        unit = min(self.event.items[offer.item].step for offer in offers)
        intervals = [(offer, interval) for offer in offers for interval in offer.intervals]
        ends = {one.high + unit for _, one in intervals if one.high is not None}
        starts, switches = sorted({one.low for _, one in intervals} | ends), []
        for start, following in zip_longest(starts, starts[1:]):
            switches.append(switch := self._variable())
            quantities = []
            for offer, interval in intervals:
                item, price = self.event.items[offer.item], interval.price / interval.price_unit
                holds = interval.low <= start and (interval.high is None or start <= interval.high)
                if holds and self._affordable(supplier, item, price):
                    step = offer.multiple or item.step
                    highs = offer.capacity, self._most_useful(supplier, item, price, start, step)
                    steps = self._steps(switch, 0, highs, step)
                    quantities.append(self._list(supplier, offer, steps, step, price).quantity)
            self.problem += lpSum(quantities) >= float(start) * switch
            if following is not None:
                self.problem += lpSum(quantities) <= float(following - unit) * switch
        self.problem += lpSum(switches) <= self._wins[supplier.name]

    def _list(self, supplier, offer, steps, step, price, switch=None, base=0):
        spend = float(price * step) * steps + (base * switch if base else 0)
        lot = Lot(steps, step, switch, spend, float(price * step) * steps.upBound + base)
        self._lots[supplier.name][offer.item].append(lot)
        self._purchases.append(((supplier.name, offer.item, offer.label), lot))
        return lot

    def _add_bundles(self, supplier):
        rivals = defaultdict(list)
        for bundle in supplier.bundles:
            for level in bundle.levels:
                taken = self._variable()
                rivals[bundle.exclusive, "" if bundle.exclusive else bundle.name].append(taken)
                lots = {line.item: self._bundle_line(supplier, level, line, taken) for line in level.lines}
                self.problem += lpSum(lot.steps for lot in lots.values()) >= taken
                self._levels.append(((supplier.name, bundle.name, level.name), taken, lots))
        for switches in rivals.values():
            self.problem += lpSum(switches) <= self._wins[supplier.name]
        for item, most in supplier.bundle_capacity.items():
            lots = self._lots_of(supplier.name, [item])
            self.problem += lpSum(lot.quantity for lot in lots if not lot.is_listed) <= float(most)

    def _bundle_line(self, supplier, level, line, taken):
        item, price = self.event.items[line.item], line.unit_price
        most = self._most_useful(supplier, item, price, line.low, item.step)
        highs = line.high, most if self._affordable(supplier, item, price) else Decimal(0)
        steps = self._steps(taken, line.low, highs, item.step)
        minimums = sum(one.low for one in level.lines)
        share = float(level.lump_sum * line.low / minimums if minimums else level.lump_sum / len(level.lines))
        per_step = float(price * item.step)
        spend, most_spend = per_step * steps + share * taken, per_step * steps.upBound + share
        lot = Lot(steps, item.step, taken if line.low else None, spend, most_spend, is_listed=False)
        self._lots[supplier.name][line.item].append(lot)
        return lot

    def _add_supplier(self, supplier):
        name, wins = supplier.name, self._wins[supplier.name]
        lots = self._lots_of(name, self._all_items)
        self.problem += wins <= lpSum(lot.steps for lot in lots)
        if supplier.capacity is not None:
            self.problem += lpSum(lot.quantity for lot in lots) <= float(supplier.capacity) * wins
        if supplier.min_spend:
            self.problem += lpSum(lot.spend for lot in lots) >= float(supplier.min_spend) * wins
        if supplier.discounts:
            tiers = {0: 0} | {tier.min_spend: tier.percent for tier in supplier.discounts}
            self._tiers[name] = [(float(low), float(off), self._variable()) for low, off in tiers.items()]
            self.problem += lpSum(switch for *_, switch in self._tiers[name]) == wins
        self._costs.append(float(supplier.fixed_cost * supplier.rate) * wins)
        self._costs.append(float(1 + supplier.adjustment / 100) * self._net_spend(name, self._all_items))

    def _most(self, name, items, of_lot):
        """A bound on a supplier's sum of something that grows with quantity."""
        # One offer's intervals exclude each other, but several offers and bundles add up.
        supplier = self.event.suppliers[name]
        one_offer_each = not supplier.bundles and not any(offer.label for offer in supplier.offers)
        join = max if one_offer_each else sum
        return sum(join([0, *(of_lot(item, lot) for lot in self._lots_of(name, [item]))]) for item in items)

    def _net_spend(self, name, items):
        """In the event's currency. The list spend is split into a part for each tier, of which one is on."""
        lots = self._lots_of(name, items)
        spend = lpSum(lot.spend for lot in lots)
        if tiers := self._tiers.get(name):
            most, parts = self._most(name, items, lambda _, lot: lot.most_spend), []
            for (low, off, switch), following in zip_longest(tiers, tiers[1:]):
                high = min(most, following[0] - JUST_BELOW) if following else most
                parts.append(part := self._variable(high, LpContinuous))
                self.problem += part <= high * switch
                if items == self._all_items:
                    self.problem += part >= low * switch
                spend -= off / 100 * part
            self.problem += lpSum(parts) == lpSum(lot.spend for lot in lots if lot.is_listed)
        net = self._variable(None, LpContinuous)
        self.problem += net == float(self.event.suppliers[name].rate) * spend
        return net

    def _add_demand(self):
        for name, item in self.event.items.items():
            bought = lpSum(lot.quantity for lots in self._lots.values() for lot in lots.get(name, ()))
            need, outside = float(item.quantity), 0
            if item.outside_price is not None:
                outside = self._variable(need, LpContinuous)
                self._costs.append(float(item.outside_price) * outside)
            self.problem += (
                bought + outside >= need if self.event.settings.overbuy else bought + outside == need
            )
            if self.event.settings.overbuy and item.max_quantity is not None:
                self.problem += bought <= float(item.max_quantity)

    def _add_routes(self):
        weight = {name: float(item.weight) for name, item in self.event.items.items()}
        heaviest = {
            name: self._most(name, self._all_items, lambda item, lot: weight[item] * lot.most)
            for name, supplier in self.event.suppliers.items()
            if self.event.needs_route(supplier)
        }
        stops = {name: [] for name in heaviest}
        for route in usable_routes(self.event):
            used, loads = self._variable(), []
            for name in route.suppliers:
                loads.append(load := self._variable(heaviest[name], LpContinuous))
                self.problem += load <= heaviest[name] * used
                stops[name].append((used, load))
            self._add_trucks(route, lpSum(loads), sum(heaviest[name] for name in route.suppliers))
            self._routes.append((route, used))
        for name, visits in stops.items():
            self.problem += lpSum(used for used, _ in visits) == self._wins[name]
            self.problem += lpSum(load for _, load in visits) == lpSum(
                weight[item] * lot.quantity for item, lots in self._lots[name].items() for lot in lots
            )

    def _add_trucks(self, route, load, heaviest):
        capacity = float(route.truck_capacity or heaviest + 1)
        trucks, part_load = self._variable(heaviest // capacity + 1), 0
        cost = float(route.cost_per_truck) * trucks + float(route.cost_per_unit) * load
        if route.ltl_rate is not None:
            part_load = self._variable(capacity - JUST_BELOW, LpContinuous)
            cost += float(route.ltl_rate) * part_load
        self.problem += load <= capacity * trucks + part_load
        self._costs.append(float(route.rate) * cost)

    def _either(self, switches):
        """1 just when any of the switches is."""
        if len(switches) < 2:
            return lpSum(switches)
        either = self._variable()
        self.problem += either <= lpSum(switches)
        for switch in switches:
            self.problem += switch <= either
        return either

    def _wins_any(self, name, items):
        if items == self._all_items:
            return self._wins[name]
        lots = self._lots_of(name, items)
        if not lots:
            return 0
        wins = self._variable()
        self.problem += wins <= self._wins[name]
        self.problem += wins <= lpSum(lot.steps if lot.switch is None else lot.switch for lot in lots)
        for item in items:
            some = self._lots_of(name, [item])
            most = self._most(name, [item], lambda _, lot: lot.most)
            self.problem += lpSum(lot.quantity for lot in some) <= most * wins
        return wins

    def _add_rule(self, rule, scope):
        suppliers, items = scope
        if rule.measure == "quantity":
            terms = [lot.quantity for name in suppliers for lot in self._lots_of(name, items)]
            whole = largest = float(sum(self.event.items[item].quantity for item in items))
        elif rule.measure == "spend":
            terms = [self._net_spend(name, items) for name in suppliers]
            whole = lpSum(self._net_spend(name, items) for name in self._wins)
            largest = sum(
                float(supplier.rate) * self._most(name, items, lambda _, lot: lot.most_spend)
                for name, supplier in self.event.suppliers.items()
            )
        elif rule.measure == "supplier_count":
            terms, whole, largest = [self._wins_any(name, items) for name in suppliers], 0, 0
        else:
            by_carrier = defaultdict(list)
            for route, used in self._routes:
                if set(route.suppliers) & set(suppliers):
                    by_carrier[route.carrier].append(used)
            terms, whole, largest = [self._either(switches) for switches in by_carrier.values()], 0, 0

        def amount(limit, of):
            return float(limit.amount) * (of * 0.01 if limit.is_percent else 1)

        measured = lpSum(terms)
        if rule.max:
            self.problem += measured <= amount(rule.max, whole)
        if rule.min:
            waived = 0
            if rule.winners_only:
                waived = amount(rule.min, largest) * (1 - self._above_zero(rule, scope, terms))
            self.problem += measured >= amount(rule.min, whole) - waived

    def _above_zero(self, rule, scope, terms):
        if rule.measure.endswith("_count"):
            return self._either(terms)
        switches = [self._wins_any(name, scope.items) for name in scope.suppliers]
        if rule.measure == "spend":  # a lump sum is spread even over items of which none is bought
            switches += [
                taken
                for (name, *_), taken, lots in self._levels
                if name in scope.suppliers
                and any(lots[item].spend.get(taken) for item in lots.keys() & scope.items)
            ]
        return self._either(switches)
