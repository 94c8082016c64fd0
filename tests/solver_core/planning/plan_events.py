"""Planning events that are small enough to reason about."""

from solver_core.event.check import check_tables
from tests.events import tables_of

ONE_PART = {
    "items": "item,holding_cost / Part,2",
    "products": "product,market_size,market_price,sensitivity / Lamp,1000,50,0.1",
    "recipes": "product,item,units / Lamp,Part,1",
    "suppliers": "supplier,order_cost / Acme,100",
    "prices": "supplier,item,unit_price / Acme,Part,20",
}
RIVALS = {
    "prices": None,
    "suppliers": "supplier,order_cost,min_markup / Acme,100,20 / Bolt,60,10",
    "bundles": """
        supplier,bundle,level,item,min_qty,unit_price,unit_cost,capacity
        Acme,A,1,Part,10,30,12,350
        Acme,A,2,Part,400,27,11,350
        Bolt,B,1,Part,50,29,14,300
    """,
}


def plan_tables(**changes):
    """One lamp made of one part, with some tables replaced, or left out by None."""
    return tables_of(**{name: text for name, text in (ONE_PART | changes).items() if text})


def plan_event(**changes):
    return check_tables(plan_tables(**changes)).require_event()
