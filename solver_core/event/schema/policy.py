"""The tables that hold the buyer's rules and settings."""

from solver_core.event.schema.columns import Bearing, Column, Kind, Table

RULES = Table(
    "rules",
    "Rules",
    "Your policy: limits on shares, spend and the number of winners.",
    (
        Column(
            "rule",
            Kind.NAME,
            "Rule",
            "Its name in charts and explanations.",
            required=True,
            names="rule",
            bearing=Bearing.LABEL,
        ),
        Column(
            "measure",
            Kind.CHOICE,
            "Measure",
            "What is limited. Spend is net of discounts, without freight and fixed costs.",
            required=True,
            choices=("quantity", "spend", "supplier_count", "carrier_count"),
        ),
        Column(
            "suppliers",
            Kind.LIST,
            "Suppliers",
            "Supplier names or tags. Blank means all.",
            names="supplier",
            common=True,
        ),
        Column(
            "items",
            Kind.LIST,
            "Items",
            "Item names or categories. Blank means all.",
            names="item",
            common=True,
        ),
        Column(
            "per",
            Kind.CHOICE,
            "For each",
            "The rule holds for each supplier, each item or each pair separately.",
            choices=("supplier", "item", "supplier;item"),
            common=True,
        ),
        Column(
            "min",
            Kind.LIMIT,
            "At least",
            "A number, or a percent such as 20%: of the required quantity, or of all suppliers' net spend, "
            "on the rule's items.",
            common=True,
        ),
        Column(
            "max",
            Kind.LIMIT,
            "At most",
            "A number, or a percent such as 40%. Limits are not rounded.",
            common=True,
        ),
        Column(
            "winners_only",
            Kind.YES_NO,
            "Winners only",
            "Yes makes the minimum mean: nothing, or at least this.",
            default="no",
        ),
        Column(
            "scenario",
            Kind.LIST,
            "Scenarios",
            "The scenarios it belongs to. If blank, it holds everywhere unless a scenario drops it.",
            names="scenario",
            bearing=Bearing.RESOLVED,
        ),
    ),
)

# The rows of the settings table, each with the kind of its value.
KNOWN_SETTINGS: dict[str, Column] = {
    setting.name: setting
    for setting in (
        Column("name", Kind.TEXT, "Event name", "Shown on reports.", bearing=Bearing.LABEL),
        Column(
            "currency",
            Kind.NAME,
            "Currency",
            "The currency of the award, such as EUR.",
            names="currency",
            bearing=Bearing.RESOLVED,
        ),
        Column("truck_capacity", Kind.NUMBER, "Truck capacity", "For routes that state none.", positive=True),
        Column(
            "earliest_arrival",
            Kind.DATE,
            "Earliest arrival",
            "Goods must not have to arrive before this day.",
        ),
        Column("latest_arrival", Kind.DATE, "Latest arrival", "Goods must be able to arrive by this day."),
        Column(
            "overbuy",
            Kind.YES_NO,
            "Allow buying extra",
            "Yes allows more than the required quantity, where that is cheaper or a pack size needs it.",
            default="no",
        ),
        Column(
            "allow_gaps",
            Kind.YES_NO,
            "Allow gaps",
            "Yes awards as much as can be awarded and lists what is missing.",
            default="no",
        ),
    )
}

SETTINGS = Table(
    "settings",
    "Settings",
    "Facts about the whole event, one row a setting.",
    (
        Column(
            "setting",
            Kind.NAME,
            "Setting",
            f"One of: {', '.join(KNOWN_SETTINGS)}.",
            required=True,
            names="setting",
            bearing=Bearing.RESOLVED,
        ),
        Column("value", Kind.TEXT, "Value", "The setting's value.", required=True, bearing=Bearing.RESOLVED),
        Column(
            "scenario",
            Kind.LIST,
            "Scenarios",
            "In these scenarios, this row overrides the row without one.",
            names="scenario",
            bearing=Bearing.RESOLVED,
        ),
    ),
    bearing=Bearing.ESSENTIAL,
)

SCENARIOS = Table(
    "scenarios",
    "Scenarios",
    "Named variants of the rules and settings.",
    (
        Column("scenario", Kind.NAME, "Scenario", "The scenario's name.", required=True, names="scenario"),
        Column("description", Kind.TEXT, "Description", "What it is meant to show.", common=True),
        Column(
            "without",
            Kind.LIST,
            "Drops rules",
            "The base rules that do not hold in it, or: all.",
            names="rule",
            common=True,
        ),
    ),
    bearing=Bearing.RESOLVED,
)

CURRENCIES = Table(
    "currencies",
    "Currencies",
    "Exchange rates for bids in other currencies.",
    (
        Column(
            "currency",
            Kind.NAME,
            "Currency",
            "Its code, such as USD.",
            required=True,
            names="currency",
            bearing=Bearing.RESOLVED,
        ),
        Column(
            "rate",
            Kind.NUMBER,
            "Rate",
            "What one unit of it is worth in the event's currency.",
            required=True,
            positive=True,
            held_in=("suppliers.rate", "routes.rate"),
        ),
    ),
    bearing=Bearing.ESSENTIAL,
)
