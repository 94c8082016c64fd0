"""The most that it can ever pay to buy. Tight ceilings keep the model both fast and numerically sound."""

from decimal import Decimal

from solver_core.event.grid import round_down, round_up
from solver_core.event.model import ZERO, Event, Item, Limit, Rule, Supplier
from solver_core.event.scopes import rule_scopes, whole_scope


def needs_budget(event: Event) -> bool:
    """With overbuy, a share of spend can be met by buying ever more from others. Only cost limits that."""
    shares = any(
        rule.measure == "spend" and limit and limit.is_percent
        for rule in event.rules
        for limit in (rule.min, rule.max)
    )
    return (
        shares and event.settings.overbuy and any(item.max_quantity is None for item in event.items.values())
    )


def generous_cost(event: Event) -> Decimal:
    """Twice the cost of every bid at its dearest and every minimum, times what each share can force."""
    cost = sum((rule.min.amount for rule in event.rules if rule.measure == "spend" and rule.min), Decimal(1))
    for supplier in event.suppliers.values():
        spend = supplier.min_spend + supplier.fixed_cost
        for offer in supplier.offers:
            need = event.items[offer.item].quantity + (offer.multiple or 0)
            spend += max(max(need, one.low) * one.price / one.price_unit for one in offer.intervals)
        for level in (level for bundle in supplier.bundles for level in bundle.levels):
            spend += level.lump_sum + sum(
                max(event.items[line.item].quantity, line.low) * line.unit_price for line in level.lines
            )
        cost += spend * supplier.rate
    for rule in event.rules:
        if rule.measure == "spend" and rule.max and rule.max.is_percent and rule.max.amount:
            cost *= max(100 / rule.max.amount, Decimal(1))
        if rule.measure == "spend" and rule.min and rule.min.is_percent and rule.min.amount < 100:
            cost *= 100 / (100 - rule.min.amount)
    return 2 * cost


def _quantity_cap(event: Event, rule: Rule, limit: Limit) -> tuple[set[str], dict[str, Decimal]]:
    """The suppliers under a rule, and the most that it leaves any one of them of each item."""
    suppliers, items = whole_scope(event, rule)
    together = sum((event.items[name].quantity for name in items), ZERO)
    wholes = {name: event.items[name].quantity if rule.per_item else together for name in items}
    return set(suppliers), {
        name: limit.amount * (whole / 100 if limit.is_percent else 1) for name, whole in wholes.items()
    }


class Ceilings:
    """Once one purchase alone covers the need and every minimum and threshold, more of it gains nothing."""

    def __init__(self, event: Event, budget: Decimal | None) -> None:
        self._event, self._budget = event, budget
        self._quantity_floor: dict[str, Decimal] = {
            name: max(item.quantity, item.step) for name, item in event.items.items()
        }
        self._spend_floor = ZERO
        self._spend_shares = False
        self._rule_caps = [
            _quantity_cap(event, rule, rule.max)
            for rule in event.rules
            if rule.measure == "quantity" and rule.max
        ]
        for rule in event.rules if event.settings.overbuy else ():
            if rule.measure == "spend":
                self._spend_shares |= any(limit and limit.is_percent for limit in (rule.min, rule.max))
                if rule.min and not rule.min.is_percent:
                    self._spend_floor = max(self._spend_floor, rule.min.amount)
            elif rule.measure == "quantity" and rule.min:
                for items in {scope.items for scope in rule_scopes(event, rule)}:
                    required = sum(event.items[name].quantity for name in items)
                    least = rule.min.amount * required / 100 if rule.min.is_percent else rule.min.amount
                    for name in items:
                        self._quantity_floor[name] = max(self._quantity_floor[name], least)

    def allowed(self, item: Item) -> Decimal | None:
        """The most that may be bought of an item from all suppliers together."""
        return item.max_quantity if self._event.settings.overbuy else item.quantity

    def most(
        self,
        supplier: Supplier,
        item: Item,
        pack: Decimal,
        least: Decimal,
        unit_price: Decimal,
        *caps: Decimal | None,
        free_units: Decimal = ZERO,
    ) -> Decimal:
        """For packs that must reach `least`, and pay `unit_price` or more after `free_units`."""
        limits = [limit for limit in (*caps, self.allowed(item), supplier.capacity) if limit is not None]
        limits += [
            most[item.name] for names, most in self._rule_caps if supplier.name in names and item.name in most
        ]
        if self._event.settings.overbuy:
            useful = max(self._quantity_floor[item.name], least)
            if unit_price and self._spend_shares and self._budget is None:
                return round_down(min(limits), pack)
            if unit_price:
                useful = max(useful, free_units + self._spend_target(supplier) / unit_price)
            limits.append(round_up(useful, pack))
        return round_down(min(limits), pack)

    def _spend_target(self, supplier: Supplier) -> Decimal:
        """The list spend, in its own currency, above which nothing changes for a supplier."""
        least_net = supplier.rate * (
            1 - max((tier.percent for tier in supplier.discounts), default=ZERO) / 100
        )
        targets = [
            supplier.min_spend,
            self._spend_floor / least_net,
            *(tier.min_spend for tier in supplier.discounts),
        ]
        if self._budget is not None:
            targets.append(self._budget / least_net / (1 + supplier.adjustment / 100))
        return max(targets)
