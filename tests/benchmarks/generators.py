"""Seeded events of the two families that the solver is tuned for."""

import math
import random

from solver_core.event.tables import make_table

VOLUME_VARIANTS = ("basic", "overbuy", "share", "winners")


def tables_from(**rows_by_table):
    """The first row of each table names its columns, separated by spaces."""
    return {
        name: make_table(rows[0].split(), [[str(cell) for cell in row] for row in rows[1:]])
        for name, rows in rows_by_table.items()
        if len(rows) > 1
    }


def volume_event(kind, variant, seed, suppliers=50, items=100):
    """After Goossens, Maas, Spieksma and van de Klundert. Kind S has structured prices, R random ones."""
    rng = random.Random(seed)
    demand = [rng.randint(1000, 10000) for _ in range(items)]
    demand[0] += -sum(demand) % 20
    base = [rng.uniform(3, 7) for _ in range(items)]
    names = [f"Supplier {number + 1}" for number in range(suppliers)]
    prices = ["supplier item min_qty max_qty unit_price basis"]
    for name in names:
        row = [price + rng.uniform(-2, 2) if kind == "S" else rng.uniform(2, 8) for price in base]
        low, intervals = 0, rng.randint(3, 5)
        for _ in range(intervals):
            high = low + rng.randint(100 * items, 1000 * items)
            prices += [
                (name, f"Item {item + 1}", low, high, f"{max(price, 1e-4):.4f}", "total")
                for item, price in enumerate(row)
            ]
            off = rng.uniform(0, 0.1)
            row = [price * (1 - (off if kind == "S" else rng.uniform(0, 0.75))) for price in row]
            low = high + 1
    rules = ["rule measure suppliers per min max"]
    if variant == "share":
        rules.append(
            (
                "Market share",
                "quantity",
                ";".join(rng.sample(names, min(20, suppliers))),
                "supplier",
                "5%",
                "10%",
            )
        )
        rules[-1] = rules[-1] if suppliers >= 20 else (*rules[-1][:5], "")
    if variant == "winners":
        rules.append(("Few winners", "supplier_count", "", "", "", max(2, suppliers // 10)))
    return tables_from(
        items=["item quantity", *((f"Item {item + 1}", quantity) for item, quantity in enumerate(demand))],
        prices=prices,
        rules=rules,
        settings=["setting value", ("overbuy", "yes" if variant == "overbuy" else "no")],
    )


def tender_event(suppliers, items, seed):
    """Item breaks, stock limits, spend discounts, fixed costs, trucks, tours, a share cap and a supplier
    count.
    """
    return tables_from(**tender_rows(suppliers, items, seed))


def tender_rows(suppliers, items, seed, carriers=None):
    rng = random.Random(seed)
    needs = [
        (f"Part {number + 1}", 5 * rng.randint(10, 400), rng.choice([1, 1, 2, 4])) for number in range(items)
    ]
    base = [math.exp(rng.gauss(2.1, 0.8)) for _ in needs]
    fair_spend = sum(price * quantity for price, (_, quantity, _) in zip(base, needs, strict=True)) / 7
    places = {
        f"Supplier {number + 1}": (rng.uniform(-1, 1), rng.uniform(-1, 1)) for number in range(suppliers)
    }
    prices, discounts = ["supplier item min_qty unit_price capacity"], ["supplier min_spend percent"]
    for position, name in enumerate(places):
        level = rng.uniform(0.96, 1.04)
        for number, ((item, quantity, _), usual) in enumerate(zip(needs, base, strict=True)):
            sure_source = number % 4 == position  # so that the event has an award
            if sure_source or rng.random() < 0.7:
                stock = (
                    round(quantity * rng.uniform(0.4, 0.95)) if rng.random() < 0.2 and not sure_source else ""
                )
                price = usual * level * rng.uniform(0.9, 1.15)
                for start in (10, rng.choice([100, 250]), rng.choice([500, 1000])):
                    prices.append((name, item, start, f"{price:.2f}", stock))
                    price *= rng.uniform(0.93, 0.98)
        if rng.random() < 0.7:
            discounts.append((name, round(fair_spend * rng.uniform(0.7, 1.0), -2), 2))
            discounts.append((name, round(fair_spend * rng.uniform(1.3, 2.0), -2), rng.randint(3, 5)))
    routes = route_rows(rng, places, carriers or max(3, suppliers // 5))
    return {
        "items": ["item quantity weight", *needs],
        "suppliers": ["supplier fixed_cost", *((name, 100 * rng.randint(5, 30)) for name in places)],
        "prices": prices,
        "discounts": discounts,
        "routes": ["carrier route suppliers cost_per_truck cost_per_unit", *routes],
        "rules": [
            "rule measure per min max",
            ("Share cap", "quantity", "supplier", "", "30%"),
            ("Winners", "supplier_count", "", 4, 8),
        ],
        "settings": ["setting value", ("truck_capacity", 6000)],
    }


def route_rows(rng, places, carriers):
    """Line hauls and tours. The first carrier has a line haul from every place."""
    for carrier in range(carriers):
        for number, name in enumerate(places):
            nearest = sorted(places, key=lambda other, name=name: math.dist(places[name], places[other]))
            for stops, chance in (([name], 0.85 if carrier else 1), (nearest[: rng.randint(2, 3)], 0.55)):
                if rng.random() < chance:
                    path = [(0, 0), *(places[stop] for stop in stops), (0, 0)]
                    cost = (250 + 400 * sum(map(math.dist, path, path[1:]))) * rng.uniform(0.88, 1.12)
                    yield (
                        f"Carrier {carrier + 1}",
                        f"Lane {number + 1}-{len(stops)}",
                        ";".join(stops),
                        round(cost),
                        f"{rng.uniform(0.01, 0.06):.3f}",
                    )
