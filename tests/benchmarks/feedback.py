"""Times the feedback on generated package auctions, and on any events given as arguments.

usage: python tests/benchmarks/feedback.py [EVENT]...
"""

import os
import random
import sys
import time
from pathlib import Path

from solver_core.auction.feedback.job import give_feedback
from solver_core.event.check import check_tables
from solver_core.event.tables import make_table
from solver_core.project.open import open_tables


def package_auction(items, bundles, seed):
    dice = random.Random(seed)
    worth = {f"Lane {number}": dice.randint(400, 900) for number in range(items)}
    rows = []
    for number in range(bundles):
        lanes = dice.sample(sorted(worth), dice.randint(1, 5))
        price = round(sum(map(worth.get, lanes)) * dice.uniform(0.9, 1.3) * 0.97 ** len(lanes))
        rows += [(f"Bidder {number % 20}", f"Package {number}", lane, "1", "1", str(price)) for lane in lanes]
    tables = {
        "items": make_table(("item", "quantity", "outside_price"), [(lane, "1", "1500") for lane in worth]),
        "bundles": make_table(("supplier", "bundle", "item", "min_qty", "max_qty", "lump_sum"), rows),
    }
    return check_tables(tables).require_event()


def main():
    events = {path.name: open_tables(path).check().require_event() for path in map(Path, sys.argv[1:])}
    events["20 items, 200 bundles"] = package_auction(20, 200, seed=1)
    print("| event | losing bids | settled with proof | seconds | CPU seconds |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for name, event in events.items():
        started, used = time.monotonic(), sum(os.times()[:4])
        cuts = give_feedback(event).losing_cuts()
        seconds, used = time.monotonic() - started, sum(os.times()[:4]) - used
        proven = sum(cut.verdict in ("exact", "never") for cut in cuts)
        print(f"| {name} | {len(cuts)} | {proven} | {seconds:.1f} | {used:.1f} |", flush=True)


if __name__ == "__main__":
    main()
