"""The tables that hold what suppliers and carriers offer."""

from solver_core.event.schema.columns import Bearing, Column, Kind, Table
from solver_core.event.schema.needs import ITEM

_OFFER = "suppliers.offers"
_INTERVAL = f"{_OFFER}.intervals"
_BUNDLE = "suppliers.bundles"
_LEVEL = f"{_BUNDLE}.levels"
_LINE = f"{_LEVEL}.lines"

SUPPLIER = Column(
    "supplier",
    Kind.NAME,
    "Supplier",
    "The supplier's name.",
    required=True,
    names="supplier",
    bearing=Bearing.ESSENTIAL,
)

SUPPLIERS = Table(
    "suppliers",
    "Suppliers",
    "Optional facts about a bidder. A supplier with bids needs no row here.",
    (
        SUPPLIER,
        Column(
            "tags",
            Kind.LIST,
            "Tags",
            "Groups that a rule can select, such as incumbent;local.",
            names="tag",
            common=True,
            bearing=Bearing.RESOLVED,
        ),
        Column(
            "currency",
            Kind.NAME,
            "Currency",
            "The currency of all its amounts and thresholds, if not the event's.",
            names="currency",
            bearing=Bearing.RESOLVED,
        ),
        Column(
            "fixed_cost", Kind.MONEY, "Fixed cost", "Paid once if it wins anything.", default="0", common=True
        ),
        Column("capacity", Kind.NUMBER, "Capacity", "The most units it can supply, over all items."),
        Column(
            "min_spend",
            Kind.MONEY,
            "Minimum spend",
            "The least you must order from it, at list prices with bundles included, if it wins anything.",
            default="0",
        ),
        Column("ship_from", Kind.DATE, "Ships from", "The first day on which it can ship."),
        Column("ship_until", Kind.DATE, "Ships until", "The last day on which it can ship."),
        Column(
            "delivered",
            Kind.YES_NO,
            "Freight included",
            "Yes if its prices include delivery, so that it needs no route.",
            default="no",
        ),
        Column(
            "adjustment",
            Kind.PERCENT,
            "Adjustment %",
            "Added to its net spend for ranking only, for quality or risk. A negative percent favours it.",
            default="0",
            signed=True,
        ),
        Column(
            "order_cost",
            Kind.MONEY,
            "Cost per order",
            "Production plans only: paid for each order.",
            default="0",
        ),
        Column(
            "min_markup",
            Kind.PERCENT,
            "Least markup %",
            "Rehearsals only: the least it accepts on top of its own costs.",
            default="0",
        ),
    ),
    bearing=Bearing.ESSENTIAL,
)

PRICES = Table(
    "prices",
    "Prices",
    "Suppliers' price lists, one row a quantity interval.",
    (
        SUPPLIER,
        ITEM,
        Column(
            "min_qty",
            Kind.NUMBER,
            "From quantity",
            "Where this interval starts. The lowest one is the minimum order.",
            default="0",
            common=True,
            held_in=(f"{_OFFER}.min_order", f"{_INTERVAL}.low"),
        ),
        Column(
            "max_qty",
            Kind.NUMBER,
            "To quantity",
            "Where this interval ends. If blank, it runs to just below the next one, or has no end.",
            common=True,
            held_in=(f"{_INTERVAL}.high",),
        ),
        Column(
            "unit_price",
            Kind.MONEY,
            "Unit price",
            "The price in this interval, in the supplier's currency.",
            required=True,
            bearing=Bearing.ESSENTIAL,
            held_in=(f"{_INTERVAL}.price",),
        ),
        Column(
            "basis",
            Kind.CHOICE,
            "Price basis",
            "item: this item's quantity picks one price for every unit. incremental: each unit pays the "
            "price of its own band. total: the supplier's quantity over all its total items picks the price.",
            default="item",
            choices=("item", "incremental", "total"),
        ),
        Column(
            "price_unit",
            Kind.NUMBER,
            "Price is per",
            "How many units the price is for, such as 100.",
            default="1",
            positive=True,
            held_in=(f"{_INTERVAL}.price_unit",),
        ),
        Column(
            "offer",
            Kind.NAME,
            "Offer",
            "Tells apart a supplier's offers for one item, such as loose and reel. They can be combined.",
            held_in=(f"{_OFFER}.label",),
        ),
        Column(
            "multiple",
            Kind.NUMBER,
            "Pack size",
            "This offer is bought only in multiples of this.",
            positive=True,
        ),
        Column("capacity", Kind.NUMBER, "Stock", "The most units available under this offer."),
    ),
    bidder="supplier",
    record=_OFFER,
)

DISCOUNTS = Table(
    "discounts",
    "Discounts",
    "Discounts on a supplier's whole price-list spend. Bundles neither count toward them nor get them.",
    (
        SUPPLIER,
        Column(
            "min_spend",
            Kind.MONEY,
            "From spend",
            "The list spend that earns the discount. The highest one reached applies.",
            required=True,
            bearing=Bearing.ESSENTIAL,
        ),
        Column(
            "percent",
            Kind.PERCENT,
            "Discount %",
            "Taken off all of the price-list spend.",
            required=True,
            bearing=Bearing.ESSENTIAL,
        ),
    ),
    bidder="supplier",
    record="suppliers.discounts",
)

BUNDLES = Table(
    "bundles",
    "Bundles",
    "Package bids, one row for each item of each price level. A level is taken whole or not at all.",
    (
        SUPPLIER,
        Column(
            "bundle", Kind.NAME, "Bundle", "The package's name.", required=True, bearing=Bearing.ESSENTIAL
        ),
        Column(
            "level",
            Kind.NAME,
            "Level",
            "One of the bundle's price levels. At most one is taken.",
            default="1",
            bearing=Bearing.ESSENTIAL,
        ),
        ITEM,
        Column(
            "min_qty",
            Kind.NUMBER,
            "At least",
            "The least of this item that comes with the level.",
            default="0",
            common=True,
            held_in=(f"{_LINE}.low",),
        ),
        Column(
            "max_qty",
            Kind.NUMBER,
            "At most",
            "The most of this item that comes with the level.",
            common=True,
            held_in=(f"{_LINE}.high",),
        ),
        Column(
            "unit_price",
            Kind.MONEY,
            "Unit price",
            "Paid for each unit, on top of any lump sum.",
            default="0",
            common=True,
        ),
        Column(
            "lump_sum",
            Kind.MONEY,
            "Lump sum",
            "Paid once if the level is taken. Write it on one of its rows, or the same on each.",
            common=True,
            held_in=(f"{_LEVEL}.lump_sum",),
        ),
        Column(
            "capacity",
            Kind.NUMBER,
            "Capacity",
            "The most of this item over all of the supplier's bundles.",
            held_in=("suppliers.bundle_capacity",),
        ),
        Column(
            "exclusive",
            Kind.NAME,
            "Either-or group",
            "Of one supplier's bundles in a group, at most one wins.",
            held_in=(f"{_BUNDLE}.exclusive",),
        ),
        Column(
            "unit_cost",
            Kind.MONEY,
            "Supplier's cost",
            "Rehearsals only: your estimate of what a unit costs the supplier.",
        ),
    ),
    bidder="supplier",
    record=_LINE,
)

ROUTES = Table(
    "routes",
    "Routes",
    "Carriers' bids. With no routes at all, every price is taken to include delivery.",
    (
        Column(
            "carrier",
            Kind.NAME,
            "Carrier",
            "The carrier's name.",
            required=True,
            names="carrier",
            bearing=Bearing.ESSENTIAL,
        ),
        Column("route", Kind.NAME, "Route", "The route's name.", required=True, bearing=Bearing.ESSENTIAL),
        Column(
            "suppliers",
            Kind.LIST,
            "Collects from",
            "One supplier for a line haul, several for a tour. It is chosen only if all of them win.",
            required=True,
            names="supplier",
            bearing=Bearing.ESSENTIAL,
        ),
        Column(
            "cost_per_truck", Kind.MONEY, "Cost per truck", "Paid for each truck.", default="0", common=True
        ),
        Column(
            "cost_per_unit",
            Kind.MONEY,
            "Cost per unit of load",
            "Paid on the load, which is weight × quantity.",
            default="0",
            common=True,
        ),
        Column(
            "truck_capacity",
            Kind.NUMBER,
            "Truck capacity",
            "The load that one truck holds. If blank, the setting applies; with neither, one truck holds "
            "everything.",
            positive=True,
            common=True,
        ),
        Column(
            "ltl_rate",
            Kind.MONEY,
            "Part-load rate",
            "The last part load costs this per unit of load, if that is less than a truck.",
        ),
        Column("min_days", Kind.NUMBER, "Fastest days", "The shortest transit time.", default="0"),
        Column("max_days", Kind.NUMBER, "Slowest days", "The longest transit time.", default="0"),
        Column(
            "currency",
            Kind.NAME,
            "Currency",
            "The currency of its rates, if not the event's.",
            names="currency",
            bearing=Bearing.RESOLVED,
        ),
    ),
    bidder="carrier",
)
