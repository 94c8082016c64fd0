"""Finds the best award of a tiny event by trying every one. It reads the rows, and uses no product code."""

import math
from datetime import date
from fractions import Fraction
from itertools import combinations, product

from tests.tiny_events import ITEMS, SUPPLIERS

SURPLUS_TRIED = 3  # where the event sets no limit


def number(row, column, default=None):
    return Fraction(str(row[column])) if column in row else default


class Enumeration:
    def __init__(self, rows):
        self.rows = rows
        self.settings = {row["setting"]: row["value"] for row in rows["settings"]}
        self.items = {row["item"]: row for row in rows["items"]}
        self.facts = {row["supplier"]: row for row in rows["suppliers"]}
        self.bidders = [name for name in SUPPLIERS if self.of("prices", name) or self.of("bundles", name)]
        self.most = [
            row.get("max_quantity", row["quantity"] + SURPLUS_TRIED)
            if "overbuy" in self.settings
            else row["quantity"]
            for row in rows["items"]
        ]

    def of(self, table, supplier):
        return [row for row in self.rows[table] if row["supplier"] == supplier]

    def best(self):
        """The least (missing fractions, evaluated cost, surplus), or None."""
        partial = [((0, 0), ())]
        for name in self.bidders:
            deals = list(self.deals(name))
            partial = [
                (held, (*chosen, (name, *deal)))
                for so_far, chosen in partial
                for deal in deals
                if self.fits(held := (so_far[0] + deal[0][0], so_far[1] + deal[0][1]))
            ]
        return min((score for held, chosen in partial for score in self.scores(held, chosen)), default=None)

    def fits(self, quantities):
        return quantities[0] <= self.most[0] and quantities[1] <= self.most[1]

    def deals(self, name):
        """Each way to buy from a supplier, as quantities and net spend by item."""
        facts, rate = self.facts[name], Fraction(4, 5) if "currency" in self.facts[name] else 1
        found = set()
        for (listed, spend), (bundled, lumps) in product(
            self.price_list(name, rate), list(self.packages(name, rate))
        ):
            quantities = tuple(a + b for a, b in zip(listed, bundled, strict=True))
            if not self.fits(quantities) or sum(quantities) > facts.get("capacity", math.inf):
                continue
            if any(quantities) and sum(spend) + sum(lumps) < facts.get("min_spend", 0):
                continue
            tiers = [
                (row["min_spend"], row["percent"])
                for row in self.of("discounts", name)
                if row["min_spend"] <= sum(spend)
            ]
            kept = 1 - Fraction(max(tiers, default=(0, 0))[1], 100)
            found.add((quantities, tuple(rate * (kept * a + b) for a, b in zip(spend, lumps, strict=True))))
        if any(rule["measure"] == "spend" for rule in self.rows["rules"]):
            return found
        return dict(sorted(found, key=lambda deal: -sum(deal[1]))).items()

    def price_list(self, name, rate):
        offers = {}
        for row in self.of("prices", name):
            offers.setdefault((row["item"], row["offer"]), []).append(row)
        starts = [row["min_qty"] for row in self.of("prices", name) if row["basis"] == "total"]
        for bought in product(*(range(self.most[ITEMS.index(item)] + 1) for item, _ in offers)):
            volume = sum(
                units
                for units, rows in zip(bought, offers.values(), strict=True)
                if rows[0]["basis"] == "total"
            )
            reached = max((start for start in starts if start <= volume), default=None)
            quantities, spend = [0, 0], [0, 0]
            for units, ((item, _), rows) in zip(bought, offers.items(), strict=True):
                prices = unit_prices(rows, units, reached)
                if None in prices or any(
                    price * rate > number(self.items[item], "max_price", math.inf) for price in prices
                ):
                    break
                quantities[ITEMS.index(item)] += units
                spend[ITEMS.index(item)] += sum(prices)
            else:
                if self.fits(quantities):
                    yield quantities, spend

    def packages(self, name, rate):
        levels = {}
        for row in self.of("bundles", name):
            levels.setdefault((row["exclusive"] or row["bundle"], row["bundle"], row["level"]), []).append(
                row
            )
        stock = {row["item"]: row["capacity"] for row in self.of("bundles", name) if "capacity" in row}
        for count in range(3):
            for taken in combinations(levels, count):
                if len({group for group, *_ in taken}) == count:
                    for fills in product(*(list(self.fills(levels[key], rate)) for key in taken)):
                        units, spend = (
                            [sum(one[part][i] for one in fills) for i in (0, 1)] for part in (0, 1)
                        )
                        if all(units[ITEMS.index(item)] <= most for item, most in stock.items()):
                            yield units, spend

    def fills(self, rows, rate):
        minimums = sum(row["min_qty"] for row in rows)
        spans = (
            range(row["min_qty"], row.get("max_qty", most) + 1)
            for row, most in zip(rows, self.most, strict=True)
        )
        for quantities in product(*spans):
            lines = list(zip(rows, quantities, strict=True))
            too_dear = any(
                units
                and number(row, "unit_price") * rate > number(self.items[row["item"]], "max_price", math.inf)
                for row, units in lines
            )
            if any(quantities) and not too_dear:
                yield (
                    quantities,
                    [
                        units * number(row, "unit_price")
                        + number(row, "lump_sum", 0)
                        * (Fraction(row["min_qty"], minimums) if minimums else Fraction(1, 2))
                        for row, units in lines
                    ],
                )

    def scores(self, held, chosen):
        missing = cost = surplus = 0
        for row, units in zip(self.rows["items"], held, strict=True):
            short = max(row["quantity"] - units, 0)
            surplus += max(units - row["quantity"], 0)
            if "outside_price" in row:
                cost += short * number(row, "outside_price")
            elif short and "allow_gaps" not in self.settings:
                return
            elif short:
                missing += Fraction(short, row["quantity"])
        winners = {name: (quantities, spend) for name, quantities, spend in chosen if any(quantities)}
        if not all(
            self.holds(rule, winners) for rule in self.rows["rules"] if rule["measure"] != "carrier_count"
        ):
            return
        for name, (_, spend) in winners.items():
            facts = self.facts[name]
            cost += sum(spend) * (1 + number(facts, "adjustment", Fraction()) / 100)
            cost += number(facts, "fixed_cost", 0) * (Fraction(4, 5) if "currency" in facts else 1)
        carried = {name for name in winners if self.rows["routes"] and "delivered" not in self.facts[name]}
        if not all(self.on_time(name, {}) for name in winners.keys() - carried):
            return
        for routes in self.covers(carried):
            limits = (rule for rule in self.rows["rules"] if rule["measure"] == "carrier_count")
            if all(self.carriers_hold(rule, routes) for rule in limits):
                yield missing, cost + sum(self.freight(route, winners) for route in routes), surplus

    def covers(self, names):
        if not names:
            yield ()
            return
        for route in self.rows["routes"]:
            stops = set(route["suppliers"].split(";"))
            if min(names) in stops and stops <= names and all(self.on_time(name, route) for name in stops):
                yield from ((route, *rest) for rest in self.covers(names - stops))

    def on_time(self, name, route):
        def days(start, end):
            return (date.fromisoformat(end) - date.fromisoformat(start)).days

        first, latest = self.facts[name].get("ship_from"), self.settings.get("latest_arrival")
        last, earliest = self.facts[name].get("ship_until"), self.settings.get("earliest_arrival")
        late = first and latest and days(first, latest) < route.get("max_days", 0)
        early = last and earliest and days(last, earliest) > route.get("min_days", 0)
        return not (late or early)

    def freight(self, route, winners):
        load = sum(
            units * number(row, "weight", 1)
            for name in route["suppliers"].split(";")
            for row, units in zip(self.rows["items"], winners[name][0], strict=True)
        )
        full, rest = divmod(load, route.get("truck_capacity", self.settings.get("truck_capacity", 1000)))
        truck = number(route, "cost_per_truck")
        last = min(truck, rest * number(route, "ltl_rate", 1000))
        rate = Fraction(4, 5) if "currency" in route else 1
        return rate * (full * truck + last + load * number(route, "cost_per_unit"))

    def supplier_groups(self, rule):
        named = set(rule["suppliers"].split(";")) if "suppliers" in rule else set(self.bidders)
        names = [name for name in self.bidders if named & {name, self.facts[name].get("tags")}]
        return [[name] for name in names] if "supplier" in rule.get("per", "") else [names]

    def carriers_hold(self, rule, routes):
        counts = (
            len({route["carrier"] for route in routes if set(route["suppliers"].split(";")) & set(names)})
            for names in self.supplier_groups(rule)
        )
        return all(within_limits(rule, count, None) for count in counts)

    def holds(self, rule, winners):
        items = [
            i
            for i, row in enumerate(self.rows["items"])
            if rule.get("items", row["item"]) in (row["item"], row.get("category"))
        ]
        per, part = rule.get("per", ""), int(rule["measure"] == "spend")
        for some_names, some_items in product(
            self.supplier_groups(rule), [[i] for i in items] if "item" in per else [items]
        ):
            amounts = [
                sum(winners[name][part][i] for i in some_items) for name in some_names if name in winners
            ]
            value = sum(map(bool, amounts)) if rule["measure"] == "supplier_count" else sum(amounts)
            whole = sum(
                sum(deal[1][i] for deal in winners.values()) if part else self.rows["items"][i]["quantity"]
                for i in some_items
            )
            if not within_limits(rule, value, whole):
                return False
        return True


def within_limits(rule, value, whole):
    low, high = (
        Fraction(int(limit[:-1]), 100) * whole if isinstance(limit, str) else limit
        for limit in (rule.get("min", 0), rule.get("max", math.inf))
    )
    return value <= high and (value >= low or (not value and "winners_only" in rule))


def unit_prices(rows, units, reached):
    """The price of each unit, or None if it cannot be bought. `reached` starts the `total` interval."""
    first = rows[0]
    if units and (units % first.get("multiple", 1) or units > first.get("capacity", math.inf)):
        return [None]

    def price_at(quantity):
        row = next((row for row in reversed(rows) if row["min_qty"] <= quantity), None)
        return per_unit(row) if row and quantity <= row.get("max_qty", math.inf) else None

    def band_price(unit):
        ends = [
            row.get("max_qty", after["min_qty"] - 1 if after else math.inf)
            for row, after in zip(rows, [*rows[1:], None], strict=True)
        ]
        return next((per_unit(row) for row, end in zip(rows, ends, strict=True) if unit <= end), None)

    if first["basis"] == "incremental":
        return [None] if 0 < units < first["min_qty"] else [band_price(unit) for unit in range(1, units + 1)]
    if first["basis"] == "total":
        return [next((per_unit(row) for row in rows if row["min_qty"] == reached), None)] * units
    return [price_at(units)] * units


def per_unit(row):
    return number(row, "unit_price") / row["price_unit"]
