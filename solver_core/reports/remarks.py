"""What an officer should know before signing: ties with a loser, and wins that only make up a number.

Each is tried out: the lines are handed to the other supplier, and the audit prices the result.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Literal, NamedTuple

from solver_core.award.allocation import BundlePick, Purchase
from solver_core.award.audit import audit
from solver_core.award.award import Award, RuleCheck
from solver_core.event.model import ZERO, Event, Offer, Supplier
from solver_core.event.reach import shut_out_suppliers, usable_routes
from solver_core.event.scopes import whole_scope
from solver_core.event.wording import grouped, listed, money
from solver_core.reports.columns import percent, unit_price
from solver_core.reports.handover import Part, handed_over
from solver_core.reports.quotes import offers_by_item, quote

_LINES_AUDITED = 12_000  # in all the trials of one kind, which keeps them to a second or two
_SMALL_SHARE = Decimal(2)  # percent
_SAME_COST = Decimal("1e-9")


class Remark(NamedTuple):
    kind: Literal["tie", "same price", "token win"]
    supplier: str
    item: str
    text: str
    check: RuleCheck | None = None  # for a token win, the count that it makes up


def remarks(event: Event, award: Award) -> list[Remark]:
    trials = _Trials(event, award)
    return [*trials.token_wins(), *sorted(trials.ties(), key=lambda remark: remark.kind != "tie")]


class _Trials:
    def __init__(self, event: Event, award: Award) -> None:
        self._event, self._award, self._currency = event, award, event.settings.currency
        self._routes, self._shut_out = usable_routes(event), shut_out_suppliers(event)
        self._offers = offers_by_item(event)
        self._most_trials = max(10, _LINES_AUDITED // (len(award.lines) + len(award.rule_checks) + 20))
        self._trials_left = self._most_trials
        self._purchases: dict[str, list[Purchase]] = defaultdict(list)
        for purchase in award.allocation.purchases:
            if purchase.quantity:
                self._purchases[purchase.supplier].append(purchase)
        self._bought: dict[str, dict[str, Decimal]] = defaultdict(
            lambda: defaultdict(Decimal)
        )  # item, supplier
        for line in award.lines:
            self._bought[line.item][line.supplier] += line.quantity

    def _extra_cost(self, event: Event, changes: Mapping[Part, Part]) -> Decimal | None:
        """None if the changed award would break a term or a rule."""
        self._trials_left -= 1
        other = audit(event, handed_over(event, self._award.allocation, changes, self._routes))
        extra = other.evaluated_cost - self._award.evaluated_cost
        return None if other.faults else extra if abs(extra) > _SAME_COST else ZERO

    def _rivals(self, purchase: Purchase) -> list[tuple[Supplier, Offer]]:
        return [
            (one, offer)
            for one, offer in self._offers[purchase.item]
            if one.name != purchase.supplier and one.name not in self._shut_out
        ]

    def _takeovers(self, purchases: list[Purchase]) -> dict[str, dict[Part, Part]]:
        """By each rival that bids for all of them."""
        changes: dict[str, dict[Part, Part]] = defaultdict(dict)
        for purchase in purchases:
            for rival, offer in self._rivals(purchase):
                changes[rival.name].setdefault(
                    purchase, purchase._replace(supplier=rival.name, offer=offer.label)
                )
        return {name: moves for name, moves in changes.items() if len(moves) == len(purchases)}

    def ties(self) -> Iterator[Remark]:
        self._trials_left = self._most_trials
        winners = {winner.supplier for winner in self._award.suppliers}
        at_same_price, at_other_price = [], []
        for purchase in (purchase for some in self._purchases.values() for purchase in some):
            for rival, offer, price in self._losing_bids(purchase):
                bid = (purchase, purchase._replace(supplier=rival.name, offer=offer.label), price)
                (at_other_price if price is None else at_same_price).append(bid)
        for purchase, instead, price in at_same_price:
            yield self._same_price(purchase, instead, price or ZERO)
        for what, moves in self._larger_swaps(winners):
            if self._trials_left > 0 and self._extra_cost(self._event, moves) == 0:
                old, new = next(iter(moves.items()))
                yield Remark("tie", old.supplier, "", _tie(new.supplier, old.supplier, what))
        # Other prices can come to the same after discounts and freight.
        for purchase, instead, _ in at_other_price:
            if self._trials_left > 0 and self._extra_cost(self._event, {purchase: instead}) == 0:
                yield Remark(
                    "tie",
                    purchase.supplier,
                    purchase.item,
                    _tie(instead.supplier, purchase.supplier, purchase.item),
                )

    def _losing_bids(self, purchase: Purchase) -> Iterator[tuple[Supplier, Offer, Decimal | None]]:
        """Each with its unit price if that is the same as the winner's."""
        winner = self._event.suppliers[purchase.supplier]
        own = next(
            offer
            for one, offer in self._offers[purchase.item]
            if one is winner and offer.label == purchase.offer
        )
        paid = quote(self._event, winner, own, purchase.quantity)
        for rival, offer in self._rivals(purchase):
            if rival.name in self._bought[purchase.item]:
                continue
            prices = (one.price * rival.rate * purchase.quantity / one.price_unit for one in offer.intervals)
            alike = "total" not in (own.basis, offer.basis) and (
                offer.basis == "incremental" or any(abs(price - paid.cost) <= _SAME_COST for price in prices)
            )
            asked = quote(self._event, rival, offer, purchase.quantity) if alike else None
            yield (
                rival,
                offer,
                paid.unit_price if asked and not asked.faults and asked.cost == paid.cost else None,
            )

    def _same_price(self, purchase: Purchase, instead: Purchase, price: Decimal) -> Remark:
        winner, item = purchase.supplier, purchase.item
        each = unit_price(price, self._currency)
        text = f"{instead.supplier} asks the same as {winner} for {item}: {each} a unit."
        if self._trials_left > 0:
            extra = self._extra_cost(self._event, {purchase: instead})
            if extra == 0:
                return Remark("tie", winner, item, _tie(instead.supplier, winner, item))
            if extra is None:
                text += " Moving only this line would break a rule or a term of a bid."
            else:
                change = f"{'add' if extra > 0 else 'save'} {money(abs(extra), self._currency)}"
                text += f" With discounts, freight and other terms, moving this line would {change}."
        return Remark("same price", winner, item, text)

    def _larger_swaps(self, winners: set[str]) -> Iterator[tuple[str, dict[Part, Part]]]:
        for pick in self._award.allocation.bundles:
            items = {item for item, _ in pick.quantities}
            for rival in self._event.suppliers.values():
                for bundle in rival.bundles if rival.name != pick.supplier else ():
                    for level in bundle.levels:
                        if {line.item for line in level.lines} == items:
                            instead = BundlePick(rival.name, bundle.name, level.name, pick.quantities)
                            yield f"its bundle {pick.bundle}", {pick: instead}
        for purchases in self._purchases.values():
            for name, moves in self._takeovers(purchases).items() if len(purchases) > 1 else ():
                if name not in winners:
                    yield f"all its {len(purchases):,} lines", moves

    def token_wins(self) -> Iterator[Remark]:
        rules = tuple(rule for rule in self._event.rules if rule.measure != "supplier_count" or not rule.min)
        without_counts = replace(self._event, rules=rules)
        seen: set[tuple[str, str]] = set()
        for check in self._award.rule_checks:
            if check.rule.measure != "supplier_count" or not check.at_low:
                continue
            scope = (
                whole_scope(self._event, check.rule)
                if not (check.item and check.rule.suppliers is None)
                else None
            )
            items = {check.item} if check.item else set(scope.items if scope else ())
            for name in dict.fromkeys(name for item in sorted(items) for name in self._bought[item]):
                counted = (
                    name == check.supplier if check.supplier else scope is None or name in scope.suppliers
                )
                if (
                    counted
                    and (name, check.item or "") not in seen
                    and (remark := self._token(without_counts, check, name, items))
                ):
                    seen.add((name, remark.item))
                    yield remark

    def _token(self, without_counts: Event, check: RuleCheck, name: str, items: set[str]) -> Remark | None:
        won = {item: self._bought[item][name] for item in sorted(items) if name in self._bought[item]}
        needed = self._event.items
        # Each item counts alike, because their units may differ.
        share = (
            sum((units / needed[item].quantity for item, units in won.items() if needed[item].quantity), ZERO)
            / len(items)
            * 100
        )
        purchases = [purchase for purchase in self._purchases[name] if purchase.item in won]
        least = len(purchases) == 1 and self._is_least_order(purchases[0])
        if not purchases or not (least or share < _SMALL_SHARE):
            return None
        winners = {winner.supplier for winner in self._award.suppliers}
        takeovers = [moves for rival, moves in self._takeovers(purchases).items() if rival in winners]
        extras = [self._extra_cost(without_counts, moves) for moves in takeovers if self._trials_left > 0]
        extra = min((one for one in extras if one is not None), default=None)
        if not takeovers or (extras and (extra is None or extra > 0)):
            return None  # it is needed, or wins on price
        what = listed((f"{grouped(units)} of {item}" for item, units in won.items()), 3)
        text = f'{name} wins only {what} ({percent(share)}), to meet the rule "{check.rule.name}".'
        if extra:
            text += f" That adds at least {money(-extra, self._currency)}."
        return Remark("token win", name, check.item or "", text, check)

    def _is_least_order(self, purchase: Purchase) -> bool:
        item = self._event.items[purchase.item]
        offer = next(
            o
            for one, o in self._offers[item.name]
            if (one.name, o.label) == (purchase.supplier, purchase.offer)
        )
        return purchase.quantity < item.quantity and purchase.quantity - (offer.multiple or item.step) < max(
            offer.min_order, item.step
        )


def _tie(loser: str, winner: str, what: str) -> str:
    return f"{loser} ties with {winner} on {what}: the award costs exactly the same with either."
