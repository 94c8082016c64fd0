"""Package bids. A binary taken[l] for each level l, with a purchase column for each of its lines.

cost = lump_sum[l] taken[l] + sum(unit_price q)         low taken[l] <= q <= high taken[l]
sum(taken[l], l in one bundle or either-or group) <= 1
sum(q[k], k of item i in any bundle) <= capacity[i]
"""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal

from solver_core.event.grid import round_down, round_up
from solver_core.event.model import ONE, ZERO, Bundle, BundleLine, Event, Level
from solver_core.optimize.formulation.bidder import Bidder, Source
from solver_core.optimize.formulation.model import Model, Variable, plain_sum


def add_bundles(bidder: Bidder) -> None:
    alternatives: dict[tuple[str, str], list[Variable]] = defaultdict(list)
    for bundle in bidder.supplier.bundles:
        group = ("group", bundle.exclusive) if bundle.exclusive else ("bundle", bundle.name)
        for level in bundle.levels:
            if (taken := _add_level(bidder, bundle, level)) is not None:
                alternatives[group].append(taken)
    for binaries in alternatives.values():
        bidder.choose_at_most_one(binaries)


def define_bundle_limits(bidder: Bidder) -> None:
    model, items = bidder.model, bidder.event.items
    for item, capacity in bidder.supplier.bundle_capacity.items():
        bundled = bidder.quantity_under(bidder.levels.values(), [item])
        model.require(bundled <= float(round_down(capacity, items[item].step)))
    for bundle in bidder.supplier.bundles:
        for level in bundle.levels:
            taken = bidder.levels.get((bundle.name, level.name))
            if taken is not None and not any(line.low for line in level.lines):  # it cannot be taken empty
                step = min(items[line.item].step for line in level.lines)
                model.require(float(1 / step) * bidder.quantity_under([taken]) >= taken)


def require_bundles(model: Model, event: Event, bidders: Mapping[str, Bidder]) -> None:
    for supplier, bundle in event.required_bundles:
        levels = bidders[supplier].levels if supplier in bidders else {}
        model.require(plain_sum(taken for (name, _), taken in levels.items() if name == bundle) >= 1)


def _span(bidder: Bidder, line: BundleLine) -> tuple[Decimal, Decimal]:
    item, supplier = bidder.event.items[line.item], bidder.supplier
    least = round_up(line.low, item.step)
    if not bidder.within_ceiling(item, line.unit_price):
        return least, ZERO
    capacity = supplier.bundle_capacity.get(item.name)
    return least, bidder.bounds.most(supplier, item, item.step, least, line.unit_price, line.high, capacity)


def _add_level(bidder: Bidder, bundle: Bundle, level: Level) -> Variable | None:
    model, key = bidder.model, (bundle.name, level.name)
    spans = [_span(bidder, line) for line in level.lines]
    if any(least > most for least, most in spans) or not any(most for _, most in spans):
        return None
    with model.about(supplier=bidder.number):
        taken = bidder.levels[key] = model.binary()
    minimums, column = sum(line.low for line in level.lines), model.column_of(taken)
    for line, (least, most) in zip(level.lines, spans, strict=True):
        if share := level.lump_sum * (line.low / minimums if minimums else ONE / len(level.lines)):
            bidder.lump_sums[line.item].append((taken, float(share)))
        if most:
            step, group = bidder.event.items[line.item].step, bidder.group_for(Source(line.item, level=key))
            quantity = max(least, step), most, step
            bidder.add_purchase(group, quantity, line.unit_price, under=column, compulsory=least > 0)
    return taken
