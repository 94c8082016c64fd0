"""Package bids."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal

from solver_core.event.grid import round_down, round_up
from solver_core.event.model import ONE, ZERO, Bundle, BundleLine, Event, Level
from solver_core.optimize.formulation.bidder import Bidder, Lot
from solver_core.optimize.formulation.model import Model, Variable, plain_sum, weighted_sum


def define_bundles(bidder: Bidder) -> None:
    alternatives: dict[tuple[str, str], list[Variable]] = defaultdict(list)
    for bundle in bidder.supplier.bundles:
        group = ("group", bundle.exclusive) if bundle.exclusive else ("bundle", bundle.name)
        for level in bundle.levels:
            with bidder.model.about(level.lines[0].item):
                taken = _define_level(bidder, bundle, level)
            if taken is not None:
                alternatives[group].append(taken)
    for switches in alternatives.values():
        bidder.choose_at_most_one(switches)
    for item, capacity in bidder.supplier.bundle_capacity.items():
        bundled = weighted_sum(
            (lot.variable, float(lot.units)) for lot in bidder.each_lot([item]) if lot.level
        )
        bidder.model.require(bundled <= float(round_down(capacity, bidder.event.items[item].step)))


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
    return least, bidder.ceilings.most(supplier, item, item.step, least, line.unit_price, line.high, capacity)


def _define_level(bidder: Bidder, bundle: Bundle, level: Level) -> Variable | None:
    model, key = bidder.model, (bundle.name, level.name)
    spans = [_span(bidder, line) for line in level.lines]
    if any(least > most for least, most in spans) or not any(most for _, most in spans):
        return None
    taken = bidder.levels[key] = model.switch()
    minimums = sum(line.low for line in level.lines)
    steps_bought = []
    for line, (least, most) in zip(level.lines, spans, strict=True):
        lots, step = bidder.lots[line.item], bidder.event.items[line.item].step
        share = level.lump_sum * (line.low / minimums if minimums else ONE / len(level.lines))
        if share:
            lots.append(Lot(taken, ZERO, float(share), level=key))
        if least:
            lots.append(Lot(taken, least, float(least * line.unit_price), level=key))
        if most > least:
            extra = model.quantity(most - least, step)
            lots.append(Lot(extra, ONE, float(line.unit_price), level=key))
            model.require(extra <= float(most - least) * taken)
            steps_bought.append((extra, float(1 / step)))
    if not minimums:
        model.require(weighted_sum(steps_bought) >= taken)
    return taken
