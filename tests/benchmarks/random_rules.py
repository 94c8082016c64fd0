"""Rules of every kind for a random tender, and how each is reconciled with the award planted in it."""

import math
import statistics
from dataclasses import dataclass
from decimal import Decimal

COLUMNS = "rule measure suppliers items per min max winners_only"


@dataclass
class DrawnRule:
    """Limits on quantity and spend are drawn as percents, even if they end up as amounts."""

    measure: str
    per: str
    suppliers: str = ""
    items: str = ""
    low: int | None = None
    high: int | None = None
    winners_only: bool = False
    in_percent: bool = False

    @property
    def counts(self):
        return self.measure.endswith("_count")

    @property
    def must_win(self):
        return bool(self.low) and not self.winners_only

    def row(self, name, in_percent):
        sign = "%" if in_percent else ""
        limits = ("" if limit is None else f"{limit}{sign}" for limit in (self.low, self.high))
        winners_only = "yes" if self.winners_only else ""
        return name, self.measure, self.suppliers, self.items, self.per, *limits, winners_only

    def loosen(self, checks):
        """Moves the limits just far enough for the audited award to keep them."""
        if not self.counts and not self.in_percent:
            wholes = [float(check.whole) for check in checks] or [0]
            if self.low is not None:
                self.low = math.floor(statistics.median_low(wholes) * self.low / 100)
            if self.high is not None:
                self.high = math.ceil(statistics.median_high(wholes) * self.high / 100)
        for check in checks:
            value = check.value * 100 / (check.whole or Decimal(1)) if self.in_percent else check.value
            if self.low is not None and (value or not self.winners_only):
                self.low = min(self.low, math.floor(value))
            if self.high is not None:
                self.high = max(self.high, math.ceil(value))

    def __str__(self):
        sign = "%" if self.in_percent else ""
        words = [
            self.measure,
            self.suppliers and f"of {self.suppliers}",
            self.items and f"on {self.items}",
            self.per and f"per {self.per}",
            self.low is not None and f"≥ {self.low}{sign}",
            self.high is not None and f"≤ {self.high}{sign}",
            self.winners_only and "if it wins",
        ]
        return " ".join(filter(None, words))


def draw_rule(rng, categories, has_routes):
    measure = rng.choice(
        ["quantity", "spend"] * 3 + ["supplier_count"] * 5 + ["carrier_count"] * 2 * has_routes
    )
    pers = {
        "supplier_count": [""] * 7 + ["item"] * 4 + ["supplier", "supplier;item"],
        "carrier_count": ["", "", "", "", "supplier"],
    }.get(measure, ["", "supplier", "supplier", "item", "supplier;item", "supplier;item"])
    rule = DrawnRule(measure, rng.choice(pers))
    sides = rng.choice([["min"], ["min"], ["max"], ["max"], ["max"], ["min", "max"]])
    if measure != "carrier_count" and rng.random() < 0.3:
        rule.items = rng.choice(categories)
    if rng.random() < 0.2:
        rule.suppliers = "local"
    (_draw_count if rule.counts else _draw_share)(rng, rule, sides)
    if rule.must_win and "supplier" in rule.per:
        rule.suppliers = "incumbent"  # nobody promises business to every bidder
        if rule.per == "supplier;item":
            rule.items = rng.choice(categories)
    return rule


def _draw_count(rng, rule, sides):
    if "supplier" in rule.per:  # a count of one supplier can only require it or bar it
        if "min" in sides:
            rule.low = 1
        else:
            rule.high, rule.suppliers = 0, "untried"
        return
    if rule.measure == "carrier_count":
        low, high = 2, rng.randint(1, 2)
    elif rule.per:
        low, high = 1 if rule.suppliers else 2, rng.choice([1, 1, 2])
    elif rule.suppliers or rule.items:
        low, high = 2, rng.randint(2, 3)
    else:
        low, high = rng.randint(3, 7), rng.randint(4, 8)
    rule.low = low if "min" in sides else None
    rule.high = max(high, rule.low or 0) if "max" in sides else None
    rule.winners_only = "min" in sides and bool(rule.suppliers) and rng.random() < 0.3


def _draw_share(rng, rule, sides):
    lows, highs = {
        "": ([15, 20, 30], [30, 40, 50]),
        "supplier": ([5, 8, 10], [25, 30, 35, 40]),
        "item": ([10, 20, 30], [50, 60, 70]),
        "supplier;item": ([10, 20, 25], [60, 70, 80]),
    }[rule.per]
    if "supplier" not in rule.per:
        rule.suppliers = "local"  # all suppliers together always have the whole
    rule.low = rng.choice(lows) if "min" in sides else None
    rule.high = rng.choice(highs) if "max" in sides else None
    rule.winners_only = "min" in sides and rng.random() < (0.65 if "supplier" in rule.per else 0.3)
    rule.in_percent = rng.random() < 0.7
