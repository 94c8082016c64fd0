"""Times the production plan and the rehearsal. Usage: python tests/benchmarks/planning.py [EVENT]

EVENT, if given, is timed against the targets for three suppliers.
"""

import os
import random
import sys
import time
from pathlib import Path

from solver_core.event.check import check_tables
from solver_core.event.tables import make_table
from solver_core.optimize.options import Options
from solver_core.planning.rehearsal import rehearse
from solver_core.planning.search import plan
from solver_core.project.open import open_tables


def generated_event(suppliers, items, bundles, levels, seed):
    """Two products. No supplier can cover an item alone, and each level is larger and cheaper."""
    draw = random.Random(seed)
    costs = {f"I{number}": draw.uniform(2, 9) for number in range(1, items + 1)}
    recipes = [(product, item, draw.randint(1, 3)) for product in ("P1", "P2") for item in costs]
    sizes = {"P1": draw.randint(200, 300), "P2": draw.randint(400, 600)}
    products = []
    for product, size in sizes.items():
        price = sum(units * costs[item] for name, item, units in recipes if name == product) * draw.uniform(
            3, 4
        )
        products.append((product, size, round(price, 2), round(draw.uniform(5, 8) / price, 4)))
    market = {item: sum(u * sizes[product] for product, i, u in recipes if i == item) for item in costs}
    names, bids = [f"S{number}" for number in range(1, suppliers + 1)], []
    for position, supplier in enumerate(names):
        capacity = {item: round(market[item] * draw.uniform(0.4, 0.6)) for item in costs}
        for bundle in range(bundles):
            first = list(costs)[(position + bundle) % items]
            for item in (first, draw.choice([other for other in costs if other != first])):
                least, cost = market[item] * draw.uniform(0.02, 0.04), costs[item] * draw.uniform(0.9, 1.2)
                price = cost * draw.uniform(1.9, 2.6)
                for level in range(1, levels + 1):
                    figures = round(least), round(price, 2), round(cost, 2), capacity[item]
                    bids.append((supplier, f"B{bundle + 1}", level, item, *figures))
                    saving = draw.uniform(0.85, 0.96)
                    least, price, cost = least * draw.uniform(1.6, 2.4), price * saving, cost * saving
    rows = {
        "items": ("item weight holding_cost", [(item, draw.randint(1, 3), 1.5) for item in costs]),
        "products": ("product market_size market_price sensitivity", products),
        "recipes": ("product item units", recipes),
        "suppliers": (
            "supplier fixed_cost order_cost min_markup",
            [(name, draw.randint(50, 150), draw.randint(15, 40), 25) for name in names],
        ),
        "bundles": ("supplier bundle level item min_qty unit_price unit_cost capacity", bids),
        "routes": (
            "carrier route suppliers cost_per_truck truck_capacity ltl_rate",
            [("Carrier", name, name, draw.randint(120, 200), 1000, 1.4) for name in names],
        ),
    }
    tables = {
        name: make_table(columns.split(), [list(map(str, row)) for row in cells])
        for name, (columns, cells) in rows.items()
    }
    return check_tables(tables).require_event()


def timed(job, *arguments):
    started, used = time.monotonic(), sum(os.times()[:4])
    answer = job(*arguments)
    return answer, f"{time.monotonic() - started:.1f} | {sum(os.times()[:4]) - used:.1f}"


def time_plan(name, event, gap, target):
    result, seconds = timed(plan, event, Options(gap=gap))
    outcome = f"{result.status}, profit {result.plan.profit:,.2f}, gap {result.gap or 0:.3%}"
    print(f"| plan to {gap:.1%} | {name} | {outcome} | {seconds} | {target} |", flush=True)


def time_rehearsal(name, event):
    rehearsal, seconds = timed(rehearse, event)
    share = rehearsal.rounds[-1].plan.profit / rehearsal.best_possible
    outcome = f"{len(rehearsal.rounds)} rounds, {share:.1%} of the best possible"
    print(f"| rehearsal | {name} | {outcome} | {seconds} | 120 |", flush=True)


def main():
    print(
        "| job | event | result | seconds | CPU seconds | target |\n| --- | --- | --- | ---: | ---: | ---: |"
    )
    small = {"3 suppliers, 3 items, 1 bundle, 2 levels": generated_event(3, 3, 1, 2, seed=1)}
    for path in map(Path, sys.argv[1:]):
        small[path.name] = open_tables(path).check().require_event()
    for name, event in small.items():
        time_plan(name, event, 0.001, 5)
        time_rehearsal(name, event)
    for seed in range(1, 6):
        time_plan(
            f"5 suppliers, 4 items, 2 bundles, 4 levels, seed {seed}",
            generated_event(5, 4, 2, 4, seed),
            0.005,
            30,
        )


if __name__ == "__main__":
    main()
