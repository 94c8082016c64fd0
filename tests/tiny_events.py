"""Random tiny events that mix every bid term and rule, as rows of text."""

from solver_core.event.tables import with_rows

ITEMS = ("Bolt", "Nut")
SUPPLIERS = ("Alder", "Birch", "Cedar")


def as_tables(rows):
    tables = {}
    for name, records in rows.items():
        if records:
            tables = with_rows(tables, name, [{k: str(v) for k, v in record.items()} for record in records])
    return tables


def tiny_event(random):
    def maybe(chance, **cells):
        return cells if random.random() < chance else {}

    def price(low=4, high=14):
        return random.choice([random.randint(low, high), round(random.uniform(low, high), 2)])

    rows = {name: [] for name in ("items", "suppliers", "prices", "discounts", "bundles", "routes", "rules")}
    rows["currencies"] = [{"currency": "USD", "rate": "0.8"}]
    settings = {"currency": "EUR"} | maybe(0.35, overbuy="yes") | maybe(0.2, allow_gaps="yes")
    settings |= maybe(0.3, latest_arrival="2027-03-10", earliest_arrival="2027-03-05")
    rows["settings"] = [{"setting": name, "value": value} for name, value in settings.items()]
    for item in ITEMS:
        need = random.randint(1, 5)
        rows["items"].append(
            {"item": item, "quantity": need, "weight": random.choice(["0.5", 1, 2])}
            | maybe(0.7, max_quantity=need + random.randint(0, 2))
            | maybe(0.15, max_price=price(9))
            | maybe(0.2, outside_price=price(9, 20))
        )
    for supplier in SUPPLIERS:
        rows["suppliers"].append(
            {"supplier": supplier}
            | maybe(0.2, currency="USD")
            | maybe(0.4, fixed_cost=price())
            | maybe(0.2, capacity=random.randint(2, 7))
            | maybe(0.2, min_spend=random.randint(10, 40))
            | maybe(0.2, adjustment=random.choice([-10, 5]))
            | maybe(0.2, delivered="yes")
            | maybe(0.2, ship_from=f"2027-03-0{random.randint(7, 9)}")
        )
        total_starts = sorted(random.sample(range(7), random.randint(1, 3)))
        for item in ITEMS:
            for offer in ["", "reel"][: random.choices([0, 1, 2], [1, 8, 1])[0]]:
                basis = random.choice(["item", "item", "incremental", "total"])
                starts = (
                    total_starts
                    if basis == "total"
                    else sorted(random.sample(range(5), random.randint(1, 3)))
                )
                terms = maybe(0.15, multiple=2) | maybe(0.2, capacity=random.randint(1, 4))
                per = random.choice([1, 1, 1, 3])
                for start, following in zip(starts, [*starts[1:], None], strict=True):
                    ends = [following, following - 1] if following else [start + 3]
                    rows["prices"].append(
                        {"supplier": supplier, "item": item, "offer": offer, "basis": basis, "min_qty": start}
                        | {"unit_price": price(4 * per, 14 * per), "price_unit": per}
                        | terms
                        | maybe(0 if basis == "total" else 0.3, max_qty=random.choice(ends))
                    )
        for spend in random.sample(range(10, 70, 10), random.choice([0, 0, 1, 2])):
            rows["discounts"].append(
                {"supplier": supplier, "min_spend": spend, "percent": random.randint(2, 30)}
            )
        for bundle, level in random.sample([("P", 1), ("P", 2), ("Q", 1)], random.choice([0, 0, 0, 1, 2])):
            lump_sum = maybe(0.5, lump_sum=price(5, 30))
            for item in ITEMS:
                least = random.randint(0, 3)
                rows["bundles"].append(
                    {"supplier": supplier, "bundle": bundle, "level": level, "item": item, "min_qty": least}
                    | {"max_qty": least + random.randint(0, 2), "unit_price": price(0 if lump_sum else 4, 10)}
                    | {"exclusive": "g" if supplier == "Alder" else ""}
                    | lump_sum
                )
    for number in range(random.choice([0, 4, 6])):
        rows["routes"].append(
            {"carrier": random.choice(["North", "South"]), "route": number, "cost_per_truck": price(2, 12)}
            | {"suppliers": ";".join(random.sample(SUPPLIERS, random.choice([1, 1, 1, 2])))}
            | {"cost_per_unit": random.choice([0, "0.5", 1]), "max_days": random.randint(0, 3)}
            | maybe(0.7, truck_capacity=random.choice([3, 4]))
            | maybe(0.4, ltl_rate=price(1, 4))
        )
    for number in range(random.choice([0, 1, 1, 2])):
        rows["rules"].append({"rule": f"Rule {number}"} | _rule(random, maybe))
    return rows


def _rule(random, maybe):
    measure = random.choice(["quantity", "quantity", "spend", "spend", "supplier_count", "carrier_count"])
    side = random.choice(["min", "max"])
    if measure == "carrier_count":
        return {"measure": measure, "max": 1} if side == "max" else {"measure": measure, "min": 1}
    if measure == "supplier_count":
        limit = random.randint(1, 2)
    elif random.random() < 0.7:
        limit = f"{random.choice([10, 25, 40] if side == 'min' else [50, 55, 75])}%"
    else:
        limit = random.randint(1, 5) * (1 if measure == "quantity" else 10)
    return (
        {"measure": measure, side: limit}
        | maybe(0.3, suppliers=";".join(random.sample(SUPPLIERS, random.randint(1, 2))))
        | maybe(0.3, items=random.choice(ITEMS))
        | maybe(
            0.6,
            per="item"
            if measure == "supplier_count"
            else random.choice(["supplier", "item", "supplier;item"]),
        )
        | maybe(0.5, winners_only="yes")
    )


def small_volume_event(random):
    """Total-quantity intervals and flat prices, with the terms and rules that the volume search handles."""

    def maybe(chance, **cells):
        return cells if random.random() < chance else {}

    overbuy, divisible = random.random() < 0.3, maybe(0.2, divisible="yes")
    items = [
        {"item": f"Item {number}", "quantity": random.randint(0 if number else 5, 40)}
        | divisible
        | maybe(0.15, outside_price=random.randint(3, 9))
        | maybe(0.1, max_price=7)
        for number in range(random.randint(2, 6))
    ]
    names = [f"Supplier {number}" for number in range(random.randint(2, 7))]
    rows = {"items": items, "suppliers": [], "prices": [], "rules": []}
    rows["settings"] = [{"setting": "overbuy", "value": "yes" if overbuy else "no"}]
    for name in names:
        facts = maybe(0.3, fixed_cost=random.randint(1, 60)) | maybe(0.2, capacity=random.randint(20, 90))
        rows["suppliers"].append({"supplier": name} | facts | maybe(0.2, adjustment=random.choice([-10, 8])))
        flat = random.random() < 0.25
        starts = [0] if flat else sorted({random.choice([0, 0, 9]), *random.sample(range(10, 120), 2)})
        for item in items:
            terms = {"supplier": name, "item": item["item"], "basis": "item" if flat else "total"}
            terms |= maybe(0 if overbuy else 0.15, capacity=random.randint(1, 20))
            for rank, start in enumerate(starts):
                if random.random() < 0.9:
                    price = round(random.uniform(4, 8) * 0.85**rank, 2)
                    rows["prices"].append(terms | {"min_qty": start, "unit_price": price})
    shares = {"measure": "quantity", "per": "supplier"}
    rules = [
        shares | {"max": "55%"},
        shares | {"min": "15%", "winners_only": "yes"},
        shares | {"min": "12%", "max": "45%", "suppliers": ";".join(names[:2])},
        {"measure": "supplier_count", "max": random.randint(1, 3)},
        {"measure": "supplier_count", "min": 3},
    ]
    rows["rules"] = [
        {"rule": f"Rule {n}"} | rule for n, rule in enumerate(random.sample(rules, random.randint(0, 2)))
    ]
    return rows
