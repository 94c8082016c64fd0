"""Small random planning events, and a brute-force search of them that uses nothing from the product."""

import itertools
import random

import numpy as np

from tests.events import event_of

UNITS = {"A": 2, "B": 1}


def random_case(seed, suppliers):
    draw = random.Random(seed)

    def level(least, price):
        lows = {item: least * draw.choice([0, 1, 1, 2]) for item in UNITS}
        return {
            "low": lows,
            "high": {item: draw.choice([None, None, None, low + 60]) for item, low in lows.items()},
            "price": {item: round(price * draw.uniform(0.7, 1.3), 2) for item in UNITS},
            "lump_sum": draw.choice([0, 0, 15]),
        }

    def supplier():
        return {
            "fixed_cost": draw.choice([0, 100]),
            "order_cost": draw.choice([0, 5, 60]),
            "capacity": draw.choice([None, 150, 400]),
            "levels": [level(draw.choice([0, 10]), 10), level(draw.choice([40, 300]), 8)],
            "truck": draw.choice([0, 30, 200]),
            "truck_size": draw.choice([None, 25, 400]),
            "ltl_rate": draw.choice([None, 0.3, 2]),
            "per_unit": draw.choice([0, 0.2]),
        }

    return {
        "size": draw.choice([100, 400]),
        "market_price": draw.choice([45, 80]),
        "sensitivity": draw.choice([0.05, 0.2]),
        "holding": {item: draw.choice([0, 0.1, 2, 2]) for item in UNITS},
        "weight": {item: draw.choice([1, 3]) for item in UNITS},
        "suppliers": {f"S{number}": supplier() for number in range(suppliers)},
    }


def event_of_case(case):
    def table(header, rows):
        return "\n".join([header, *(",".join("" if c is None else str(c) for c in row) for row in rows)])

    suppliers = case["suppliers"].items()
    return event_of(
        items=table("item,holding_cost,weight", [(i, case["holding"][i], case["weight"][i]) for i in UNITS]),
        products=table(
            "product,market_size,market_price,sensitivity",
            [("P", case["size"], case["market_price"], case["sensitivity"])],
        ),
        recipes=table("product,item,units", [("P", *entry) for entry in UNITS.items()]),
        suppliers=table(
            "supplier,fixed_cost,order_cost,min_markup",
            [(n, s["fixed_cost"], s["order_cost"], 20) for n, s in suppliers],
        ),
        bundles=table(
            "supplier,bundle,level,item,min_qty,max_qty,unit_price,lump_sum,capacity,unit_cost",
            [
                (
                    name,
                    "X",
                    n,
                    i,
                    *(level[key][i] for key in ("low", "high", "price")),
                    level["lump_sum"],
                    s["capacity"],
                    4,
                )
                for name, s in suppliers
                for n, level in enumerate(s["levels"])
                for i in UNITS
            ],
        ),
        routes=table(
            "carrier,route,suppliers,cost_per_truck,truck_capacity,ltl_rate,cost_per_unit",
            [("C", n, n, s["truck"], s["truck_size"], s["ltl_rate"], s["per_unit"]) for n, s in suppliers],
        ),
    )


def best_on_grid(case):
    prices = np.linspace(25, 170, 146 if len(case["suppliers"]) == 1 else 59)
    limits = [
        supplier["capacity"] / UNITS["A"] for supplier in case["suppliers"].values() if supplier["capacity"]
    ]
    sold_out = [np.log(case["size"] / most - 1) for most in {*limits, sum(limits)} if 0 < most < case["size"]]
    prices = np.append(prices, case["market_price"] + np.array(sold_out) / case["sensitivity"] + 1e-6)
    demand = case["size"] / (1 + np.exp(case["sensitivity"] * (prices - case["market_price"])))
    first, *second = case["suppliers"].values()
    best = 0.0
    for shares in itertools.product([0, 0.25, 0.5, 0.75, 1] if second else [1], repeat=len(UNITS)):
        cost = _least_cost(case, first, demand, shares)
        if second:
            cost = cost + _least_cost(case, second[0], demand, [1 - share for share in shares])
        best = max(best, (prices * demand - cost).max())
    return best


def _least_cost(case, supplier, demand, shares):
    if not any(shares):
        return 0.0
    frequency = np.geomspace(1e-4, 1e5, 1200 if len(case["suppliers"]) == 1 else 300)[:, None]
    least = np.full(len(demand), np.inf)
    for level in supplier["levels"]:
        per_order, holding, load, allowed = supplier["order_cost"] + level["lump_sum"], 0, 0, True
        for (item, units), share in zip(UNITS.items(), shares, strict=True):
            quantity = np.maximum(level["low"][item], units * share * demand / frequency)
            allowed &= quantity <= (level["high"][item] or np.inf)
            allowed &= quantity * frequency <= (supplier["capacity"] or np.inf)
            per_order = per_order + quantity * level["price"][item]
            holding = holding + quantity * case["holding"][item] / 2
            load = load + quantity * case["weight"][item]
        full, rest = np.divmod(load, supplier["truck_size"] or np.inf)
        last = np.where(rest > 0, np.minimum(supplier["truck"], rest * (supplier["ltl_rate"] or 1e99)), 0)
        freight = full * supplier["truck"] + last + load * supplier["per_unit"]
        cost = supplier["fixed_cost"] + holding + frequency * (per_order + freight)
        least = np.minimum(least, np.where(allowed, cost, np.inf).min(axis=0))
    return least
