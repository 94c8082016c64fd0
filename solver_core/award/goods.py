"""Audits what is bought from one supplier: prices every line and checks the terms of its bid."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from solver_core.award.allocation import BundlePick, Purchase
from solver_core.award.amounts import exact_shares, rounded_shares, to_decimal, total
from solver_core.award.award import Line
from solver_core.event.model import ZERO, Event, Interval, Level, Offer, Supplier
from solver_core.event.wording import grouped, money


class Account:
    def __init__(
        self,
        event: Event,
        supplier: Supplier,
        purchases: Sequence[Purchase],
        picks: Sequence[BundlePick],
        faults: list[str],
    ) -> None:
        self.supplier = supplier
        self.lines: list[Line] = []
        self.quantity: dict[str, Decimal] = defaultdict(Decimal)  # by item
        self.net_spend: dict[str, Fraction] = defaultdict(Fraction)  # by item, unrounded, for the rules
        self.discount_percent = ZERO
        self._event, self._faults = event, faults
        self._rate = Fraction(supplier.rate)
        self._list_spend = Fraction()  # in the supplier's currency
        self._buy_from_price_list(purchases)
        self._buy_bundles(picks)
        self._check_totals()

    @property
    def load(self) -> Decimal:
        return total(self._event.items[item].weight * quantity for item, quantity in self.quantity.items())

    def _fault(self, text: str) -> None:
        self._faults.append(f"{self.supplier.name}: {text}")

    def _buy_from_price_list(self, purchases: Sequence[Purchase]) -> None:
        offers = {(offer.item, offer.label): offer for offer in self.supplier.offers} if purchases else {}
        bought: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        for purchase in purchases:
            if (purchase.item, purchase.offer) in offers:
                bought[purchase.item, purchase.offer] += purchase.quantity
            else:
                self._fault(f"it has no such offer for {purchase.item}.")
        volume = total(quantity for key, quantity in bought.items() if offers[key].basis == "total")
        priced = [
            (offers[key], quantity, *self._price(offers[key], quantity, volume))
            for key, quantity in bought.items()
            if quantity
        ]
        self._list_spend = sum((cost for _, _, cost, _ in priced), Fraction())
        reached = [tier for tier in self.supplier.discounts if self._list_spend >= tier.min_spend]
        if reached and priced:
            self.discount_percent = max(reached).percent
        kept = self._rate * (1 - Fraction(self.discount_percent) / 100)
        for offer, quantity, cost, terms in priced:
            list_cost = to_decimal(cost * self._rate)
            discount = list_cost * self.discount_percent / 100
            line = Line(
                self.supplier.name,
                offer.item,
                quantity,
                list_cost,
                discount,
                list_cost - discount,
                terms,
                offer.label,
            )
            self._add(line, cost * kept)

    def _price(self, offer: Offer, quantity: Decimal, volume: Decimal) -> tuple[Fraction, str]:
        what = f"{grouped(quantity)} of {offer.item}"
        if offer.multiple and quantity % offer.multiple:
            self._fault(f"{what} is not a whole number of packs of {grouped(offer.multiple)}.")
        if offer.capacity is not None and quantity > offer.capacity:
            self._fault(f"{what} is more than its stock of {grouped(offer.capacity)}.")
        parts = _units_by_interval(offer, quantity, volume)
        if quantity < offer.min_order:
            self._fault(f"{what} is below its minimum order of {grouped(offer.min_order)}.")
        elif total(units for units, _ in parts) != quantity:
            at_volume = f" when its total is {grouped(volume)}" if offer.basis == "total" else ""
            self._fault(f"it has no price for {what}{at_volume}.")
        cost = Fraction()
        for units, interval in parts:
            unit_price = Fraction(interval.price) / Fraction(interval.price_unit)
            self._check_ceiling(offer.item, unit_price)
            cost += Fraction(units) * unit_price
        return cost, self._terms(offer, parts)

    def _terms(self, offer: Offer, parts: list[tuple[Decimal, Interval]]) -> str:
        words = []
        for units, interval in parts:
            price = f"{interval.price:,f} {self.supplier.currency}".rstrip()
            price += f" per {grouped(interval.price_unit)}" if interval.price_unit != 1 else ""
            span = _span(interval.low, interval.high)
            opening = {"incremental": grouped(units), "total": f"total {span}", "item": span}[offer.basis]
            words.append(f"{opening} at {price}")
        return " + ".join(words)

    def _buy_bundles(self, picks: Sequence[BundlePick]) -> None:
        bundles = {bundle.name: bundle for bundle in self.supplier.bundles} if picks else {}
        taken: Counter[str] = Counter()
        units: dict[str, Decimal] = defaultdict(Decimal)
        for pick in picks:
            bundle = bundles.get(pick.bundle)
            level = (
                next((level for level in bundle.levels if level.name == pick.level), None) if bundle else None
            )
            if bundle is None or level is None:
                self._fault(f"it has no bundle {pick.bundle} with level {pick.level}.")
                continue
            taken[
                f"bundle of the either-or group {bundle.exclusive}"
                if bundle.exclusive
                else f"level of {bundle.name}"
            ] += 1
            for item, quantity in self._buy_level(pick, level).items():
                units[item] += quantity
        for choice, count in taken.items():
            if count > 1:
                self._fault(f"only one {choice} can be taken.")
        for item, most in self.supplier.bundle_capacity.items():
            if units[item] > most:
                self._fault(
                    f"its bundles hold {grouped(units[item])} of {item}, above its capacity of "
                    f"{grouped(most)}."
                )

    def _buy_level(self, pick: BundlePick, level: Level) -> dict[str, Decimal]:
        quantities = {line.item: ZERO for line in level.lines}
        for item, quantity in pick.quantities:
            if item in quantities:
                quantities[item] += quantity
            else:
                self._fault(f"{item} is not in its bundle {pick.bundle}.")
        if not any(quantities.values()):
            self._fault(f"its bundle {pick.bundle} is taken with nothing in it.")
        lump_sum, weights = level.lump_sum * self.supplier.rate, [line.low for line in level.lines]
        self._list_spend += Fraction(level.lump_sum)
        for line, exact, rounded in zip(
            level.lines, exact_shares(lump_sum, weights), rounded_shares(lump_sum, weights), strict=True
        ):
            quantity = quantities[line.item]
            if quantity < line.low or (line.high is not None and quantity > line.high):
                self._fault(
                    f"its bundle {pick.bundle} comes with {_span(line.low, line.high)} of {line.item}, not "
                    f"{grouped(quantity)}."
                )
            if quantity:
                self._check_ceiling(line.item, Fraction(line.unit_price))
            self._list_spend += Fraction(quantity * line.unit_price)
            cost = quantity * line.unit_price * self.supplier.rate
            terms = (
                [f"{_span(line.low, line.high)} at {line.unit_price:,f} {self.supplier.currency}".rstrip()]
                if line.unit_price
                else []
            )
            terms += (
                [f"share of lump sum {money(level.lump_sum, self.supplier.currency)}"] if lump_sum else []
            )
            if quantity or exact:
                shown = cost + rounded
                priced = Line(
                    self.supplier.name,
                    line.item,
                    quantity,
                    shown,
                    ZERO,
                    shown,
                    " + ".join(terms) or "free",
                    "",
                    pick.bundle,
                    level.name,
                )
                self._add(priced, Fraction(cost) + exact)
        return quantities

    def _add(self, line: Line, net_spend: Fraction) -> None:
        step = self._event.items[line.item].step
        if line.quantity < 0 or line.quantity % step:
            self._fault(
                f"{line.item} is bought in steps of {step} from zero, which {line.quantity} does not fit."
            )
        self.lines.append(line)
        self.quantity[line.item] += line.quantity
        self.net_spend[line.item] += net_spend

    def _check_ceiling(self, item: str, unit_price: Fraction) -> None:
        ceiling = self._event.items[item].max_price
        if ceiling is not None and unit_price * self._rate > ceiling:
            self._fault(
                f"its price for {item} is above the ceiling of "
                f"{money(ceiling, self._event.settings.currency)}."
            )

    def _check_totals(self) -> None:
        supplier, units = self.supplier, total(self.quantity.values())
        if supplier.capacity is not None and units > supplier.capacity:
            self._fault(f"{grouped(units)} units are more than its capacity of {grouped(supplier.capacity)}.")
        if units and self._list_spend < supplier.min_spend:
            spend, least = (
                money(amount, supplier.currency)
                for amount in (to_decimal(self._list_spend), supplier.min_spend)
            )
            self._fault(f"an order of {spend} is below its minimum spend of {least}.")


def _units_by_interval(offer: Offer, quantity: Decimal, volume: Decimal) -> list[tuple[Decimal, Interval]]:
    if offer.basis != "incremental":
        picker = volume if offer.basis == "total" else quantity
        return [
            (quantity, one)
            for one in offer.intervals
            if one.low <= picker and (one.high is None or picker <= one.high)
        ]
    parts, filled = [], ZERO
    for band in offer.intervals:
        top = quantity if band.high is None else min(quantity, band.high)
        if top > filled:
            parts.append((top - filled, band))
            filled = top
    return parts


def _span(low: Decimal, high: Decimal | None) -> str:
    if high is None:
        return f"{grouped(low)} or more" if low else "any quantity"
    return grouped(low) if low == high else f"{grouped(low)} to {grouped(high)}"
