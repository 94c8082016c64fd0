"""Tries changes to an award, as many as can be audited in a moment."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from solver_core.award.allocation import Purchase
from solver_core.award.audit import audit
from solver_core.award.award import Award, Line, RuleCheck
from solver_core.event.model import ZERO, Event, Offer, Supplier
from solver_core.event.reach import shut_out_suppliers, usable_routes
from solver_core.reports.quotes import offers_by_item
from solver_core.reports.remarks.handover import Part, handed_over

_LINES_AUDITED = 12_000  # in all the trials of one kind
SAME_COST = Decimal("1e-9")


class Remark(NamedTuple):
    kind: Literal["tie", "same price", "token win"]
    supplier: str
    item: str
    text: str
    check: RuleCheck | None = None  # for a token win, the count that it makes up


class Trials:
    def __init__(self, event: Event, award: Award) -> None:
        self._event, self._award, self._currency = event, award, event.settings.currency
        self._routes, self._shut_out = usable_routes(event), shut_out_suppliers(event)
        self._offers = offers_by_item(event)
        self._trials_left = max(10, _LINES_AUDITED // (len(award.lines) + len(award.rule_checks) + 20))
        self._purchases: dict[str, list[Purchase]] = defaultdict(list)
        for purchase in award.allocation.purchases:
            if purchase.quantity:
                self._purchases[purchase.supplier].append(purchase)
        self._bought: dict[str, dict[str, Decimal]] = defaultdict(
            lambda: defaultdict(Decimal)
        )  # item, supplier
        self._lines: dict[str, list[Line]] = defaultdict(list)  # by item
        for line in award.lines:
            self._lines[line.item].append(line)
            self._bought[line.item][line.supplier] += line.quantity

    def _extra_cost(self, event: Event, changes: Mapping[Part, Part]) -> Decimal | None:
        """None if the changed award would break a term or a rule."""
        self._trials_left -= 1
        other = audit(event, handed_over(event, self._award.allocation, changes, self._routes))
        extra = other.evaluated_cost - self._award.evaluated_cost
        return None if other.faults else extra if abs(extra) > SAME_COST else ZERO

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
